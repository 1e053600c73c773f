// Runs in the reader's browser. Without it a page still reads and prints, with still pictures for charts.

function button(label, title, onClick) {
  const element = Object.assign(document.createElement("button"), { type: "button", textContent: label, title });
  element.addEventListener("click", () => onClick(element));
  return element;
}

function download(name, blob) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function drawView(spec, container) {
  const tooltip = new vegaTooltip.Handler().call;
  return new vega.View(vega.parse(spec), { renderer: "svg", container, hover: true, tooltip }).runAsync();
}

/** A button for each form of the chart that `current` gives. The live page uses these helpers too. */
function saveButtons(current) {
  // A figure's provenance follows the opening tag of an SVG, and the 33 bytes that begin a PNG.
  const { svg = "", png = [] } = JSON.parse(document.querySelector("script#stamps")?.textContent ?? "{}");
  const forms = {
    svg: async ({ view }) => new Blob([(await view.toSVG()).replace(">", () => `>${svg}`)], { type: "image/svg+xml" }),
    async png({ view }) {
      const plain = await view.toCanvas(3).then((canvas) => new Promise((resolve) => canvas.toBlob(resolve)));
      return new Blob([plain.slice(0, 33), Uint8Array.from(png), plain.slice(33)], { type: "image/png" });
    },
    csv: ({ csv }) => new Blob([csv], { type: "text/csv" }),
  };
  return Object.entries(forms).map(([form, make]) =>
    button(form.toUpperCase(), `Save this chart as ${form.toUpperCase()}`, async () => {
      const chart = await current();
      download(`${chart.name}.${form}`, await make(chart));
    }),
  );
}

async function enliven(figure) {
  const { name, spec, csv } = JSON.parse(figure.querySelector("script").textContent);
  const plot = Object.assign(document.createElement("div"), { className: "plot" });
  const view = await drawView(spec, plot);
  figure.querySelector(".plot").replaceWith(plot);

  const enlarge = button("Enlarge", "Show at full size", (element) => {
    element.textContent = figure.classList.toggle("enlarged") ? "Fit" : "Enlarge";
  });
  enlarge.className = "enlarge";
  const tools = Object.assign(document.createElement("div"), { className: "tools" });
  tools.append(enlarge, "Save as", ...saveButtons(() => ({ name, view, csv })));
  figure.append(tools);
}

if (document.querySelector(".code")) {
  const toggle = button("Hide code", "The parameters and results stay", (element) => {
    element.textContent = document.body.classList.toggle("no-code") ? "Show code" : "Hide code";
  });
  document.querySelector(".bar")?.append(toggle);
}

(async () => {
  for (const figure of document.querySelectorAll("figure.chart")) {
    await enliven(figure).catch(console.error);
    // The page stays responsive between charts.
    await new Promise((resolve) => setTimeout(resolve));
  }
})();
