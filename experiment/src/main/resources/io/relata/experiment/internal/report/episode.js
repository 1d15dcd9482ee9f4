// Steps through one recorded episode. A fact is [predicate, arguments, value].
const WIDTH = 720;
const HEIGHT = 460;
const MOST_DRAWN = 300;
// With more objects or links than this, only those of the chosen objects have their facts written out.
const MOST_NAMED = 12;

const factText = ([predicate, args, value]) =>
  predicate + (args.length ? `(${args.join(",")})` : "") + (value === "true" ? "" : ` = ${value}`);
const actionText = (facts) => facts.map(factText).join(", ") || "no-op";

// Fruchterman and Reingold's layout, over the links of all steps, so that objects stay put.
function layOut(names, facts) {
  const points = new Map(names.map((name, i) => [name, { x: Math.sqrt(i + 1) * Math.cos(2.4 * i), y: Math.sqrt(i + 1) * Math.sin(2.4 * i) }]));
  const pairs = new Map();
  facts.forEach(([, args]) => args.slice(1).forEach((name, i) => pairs.set(JSON.stringify([args[i], name].sort()), [args[i], name])));
  const links = [...pairs.values()].map((pair) => pair.map((name) => points.get(name))).filter(([a, b]) => a && b);
  const all = [...points.values()];
  for (let heat = 1; heat > 0.01; heat *= 0.97) {
    for (const a of all) {
      [a.dx, a.dy] = [-0.3 * a.x, -0.3 * a.y];
      for (const b of all) {
        const squared = (a.x - b.x) ** 2 + (a.y - b.y) ** 2 + 1e-6;
        a.dx += (a.x - b.x) / squared;
        a.dy += (a.y - b.y) / squared;
      }
    }
    for (const [a, b] of links) {
      const [x, y] = [(b.x - a.x) / 2, (b.y - a.y) / 2];
      [a.dx, a.dy, b.dx, b.dy] = [a.dx + x, a.dy + y, b.dx - x, b.dy - y];
    }
    for (const a of all) {
      const scale = Math.min(0.3, heat / (Math.hypot(a.dx, a.dy) + 1e-9));
      [a.x, a.y] = [a.x + scale * a.dx, a.y + scale * a.dy];
    }
  }
  for (const [axis, size] of [["x", WIDTH], ["y", HEIGHT - 30]]) {
    const values = all.map((point) => point[axis]);
    const [low, span] = [Math.min(...values), Math.max(...values) - Math.min(...values)];
    all.forEach((point) => (point[axis] = span > 1e-6 ? 55 + ((point[axis] - low) / span) * (size - 110) : size / 2));
  }
  if (all.length > MOST_NAMED) spreadOut(all);
  return points;
}

// Dense links pull objects into one heap. So each takes the nearest free cell of a grid, the outermost first.
function spreadOut(points) {
  const columns = Math.ceil(Math.sqrt((2 * points.length * WIDTH) / HEIGHT));
  const rows = Math.ceil((2 * points.length) / columns);
  const cells = Array.from({ length: columns * rows }, (_, i) => {
    const [column, row] = [i % columns, Math.floor(i / columns)];
    // In straight rows, a link would run through the objects between its ends.
    const wobble = 0.22 * Math.sin(i * i);
    return { x: 30 + ((column + 0.25 + 0.5 * (row % 2)) * (WIDTH - 60)) / columns, y: 15 + ((row + 0.5 + wobble) * (HEIGHT - 60)) / rows };
  });
  const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const centre = { x: WIDTH / 2, y: HEIGHT / 2 };
  for (const point of [...points].sort((a, b) => apart(b, centre) - apart(a, centre))) {
    cells.sort((a, b) => apart(b, point) - apart(a, point));
    Object.assign(point, cells.pop());
  }
}

// From one point towards another, ending with a head just before that one's circle.
function arrow(svg, from, to, gap, stroke) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [x, y] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const at = (back, aside) => `${to.x - back * x - aside * y},${to.y - back * y + aside * x}`;
  draw(svg, "polygon", { points: [at(gap, 0), at(gap + 8, 3), at(gap + 8, -3)].join(" "), fill: stroke });
}

// Each predicate has a colour. A fact's arrow points at its last argument.
function drawLinks(svg, step, points, radius, predicates, chosen) {
  const links = [...step.constants, ...step.facts].filter(([, args]) => args.length > 1 && args.every((name) => points.has(name)));
  const repeats = new Map();
  for (const fact of links) {
    const ends = fact[1].map((name) => points.get(name));
    const sorted = [...fact[1]].sort();
    const key = JSON.stringify(sorted);
    const repeat = repeats.get(key) ?? 0;
    repeats.set(key, repeat + 1);
    // Facts about the same objects stand side by side, across the line between those.
    const [a, b] = [sorted[0], sorted.at(-1)].map((name) => points.get(name));
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    const aside = length ? 14 * Math.ceil(repeat / 2) * (-1) ** repeat : 24 + 14 * repeat;
    const across = length ? { x: (a.y - b.y) / length, y: (b.x - a.x) / length } : { x: 1, y: 0 };
    const [x, y] = ["x", "y"].map((axis) => ends.reduce((sum, end) => sum + end[axis], 0) / ends.length + aside * across[axis]);
    const stroke = colour(predicates.indexOf(fact[0]));
    const standsOut = links.length <= MOST_NAMED || fact[1].some((name) => chosen.has(name));
    const group = draw(svg, "g", { opacity: (step.constants.includes(fact) ? 0.45 : 1) * (standsOut ? 1 : 0.45) });
    draw(group, "title", {}, factText(fact));
    ends.forEach((end) => draw(group, "line", { x1: x, y1: y, x2: end.x, y2: end.y, stroke }));
    arrow(group, { x, y }, ends.at(-1), radius + 1, stroke);
    if (standsOut && chosen.size <= MOST_NAMED) draw(svg, "text", { x, y: y + 3, fill: stroke, class: "link" }, factText([fact[0], [], fact[2]]));
  }
}

function drawState(svg, step, points, predicates) {
  svg.replaceChildren();
  const present = step.objects.filter(([name]) => points.has(name));
  const roomy = present.length <= 40;
  const chosen = new Set(step.action.flatMap(([, args]) => args));
  drawLinks(svg, step, points, roomy ? 10 : 6, predicates, chosen);
  const types = [...new Set(step.objects.map(([, type]) => type))];
  for (const [name, type] of present) {
    const { x, y } = points.get(name);
    const own = (facts) => facts.filter(([, args]) => args.length === 1 && args[0] === name).map(([p, , value]) => factText([p, [], value]));
    const circle = draw(svg, "circle", {
      cx: x, cy: y, r: roomy ? 10 : 6, fill: colour(2 * types.indexOf(type)), "fill-opacity": own(step.facts).length ? 1 : 0.3,
      stroke: "#c23b3b", "stroke-width": chosen.has(name) ? 4 : 0,
    });
    draw(circle, "title", {}, [`${name}: ${type}`, ...own(step.facts), ...own(step.constants)].join("\n"));
    draw(svg, "text", { x, y: y - 14, "font-weight": 700 }, name);
    if (present.length <= MOST_NAMED || (roomy && chosen.has(name))) own(step.facts).slice(0, 3).forEach((text, i) => draw(svg, "text", { x, y: y + 23 + 12 * i }, text));
  }
}

function showEpisode(box, episode) {
  const steps = episode.steps;
  steps.forEach((step, i) => (step.objects ? null : Object.assign(step, { objects: steps[i - 1].objects, constants: steps[i - 1].constants })));
  const names = [...new Set(steps.flatMap((step) => step.objects.map(([name]) => name)))];
  const points = layOut(names.slice(0, MOST_DRAWN), steps.flatMap((step) => [...step.constants, ...step.facts]));
  const partial = names.length > MOST_DRAWN || steps.some((step) => step.cut);
  const remark = "Circles are objects, and the chosen ones are ringed. An arrow is a fact, which points at its last argument and is faint if constant.";
  add(box, "p", `${remark} Hover for more.${partial ? " This state is too large to show whole." : ""}`);
  const linking = steps.flatMap((step) => [...step.constants, ...step.facts]).filter(([, args]) => args.length > 1);
  const predicates = [...new Set(linking.map(([predicate]) => predicate))];
  const legend = add(box, "p");
  predicates.forEach((predicate, i) => (add(legend, "span", `\u2192 ${predicate}`, { class: "key" }).style.color = colour(i)));
  const controls = add(box, "div", "", { class: "controls" });
  const back = add(controls, "button", "Back");
  const slider = add(controls, "input", "", { type: "range", min: 0, max: steps.length - 1, value: 0, "aria-label": "step" });
  const next = add(controls, "button", "Next");
  const pair = add(box, "div", "", { class: "pair" });
  const svg = draw(pair, "svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "the state's graph" });
  const side = add(pair, "div");
  function show(index) {
    slider.value = index;
    const step = steps[slider.value];
    drawState(svg, step, points, predicates);
    side.replaceChildren();
    add(side, "h2", `Step ${Number(slider.value) + 1} of ${steps.length}: ${actionText(step.action)}`);
    add(side, "p", `Reward ${number(step.reward)}, value ${number(step.value)}`);
    add(side, "b", step.exact ? "Action probabilities" : "Likely actions (density of one order of drawing)");
    for (const { action, probability } of step.candidates) {
      const [text, percent] = [actionText(action), Math.min(100, 100 * probability)];
      const bar = add(side, "div", "", { class: text === actionText(step.action) ? "bar taken" : "bar" });
      add(bar, "span", step.exact ? `${percent.toFixed(1)}%` : number(probability));
      bar.append(text);
      bar.style.background = `linear-gradient(90deg, #bcd8f2 ${percent}%, #f1f3f6 ${percent}%)`;
    }
    add(side, "b", "Facts");
    add(side, "div", step.facts.map(factText).join("\n") || "none", { class: "facts" });
  }
  slider.oninput = () => show(slider.value);
  back.onclick = () => show(Number(slider.value) - 1);
  next.onclick = () => show(Number(slider.value) + 1);
  show(0);
}

function showSeries(parent, series) {
  add(parent, "h2", "Its numbers");
  add(parent, "p", "Against the episode's steps: up to 8 fluents of each predicate, and up to 500 steps. Hover for their values.");
  const grid = add(parent, "div", "", { class: "charts" });
  series.map(() => add(grid, "div")).forEach((box, i) => {
    const { predicate, action, lines } = series[i];
    const drawn = lines.map(({ label, values }, j) => ({ label: label || predicate, colour: colour(j), x: values.map((value, t) => t + 1), y: values }));
    chart(box, action ? `${predicate} (action)` : predicate, drawn, 170, true);
  });
}
