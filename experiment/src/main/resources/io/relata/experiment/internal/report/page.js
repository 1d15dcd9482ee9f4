// What all pages share. Data only ever becomes text nodes, so no name can turn into markup.
const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");
const COLOURS = ["#1f6fb5", "#d9730d", "#2c9a5b", "#b8368f", "#6f56c9", "#0f9aa8", "#a5820a", "#c23b3b"];
const colour = (index) => COLOURS[index % COLOURS.length];

function fill(node, parent, attributes, text) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(text);
  return parent.appendChild(node);
}
const add = (parent, tag, text = "", attributes = {}) => fill(document.createElement(tag), parent, attributes, text);
const draw = (parent, tag, attributes, text = "") =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), parent, attributes, text);

function number(value) {
  if (typeof value !== "number") return value ?? "";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e12)) return value.toExponential(2);
  return value.toLocaleString("en", size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });
}
const short = (value) =>
  Math.abs(value) >= 1e4 ? value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 }) : number(value);

const estimate = (returns) =>
  returns ? `${number(returns.mean)} \u00b1 ${number(Number(Number(returns.standardError).toPrecision(2)))}` : "cannot play";

function section(title, remark) {
  const node = add(main, "section");
  add(node, "h2", title);
  if (remark) add(node, "p", remark);
  return node;
}

function table(parent, headings, rows) {
  const node = add(parent, "table");
  const head = add(node, "tr");
  headings.forEach((heading) => add(head, "th", heading));
  return rows.map((cells) => {
    const row = add(node, "tr");
    cells.forEach((cell) => add(row, "td", cell));
    return row;
  });
}

// Each line has a label, a colour, x and y, and may be dashed or have the errors of y.
function chart(box, title, lines, height, legend) {
  const ticks = (plot, values) => values.map(short);
  const bars = lines.flatMap((line) =>
    (line.errors ?? []).flatMap((error, i) => (error ? [{ line, x: line.x[i], low: line.y[i] - error, high: line.y[i] + error }] : [])));
  const range = (plot, low, high) =>
    uPlot.rangeNum(Math.min(low, ...bars.map((bar) => bar.low)), Math.max(high, ...bars.map((bar) => bar.high)), 0.1, true);
  const drawBars = (plot) => bars.forEach(({ line, x, low, high }) => {
    const [top, bottom] = [high, low].map((y) => plot.valToPos(y, "y", true));
    plot.ctx.fillStyle = line.colour;
    plot.ctx.fillRect(plot.valToPos(x, "x", true) - devicePixelRatio / 2, top, devicePixelRatio, bottom - top);
  });
  const plot = new uPlot(
    {
      title,
      width: box.clientWidth,
      height,
      legend: { show: legend, markers: { dash: (plot, i) => (!lines[i - 1]?.dash ? "solid" : lines[i - 1].dash[0] > 4 ? "dashed" : "dotted") } },
      scales: { x: { time: false }, y: bars.length ? { range } : {} },
      hooks: { draw: [drawBars] },
      axes: [{ values: ticks, size: 28, space: 60 }, { values: ticks, size: 62 }],
      series: [
        { label: "steps", value: (plot, value) => number(value) },
        ...lines.map((line) => ({
          label: line.label,
          stroke: line.colour,
          width: line.dash ? 1.5 : 2,
          dash: line.dash,
          spanGaps: true,
          points: { show: line.x.length < 2 },
          value: (plot, value) => number(value),
        })),
      ],
    },
    uPlot.join(lines.map((line) => [line.x, line.y])),
    box,
  );
  addEventListener("resize", () => plot.setSize({ width: box.clientWidth, height }));
}
