// The page of a sweep.
const { ranking, trials } = data;
const domains = [...new Set(trials.map((trial) => trial.domain))];
const failed = trials.filter((trial) => !trial.returns).length;
add(main, "h1", data.name);
add(main, "p", `${trials.length} trials` + (failed ? `, of which ${failed} failed` : ""));

if (data.differences) {
  table(
    section(
      `Differences from ${trials[0].settings}`,
      "In score, which is 0 for the better of no-op and random and 1 for the best trial. Trials are paired by seed, and each interval of 95% covers the seeds.",
    ),
    ["domain", ...data.differences.map((entry) => entry.variant)],
    [
      ...domains.map((domain) => [domain, ...data.differences.map((entry) => entry.domains[domain])]),
      ["all", ...data.differences.map((entry) => entry.overall)],
    ],
  );
}

const comparison = section(
  "Settings",
  "Interquartile mean, with its 95% bootstrap interval over seeds, of " +
    (domains.length > 1 ? "each trial's place from 0 to 1 between its domain's worst and best validation return." : "the validation return.") + " That is discounted where the instance is.",
);
const low = Math.min(...ranking.map((entry) => entry.low));
const span = Math.max(...ranking.map((entry) => entry.high)) - low || 1;
const across = (score) => 10 + (280 * (score - low)) / span;
table(
  comparison,
  ["settings", "score", "interval", ""],
  ranking.map((entry) => [
    entry.settings + (entry.failures ? ` (${entry.failures} failed)` : ""),
    number(entry.score),
    `${number(entry.low)} to ${number(entry.high)}`,
    "",
  ]),
).forEach((row, i) => {
  const svg = draw(row.lastChild, "svg", { viewBox: "0 0 300 16", style: "width: 300px; display: block" });
  draw(svg, "line", { x1: across(ranking[i].low), x2: across(ranking[i].high), y1: 8, y2: 8, stroke: colour(i), "stroke-width": 3 });
  draw(svg, "circle", { cx: across(ranking[i].score), cy: 8, r: 5, fill: colour(i) });
});

for (const domain of domains) {
  const lines = ranking.flatMap((entry, i) => {
    const seeds = entry.curves.filter((curve) => curve.domain === domain && curve.meanReturn);
    const mean = (name, point) => {
      const values = seeds.map((curve) => curve[name][point]).filter((value) => value !== null);
      return values.length ? values.reduce((a, b) => a + b) / values.length : null;
    };
    if (!seeds.length) return [];
    const points = [...Array(Math.min(...seeds.map((curve) => curve.steps.length))).keys()];
    return [{ label: entry.settings, colour: colour(i), x: points.map((p) => mean("steps", p)), y: points.map((p) => mean("meanReturn", p)) }];
  });
  if (lines.length) chart(add(section(`Learning: ${domain}`, "Mean training return over seeds, for up to eight of the best."), "div"), "", lines, 260, true);
}

const others = [...new Set(trials.flatMap((trial) => Object.keys(trial.others)))];
table(
  section("Trials"),
  ["domain", "settings", "seed", "budget", "validation return", ...others, ""],
  trials.map((trial) => [trial.domain, trial.settings, trial.seed, trial.budget, trial.returns ? estimate(trial.returns) : trial.error, ...others.map((name) => number(trial.others[name])), ""]),
).forEach((row, i) => trials[i].returns && add(row.lastChild, "a", "report", { href: `trials/${encodeURIComponent(trials[i].folder)}/report.html` }));
