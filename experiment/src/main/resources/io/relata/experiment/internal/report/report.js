// The page of one or more runs.
const runs = data.runs;
const several = runs.length > 1;
const linesOf = (name, against = "steps", errors = "") =>
  runs.flatMap((run, i) => (run.curves[name] ? [{ label: run.name, colour: colour(i), x: run.curves[against], y: run.curves[name], errors: run.curves[errors] }] : []));

add(main, "h1", runs.map((run) => run.name).join(", "));
for (const { name, results } of runs) {
  for (const warning of results?.warnings ?? []) add(add(main, "p", "", { role: "alert" }), "strong", (several ? name + ": " : "") + warning);
}
for (const { name, config, results, curves } of runs) {
  const state = results?.finished && results.steps >= (curves.steps?.at(-1) ?? 0)
    ? `${number(results.steps)} steps in ${Math.round(results.seconds)} s`
    : `not finished, at about ${number(Math.round(curves.steps?.at(-1) ?? 0))} steps`;
  add(main, "p", `${several ? name + ": " : ""}${config.learner} on ${config["run.domain"]}, ${state}`);
}

// A page that is no longer written anew belongs to a run that was killed.
const STALE_MILLIS = 600000;
if (Date.now() - data.liveAt < STALE_MILLIS) {
  const label = add(add(main, "p"), "label");
  const live = add(label, "input", "", { type: "checkbox", checked: "", autocomplete: "off" });
  label.append(" Follow the training live");
  // Loading again would lose the step or the text that was picked.
  main.addEventListener("pointerdown", (event) => label.contains(event.target) || (live.checked = false));
  setInterval(() => live.checked && location.reload(), 3000);
}

const valueOf = (run, key) => [run.config[key] ?? []].flat().join(", ");
const keys = [...new Set(runs.flatMap((run) => Object.keys(run.config)))].filter((key) => key !== "formatVersion");
const differs = (key) => new Set(runs.map((run) => valueOf(run, key))).size > 1;
if (several) {
  const varied = keys.filter((key) => differs(key) && (!key.startsWith("run.") || ["run.seed", "run.domain", "run.instances"].includes(key)));
  const instances = [...new Set(runs.flatMap((run) => (run.results?.test ?? []).map((test) => test.instance)))];
  const scoreOf = (run, instance) => run.results?.test?.find((test) => test.instance === instance)?.agent;
  const rows = [
    ...varied.map((key) => [key.replace(/^run\./, ""), ...runs.map((run) => valueOf(run, key))]),
    ["steps", ...runs.map((run) => number(run.results?.steps ?? run.curves.steps?.at(-1)))],
    ["steps a second", ...runs.map((run) => number(run.curves.stepsPerSecond?.at(-1)))],
    ...instances.map((instance) => [`return on ${instance}`, ...runs.map((run) => (scoreOf(run, instance) ? estimate(scoreOf(run, instance)) : ""))]),
  ];
  const remark = "The settings that differ, and what came of them. The best mean on each test instance is bold.";
  table(section("Comparison", remark), ["", ...runs.map((run) => run.name)], rows).slice(rows.length - instances.length).forEach((row, i) => {
    const means = runs.map((run) => scoreOf(run, instances[i])?.mean ?? -Infinity);
    means.forEach((mean, j) => row.cells[j + 1].classList.toggle("best", mean === Math.max(...means)));
  });
}

for (const { name, results } of runs.filter((run) => run.results?.methods)) {
  const remark = `The agent plans by ${results.methods.join(", then ")}. The curves below are those of its network alone.`;
  const rows = results.test.map((test) => [test.instance, test.method ?? "none", number(test.agent.mean)]);
  const methods = section("Methods" + (several ? ": " + name : ""), remark);
  if (rows.length) table(methods, ["test problem", "solved by", "return"], rows);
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
  if (several) chart(add(learning, "div"), "The same against seconds", linesOf("meanReturn", "seconds"), 200, false);
} else {
  add(learning, "p", "No episode has ended yet.");
}

const VALIDATION = "validation/";
const errorsOf = (name) => name.replace(VALIDATION, "validationError/");
const validated = [...new Set(runs.flatMap((run) => Object.keys(run.curves)))].filter((name) => name.startsWith(VALIDATION));
if (validated.length) {
  const remark = "Mean greedy return on each instance, with its standard error, against steps. The made-up ones are never trained on, and rise in size.";
  const grid = add(section("Validation", remark), "div", "", { class: "charts" });
  validated.map(() => add(grid, "div")).forEach((box, i) => chart(box, validated[i].slice(VALIDATION.length), linesOf(validated[i], "steps", errorsOf(validated[i])), 150, false));
}

const played = (test, player) => {
  const discounted = test[player + "Discounted"];
  const cut = test[player + "Cut"];
  return estimate(test[player])
    + (discounted ? ` (discounted ${estimate(discounted)})` : "")
    + (cut ? ` (${cut.episodes} cut at ${number(cut.steps)} steps)` : "")
    + (test[player + "Illegal"] ? ` (illegal in ${test[player + "Illegal"]})` : "");
};
// Each player of a test, as its label, where its figures stand, and their key there.
const playersOf = (test) => [
  ["agent", test, "agent"], ...(test.baselines ?? []).map((own) => [own.name, own, "own"]), ["no-op", test, "noop"], ["random", test, "random"],
];
const tests = runs.filter((run) => !run.results?.methods).flatMap((run) => (run.results?.test ?? []).map((test) => ({ run, test })));
if (tests.length) {
  const labels = [...new Set(tests.flatMap(({ test }) => playersOf(test).map(([label]) => label)))];
  const metrics = [...new Set(tests.flatMap(({ test }) => Object.keys(test.agentMetrics ?? {})))];
  const rows = tests.flatMap(({ run, test }) => [null, ...metrics].map((metric) => [
    ...(several ? [run.name] : []),
    metric ? "" : test.instance + (test.trainedOn ? " (trained on)" : ""),
    ...(metrics.length ? [metric ?? "return"] : []),
    ...labels.map((label) => {
      const [, holder, key] = playersOf(test).find(([own]) => own === label) ?? [];
      if (metric) return holder?.[key + "Metrics"]?.[metric] ? estimate(holder[key + "Metrics"][metric]) : "";
      return holder ? played(holder, key) + (key === "agent" ? ` (${run.results.choice})` : "") : "";
    }),
  ]));
  const remark = `Mean undiscounted return${metrics.length ? ", each metric's mean, and their standard errors" : " and its standard error"}.`;
  table(section("Test", remark), [...(several ? ["run"] : []), "instance", ...(metrics.length ? [""] : []), ...labels], rows);
}

const episodes = runs.flatMap((run) =>
  [[run.episode, "instance"], [run.episode?.test, "test instance"]]
    .filter(([episode]) => episode?.steps.length)
    .map(([episode, kind]) => ({ episode, title: `An episode of ${kind} ${episode.instance}${several ? ": " + run.name : ""}` })),
);
function showWhole(box, episode) {
  box.replaceChildren();
  showEpisode(box, episode);
  const series = (episode.series ?? []).filter(({ lines }) => lines.length);
  if (series.length) showSeries(box, series);
}
if (several && episodes.length) {
  const all = section("Episodes");
  const picker = add(all, "select", "", { "aria-label": "episode" });
  episodes.forEach(({ title }) => add(picker, "option", title));
  const box = add(all, "div");
  picker.onchange = () => showWhole(box, episodes[picker.selectedIndex].episode);
  picker.onchange();
} else {
  episodes.forEach(({ episode, title }) => showWhole(add(section(title), "div"), episode));
}

const plain = ["steps", "seconds", "meanReturn", "episodes", ...validated, ...validated.map(errorsOf)];
const diagnostics = [...new Set(runs.flatMap((run) => Object.keys(run.curves)))].filter(
  (name) => !plain.includes(name) && linesOf(name).some((line) => line.y.some((value) => value)),
);
if (diagnostics.length) {
  const grid = add(section("Diagnostics", "Against steps. What stayed at zero is left out."), "div", "", { class: "charts" });
  diagnostics.map(() => add(grid, "div")).forEach((box, i) => chart(box, diagnostics[i], linesOf(diagnostics[i]), 150, false));
}

const forShell = (word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const commands = runs.filter((run) => run.command).map((run) => run.command.words.map(forShell).join(" "));
if (commands.length) {
  add(section("To repeat it", "From the folder where it was started. Only a budget in --steps repeats exactly."), "pre", commands.join("\n"));
}

for (const [title, provenance] of [["Provenance", true], ["Settings", false]]) {
  const rows = keys
    .filter((key) => key.startsWith("run.") === provenance)
    .map((key) => [key.replace(/^run\.(notes\.)?/, ""), ...runs.map((run) => valueOf(run, key))]);
  table(section(title), ["", ...runs.map((run) => run.name)], rows).forEach((row, i) =>
    row.classList.toggle("differs", new Set(rows[i].slice(1)).size > 1),
  );
}
