// Small repairs to the theme, on every page.
(() => {
  const SCROLLERS = ".pst-scrollable-table-container, div.math, div.math mjx-container, pre";

  // Whatever scrolls sideways can be reached with Tab, so that the arrow keys can scroll it.
  function markScrollers() {
    for (const box of document.querySelectorAll(`article :is(${SCROLLERS})`)) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    }
  }

  // The article changes size when the window does, when maths is set and when a fold opens.
  const article = document.querySelector("article");
  if (article) new ResizeObserver(markScrollers).observe(article);

  // A page on disk may not fetch another, so search lists its results without their excerpts.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

  // MyST-NB gives every fold the same label, which hides its own words from a screen reader.
  for (const summary of document.querySelectorAll("details.hide > summary")) {
    summary.removeAttribute("aria-label");
  }
  for (const prompt of document.querySelectorAll(".tag_parameters summary p")) {
    prompt.textContent = "Parameters";
  }
})();
