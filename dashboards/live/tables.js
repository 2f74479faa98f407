// The tables of points, and of the rounds of B*.

const ROWS_PER_PAGE = 100;

/** A heading or a cell is its content, or an element that is made already. */
function fillTable(id, headings, rows) {
  const head = element("thead", element("tr", ...headings.map((heading) => (heading.tagName ? heading : element("th", ...breakable(heading))))));
  const body = element("tbody", ...rows.map((cells) => element("tr", ...cells.map((cell) => (cell.tagName === "TD" ? cell : element("td", cell))))));
  byId(id).replaceChildren(head, body);
  fitTable(byId(id));
}

/** Values wrap only if the table would otherwise overflow. */
function fitTable(table) {
  table.classList.remove("tight");
  table.classList.toggle("tight", table.offsetWidth > table.parentElement.clientWidth);
}

function valueText(value) {
  if (!value) return "–";
  if (value.conditional) return `${valueText({ ...value, conditional: false })}\u00a0‡`;
  if (value.underFloor) return `${tabular(value.rmse)} (too\u00a0low)\u00a0!!`;
  if (value.few) return `${value.rmse > 0 ? tabular(value.rmse) : "none seen"} (<\u00a0${rounded(value.high, 2)})\u00a0!`;
  const percent = (50 * (value.high - value.low)) / value.rmse;
  if (value.high > 0) return `${tabular(value.rmse)} ±\u00a0${percent < 0.1 ? rounded(percent, 1) : percent.toFixed(1)}%`;
  return tabular(value.rmse);
}

/** An estimator's value over the floor's, if there are both. No floor holds for one that leaves out failed trials. */
function overFloor(value, floor) {
  if (!(value?.rmse > 0 && floor?.rmse > 0) || value.conditional) return undefined;
  return { ...value, rmse: value.rmse / floor.rmse, low: value.low / floor.rmse, high: value.high / floor.rmse };
}

/** The share of a point's trials, or what it waits for once those are done. */
function progressOf(point, trialsLeft) {
  if (point.trials >= point.wanted) return "bounds to come";
  const bar = element("progress");
  bar.value = point.trials / (trialsLeft ? point.trials + trialsLeft : point.wanted);
  bar.setAttribute("aria-label", `Progress of point ${point.point}`);
  return bar;
}

/** What the table of points says of each, before its progress. An estimator without an RMSE has no column. */
function pointColumns(study, points, parameter) {
  if (study.parameters.length === 0) return [{ title: "Scenario", text: (point) => study.places[point.point] }];
  const ofValues = (title, text) => ({ title, text: (point) => text(point.values[parameter], point) });
  const marked = (text, sign, provisional) => (provisional && text !== "–" ? cellOf("provisional", `${sign}\u00a0${text}`) : text);
  return [
    ...study.axes.map(({ title }, i) => ({ title, text: (point) => rounded(study.coordinates[point.point][i], 6) })),
    ...study.bounds.filter((bound) => !bound.minor).map(({ key, title }) => ofValues(title, (values, point) => marked(valueText(values[key]), "≥", key === "floor" && point.provisional))),
    ...study.estimators.filter(({ key }) => points.some((point) => point.values[parameter][key])).flatMap(({ key, title }) => [
      ofValues(title, (values) => valueText(values[key])),
      ofValues("Over floor", (values, point) => marked(overFloor(values[key], values.floor)?.rmse.toPrecision(3) ?? "–", "≤", point.provisional)),
    ]),
    ofValues("Floor from", (values) => values.floor?.source ?? "–"),
  ];
}

function fillPoints({ study, points, progress }, parameter, page) {
  const running = progress.run.state === "running" && progress.run.nodes.length > 0;
  const columns = pointColumns(study, points, parameter);
  const pace = (point) => [
    progress.trialsPerSecond[point] ? compact(progress.trialsPerSecond[point]) : "–",
    progress.secondsLeft[point] ? duration(progress.secondsLeft[point]) : "–",
  ];
  const rows = points.slice(page * ROWS_PER_PAGE, (page + 1) * ROWS_PER_PAGE).map((point) => [
    String(point.point),
    ...columns.map(({ text }) => text(point)),
    grouped(point.trials),
    running && point.status === "partial" ? progressOf(point, progress.trialsLeft[point.point]) : point.statusInWords,
    ...(running ? pace(point.point) : []),
  ]);
  const headings = ["Point", ...columns.map(({ title }) => title), "Trials", "Progress"];
  fillTable("points", running ? [...headings, "Trials/s", "Left"] : headings, rows);

  const pages = Math.ceil(points.length / ROWS_PER_PAGE);
  byId("pager").hidden = pages < 2;
  byId("previous").disabled = page === 0;
  byId("next").disabled = page === pages - 1;
  setText("page", `${page + 1} of ${pages}`);
}

function fillRounds(points, placeOf) {
  const solving = points.filter((point) => point.supremum);
  const gapText = ({ gap, exhaustive }) => (gap === null ? "not known yet" : `${rounded(gap, 2)}${exhaustive ? "" : " for the h tried"}`);
  byId("rounds-box").hidden = solving.length === 0;
  fillTable(
    "rounds",
    ["B* of point", "Round", "Gap"],
    solving.map(({ point, supremum }) => [placeOf(point) || String(point), String(supremum.round), gapText(supremum)]),
  );
}
