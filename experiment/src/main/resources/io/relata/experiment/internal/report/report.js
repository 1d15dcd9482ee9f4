// The page of one or more runs.
const runs = data.runs;
const several = runs.length > 1;
const linesOf = (name) =>
  runs.flatMap((run, i) => (run.curves[name] ? [{ label: run.name, colour: colour(i), x: run.curves.steps, y: run.curves[name] }] : []));

add(main, "h1", runs.map((run) => run.name).join(", "));
for (const { name, config, results, curves } of runs) {
  const state = results?.finished && results.steps >= (curves.steps?.at(-1) ?? 0)
    ? `${number(results.steps)} steps in ${Math.round(results.seconds)} s`
    : `not finished, at about ${number(Math.round(curves.steps?.at(-1) ?? 0))} steps; reload for more`;
  add(main, "p", `${several ? name + ": " : ""}${config.learner} on ${config["run.domain"]}, ${state}`);
}

const learning = section("Learning", "Mean return of the sampled training episodes, against steps.");
const returns = linesOf("meanReturn");
if (returns.length) {
  const x = [0, Math.max(...returns.map((line) => line.x.at(-1)))];
  const shown = new Set();
  runs.forEach((run, i) => {
    const problem = JSON.stringify([run.config["run.domain"], run.config["run.instances"]]);
    for (const [key, label, dash] of shown.has(problem) ? [] : [["noop", "no-op", [8, 5]], ["random", "random", [2, 4]]]) {
      const level = run.baselines?.[key];
      if (level !== undefined) returns.push({ label: i ? `${label} (${run.name})` : label, colour: i ? colour(i) : "#596275", dash, x, y: [level, level] });
    }
    shown.add(problem);
  });
  chart(add(learning, "div"), "", returns, 240, true);
} else {
  add(learning, "p", "No episode has ended yet.");
}

const VALIDATION = "validation/";
const validated = [...new Set(runs.flatMap((run) => Object.keys(run.curves)))].filter((name) => name.startsWith(VALIDATION));
if (validated.length) {
  const remark = "Mean greedy return on each instance, against steps. The made-up ones are never trained on, and rise in size.";
  const grid = add(section("Validation", remark), "div", "", { class: "charts" });
  validated.map(() => add(grid, "div")).forEach((box, i) => chart(box, validated[i].slice(VALIDATION.length), linesOf(validated[i]), 150, false));
}

const played = (test, player) => {
  const discounted = test[player + "Discounted"];
  const cut = test[player + "Cut"];
  return estimate(test[player])
    + (discounted ? ` (discounted ${estimate(discounted)})` : "")
    + (cut ? ` (${cut.episodes} cut at ${number(cut.steps)} steps)` : "");
};
const tests = runs.flatMap((run) =>
  (run.results?.test ?? []).map((test) => [
    ...(several ? [run.name] : []),
    test.instance + (test.trainedOn ? " (trained on)" : ""),
    `${played(test, "agent")} (${run.results.choice})`, played(test, "noop"), played(test, "random"),
  ]),
);
if (tests.length) {
  table(section("Test", "Mean undiscounted return and its standard error."), [...(several ? ["run"] : []), "instance", "agent", "no-op", "random"], tests);
}

for (const run of runs.filter((run) => run.episode?.steps.length)) {
  showEpisode(`An episode of instance ${run.episode.instance}${several ? ": " + run.name : ""}`, run.episode);
  const series = (run.episode.series ?? []).filter(({ lines }) => lines.length);
  if (series.length) showSeries(`Its numbers${several ? ": " + run.name : ""}`, series);
}

const plain = ["steps", "seconds", "meanReturn", "episodes", ...validated];
const diagnostics = [...new Set(runs.flatMap((run) => Object.keys(run.curves)))].filter(
  (name) => !plain.includes(name) && linesOf(name).some((line) => line.y.some((value) => value)),
);
if (diagnostics.length) {
  const grid = add(section("Diagnostics", "Against steps. What stayed at zero is left out."), "div", "", { class: "charts" });
  diagnostics.map(() => add(grid, "div")).forEach((box, i) => chart(box, diagnostics[i], linesOf(diagnostics[i]), 150, false));
}

const keys = [...new Set(runs.flatMap((run) => Object.keys(run.config)))].filter((key) => key !== "formatVersion");
for (const [title, provenance] of [["Provenance", true], ["Settings", false]]) {
  const rows = keys
    .filter((key) => key.startsWith("run.") === provenance)
    .map((key) => [key.replace(/^run\.(notes\.)?/, ""), ...runs.map((run) => [run.config[key] ?? []].flat().join(", "))]);
  table(section(title), ["", ...runs.map((run) => run.name)], rows).forEach((row, i) =>
    row.classList.toggle("differs", new Set(rows[i].slice(1)).size > 1),
  );
}
