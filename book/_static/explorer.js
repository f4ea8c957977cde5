// Draws a slider figure from the scenes that stenella.site.sliders computed. No science is done here.
(() => {
  const MARGIN = { top: 12, right: 16, bottom: 44, left: 62 };
  const NARROWEST_TICK_GAP = 44;

  function html(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function svg(parent, tag, attributes = {}, text = "") {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.textContent = text;
    return parent.appendChild(node);
  }

  function drawAxes(plot, data, width, height) {
    const across = (at) => (at / data.steps) * width;
    const up = (at) => height - (at / data.steps) * height;
    const every = Math.ceil((NARROWEST_TICK_GAP * data.x.ticks.length) / width);
    data.x.ticks.forEach(([at, text], number) => {
      svg(plot, "path", { class: "axis", d: `M${across(at)},${height}v5` });
      if (number % every === 0) svg(plot, "text", { x: across(at), y: height + 19 }, text);
    });
    for (const [at, text] of data.y.ticks) {
      svg(plot, "path", { class: "grid", d: `M0,${up(at)}H${width}` });
      svg(plot, "text", { class: "beside", x: -7, y: up(at) + 4 }, text);
    }
    svg(plot, "path", { class: "axis", d: `M0,0V${height}H${width}` });
    svg(plot, "text", { x: width / 2, y: height + 39 }, data.x.label);
    const upright = `translate(${14 - MARGIN.left},${height / 2}) rotate(-90)`;
    svg(plot, "text", { transform: upright }, data.y.label);
    return { across, up };
  }

  function drawLayer(parent, { label, mark, colour, x, y, low, high }, { across, up }) {
    const group = svg(parent, "g", { class: `${mark} ${colour}`, "data-label": label });
    const points = (heights) => x.map((at, i) => `${across(at)},${up(heights[i])}`);
    if (mark === "band") {
      svg(group, "polygon", { points: [...points(low), ...points(high).reverse()].join(" ") });
    } else if (mark === "points") {
      x.forEach((at, i) => {
        if (low) svg(group, "path", { d: `M${across(at)},${up(low[i])}V${up(high[i])}` });
        svg(group, "circle", { cx: across(at), cy: up(y[i]), r: 3.5 });
      });
    } else {
      svg(group, "polyline", { points: points(y).join(" ") });
    }
  }

  function drawLegend(legend, layers) {
    legend.replaceChildren();
    for (const { label, mark, colour } of layers) {
      const item = html(legend, "li");
      const swatch = svg(item, "svg", { width: 28, height: 12, "aria-hidden": true });
      const x = mark === "points" ? [14] : [0, 28];
      const sample = { label: "", mark, colour, x, y: [6, 6], low: [0, 0], high: [12, 12] };
      drawLayer(swatch, sample, { across: (at) => at, up: (at) => at });
      item.append(label);
    }
  }

  function addSlider(controls, { label, texts, start }, id) {
    html(controls, "label", { htmlFor: id, textContent: label });
    const input = html(controls, "input", { type: "range", id, max: texts.length - 1 });
    input.defaultValue = start;
    const shown = html(controls, "span", { className: "value", ariaHidden: "true" });
    return { input, shown, texts };
  }

  function setUp(root, number) {
    const data = JSON.parse(root.querySelector("script").textContent);
    const picture = svg(root, "svg", { class: "picture", role: "img" });
    const legend = html(root, "ul", { className: "legend" });
    const form = html(root, "form");
    const sliders = data.sliders.map((each, i) => addSlider(form, each, `slider-${number}-${i}`));
    const foot = html(root, "div", { className: "foot" });
    const reading = html(foot, "p", { className: "reading", role: "status" });
    const reset = html(foot, "button", { type: "button", textContent: "Reset" });
    html(root, "p", { className: "computed-caption", textContent: data.caption });
    root.classList.add("live");

    function unpack(layer) {
      const [label, mark, colour, ...arrays] = data.layers[layer];
      const [x, y, low, high] = arrays.map((array) => data.arrays[array]);
      return { label, mark, colour, x, y, low, high };
    }

    function draw() {
      let place = 0;
      for (const { input, shown, texts } of sliders) {
        place = place * texts.length + input.valueAsNumber;
        shown.textContent = input.ariaValueText = texts[input.valueAsNumber];
      }
      const [sentence, ...numbers] = data.scenes[place];
      const layers = numbers.map(unpack);
      if (reading.textContent !== sentence) reading.textContent = sentence;
      picture.ariaLabel = `${data.y.label} against ${data.x.label.toLowerCase()}. ${sentence}`;
      drawLegend(legend, layers);

      const width = picture.clientWidth - MARGIN.left - MARGIN.right;
      const height = picture.clientHeight - MARGIN.top - MARGIN.bottom;
      if (width <= 0) return;
      picture.replaceChildren();
      const plot = svg(picture, "g", { transform: `translate(${MARGIN.left},${MARGIN.top})` });
      const scales = drawAxes(plot, data, width, height);
      // An inner svg clips the curves that leave the frame.
      const frame = svg(plot, "svg", { class: "frame", width, height: height + 2 });
      for (const layer of layers) drawLayer(frame, layer, scales);
    }

    form.addEventListener("input", draw);
    reset.addEventListener("click", () => {
      form.reset();
      draw();
    });
    new ResizeObserver(draw).observe(picture);
    draw();
  }

  document.querySelectorAll(".explorer").forEach(setUp);
})();
