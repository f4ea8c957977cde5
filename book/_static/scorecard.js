// Filters for the scorecard. They are kept in the address, so that a filtered view can be linked to.
(() => {
  const form = document.getElementById("scorecard-filters");
  if (!form) return;

  const papers = [...document.querySelectorAll(".ledger")].map((ledger) => ({
    section: ledger.closest("section"),
    title: ledger.closest("section").querySelector("h2").firstChild.textContent,
    rows: [...ledger.querySelectorAll("tbody tr")],
  }));
  const verdicts = [...document.querySelectorAll(".verdicts tbody td:first-child")];
  const asked = new URLSearchParams(location.search);

  function addControl(name, text, choices) {
    const control = document.createElement(choices ? "select" : "input");
    if (choices) control.append(new Option("all", ""), ...choices.map((c) => new Option(c, c)));
    else control.type = "search";
    control.id = `filter-${name}`;
    control.name = name;
    control.value = asked.get(name) ?? "";
    if (control.selectedIndex < 0) control.value = "";
    const label = document.createElement("label");
    label.htmlFor = control.id;
    label.textContent = text;
    form.appendChild(document.createElement("div")).append(label, control);
    return control;
  }

  const paper = addControl("paper", "Paper", papers.map((each) => each.title));
  const verdict = addControl("verdict", "Verdict", verdicts.map((cell) => cell.textContent.trim()));
  const words = addControl("words", "Containing");
  const status = form.appendChild(document.createElement("p"));
  status.setAttribute("role", "status");

  for (const row of papers.flatMap((each) => each.rows)) {
    row.dataset.verdict = row.lastElementChild.textContent.trim();
  }
  for (const cell of verdicts) cell.parentElement.dataset.verdict = cell.textContent.trim();

  function filter() {
    let shown = 0;
    let total = 0;
    for (const { section, title, rows } of papers) {
      for (const row of rows) {
        row.hidden = !(
          ["", title].includes(paper.value) &&
          ["", row.dataset.verdict].includes(verdict.value) &&
          row.textContent.toLowerCase().includes(words.value.trim().toLowerCase())
        );
      }
      const count = rows.filter((row) => !row.hidden).length;
      section.hidden = count === 0;
      shown += count;
      total += rows.length;
    }
    status.textContent = `Showing ${shown} of ${total} results.`;
  }

  form.addEventListener("input", () => {
    filter();
    const chosen = [paper, verdict, words].filter((control) => control.value);
    const address = new URL(location);
    address.search = new URLSearchParams(chosen.map((control) => [control.name, control.value]));
    history.replaceState(null, "", address);
  });
  filter();
})();
