// Elements, the theme, and SVG line charts. Text only ever enters the page as text nodes.
"use strict";

function element(tag, attributes, ...children) {
  const svg = ["svg", "path", "line", "text", "circle"].includes(tag);
  const node = svg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function setUpTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = dark => { document.documentElement.dataset.theme = dark ? "dark" : "light"; };
  apply(system.matches);
  system.onchange = () => apply(system.matches);
  document.getElementById("theme").onclick = () => apply(document.documentElement.dataset.theme === "light");
}

function short(value, digits = 3) {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size >= 1e4) return new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: digits }).format(value);
  return size > 0 && size < 1e-3 ? value.toExponential(1).replace(".0e", "e") : String(Number(value.toPrecision(digits)));
}

function roundTicks(low, high, count, steps) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = (steps ?? []).concat([1, 2, 5, 10].map(k => k * power)).find(each => each >= rough);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

// A chart has a title, lines, and optionally: across (the x label), logarithmic, clock (x is a
// time of day), now (a marked x), and format (for y). A line has name, x and y, and optionally
// colour, dashed, and area (filled down to the axis).
function plot(figure, chart) {
  const width = Math.max(260, figure.clientWidth - 26), height = 210, left = 50, right = width - 12, top = 8, bottom = height - 34;
  const scale = chart.logarithmic ? Math.log10 : y => y, format = chart.format ?? (y => short(y, 5));
  const drawable = y => typeof y === "number" && Number.isFinite(scale(y));
  const xs = chart.lines.flatMap(line => line.x), ys = chart.lines.flatMap(line => line.y).filter(drawable).map(scale);
  const x0 = xs.length ? Math.min(...xs) : 0, x1 = Math.max(...xs, x0) > x0 ? Math.max(...xs) : x0 + 1;
  let y0 = ys.length ? Math.min(...ys) : 0, y1 = ys.length ? Math.max(...ys) : 1;
  if (chart.logarithmic) [y0, y1] = [Math.floor(y0), Math.ceil(y1)];
  else if (chart.fromZero || (y0 > 0 && y0 < 0.5 * y1)) y0 = 0;
  y1 = y1 - y0 > 1e-9 * Math.abs(y1) ? y1 + (y1 - y0) * 0.04 : y0 + 1;
  const px = x => left + (x - x0) / (x1 - x0) * (right - left), py = y => bottom - (y - y0) / (y1 - y0) * (bottom - top);
  const label = x => !chart.clock ? short(x, 6)
    : new Date(x * 1000).toLocaleString("en-GB", x1 - x0 > 2e5 ? { weekday: "short", hour: "2-digit", minute: "2-digit" } : { timeStyle: x1 - x0 > 400 ? "short" : "medium" });

  const svg = element("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": chart.title });
  for (const y of roundTicks(y0, y1, 5, chart.logarithmic ? [1] : null)) {
    svg.append(element("line", { x1: left, x2: right, y1: py(y), y2: py(y), stroke: "var(--line)" }),
      element("text", { x: left - 6, y: py(y) + 4, "text-anchor": "end" }, format(chart.logarithmic ? 10 ** y : y)));
  }
  for (const x of roundTicks(x0, x1, width / 80, chart.clock ? [5, 15, 30, 60, 120, 300, 900, 1800, 3600, 10800, 21600, 86400] : null)) {
    svg.append(element("text", { x: Math.min(px(x), width - 20), y: bottom + 15, "text-anchor": "middle" }, label(x)));
  }
  const footer = element("text", { x: (left + right) / 2, y: height - 3, "text-anchor": "middle" }, chart.across ?? "");
  if (chart.now > x0) {
    svg.append(element("line", { x1: px(chart.now), x2: px(chart.now), y1: top, y2: bottom, stroke: "var(--faint)", "stroke-dasharray": "2 3" }),
      element("text", { x: px(chart.now) - 4, y: top + 9, "text-anchor": "end" }, "now"));
  }

  const legend = element("div", { class: "legend" }), readouts = [];
  chart.lines.forEach((line, index) => {
    const colour = `var(--c${(line.colour ?? index) % 8})`, runs = [[]];
    line.x.forEach((x, k) => drawable(line.y[k]) ? runs.at(-1).push([px(x).toFixed(1), py(scale(line.y[k])).toFixed(1)]) : runs.push([]));
    for (const run of runs.filter(points => points.length)) {
      const d = "M" + run.join("L");
      svg.append(line.area ? element("path", { d: `${d}V${bottom}H${run[0][0]}Z`, fill: colour, opacity: line.area })
        : element("path", { d, fill: "none", stroke: colour, "stroke-width": 1.7, "stroke-linejoin": "round", "stroke-dasharray": line.dashed ? "5 3" : "" }));
      if (line.x.length <= 20 && !line.area && !line.dashed) svg.append(...run.map(([cx, cy]) => element("circle", { cx, cy, r: 2.5, fill: colour })));
    }
    readouts.push(element("b", {}));
    if (line.name || chart.lines.length === 1) legend.append(element("span", {}, element("i", { style: `background:${colour};opacity:${line.area ? 2 * line.area : 1}` }), line.name, readouts.at(-1)));
  });
  svg.append(footer);
  svg.onpointermove = event => {
    const box = svg.getBoundingClientRect(), x = x0 + ((event.clientX - box.left) * width / box.width - left) / (right - left) * (x1 - x0);
    footer.textContent = `${chart.across ?? ""} ${label(Number(x.toPrecision(chart.clock ? 12 : 3)))}`;
    chart.lines.forEach((line, index) => {
      const nearest = line.x.reduce((best, each, k) => Math.abs(each - x) < Math.abs(line.x[best] - x) ? k : best, 0);
      readouts[index].textContent = " " + format(line.y[nearest]);
    });
  };
  svg.onpointerleave = () => plot(figure, chart);
  figure.replaceChildren(element("figcaption", {}, chart.title), legend, svg);
}
