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

async function enliven(figure) {
  const { name, spec, csv } = JSON.parse(figure.querySelector("script").textContent);
  const still = figure.querySelector(".plot");
  const plot = Object.assign(document.createElement("div"), { className: "plot" });
  const tooltip = new vegaTooltip.Handler().call;
  const view = new vega.View(vega.parse(spec), { renderer: "svg", container: plot, hover: true, tooltip });
  await view.runAsync();
  still.replaceWith(plot);

  const forms = {
    svg: async () => new Blob([await view.toSVG()], { type: "image/svg+xml" }),
    png: () => view.toCanvas(3).then((canvas) => new Promise((resolve) => canvas.toBlob(resolve))),
    csv: () => new Blob([csv], { type: "text/csv" }),
  };
  const enlarge = button("Enlarge", "Show at full size", (element) => {
    element.textContent = figure.classList.toggle("enlarged") ? "Fit" : "Enlarge";
  });
  enlarge.className = "enlarge";
  const saves = Object.entries(forms).map(([form, make]) =>
    button(form.toUpperCase(), `Save ${name}.${form}`, async () => download(`${name}.${form}`, await make())),
  );
  const tools = Object.assign(document.createElement("div"), { className: "tools" });
  tools.append(enlarge, "Save as", ...saves);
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
