// What the engine is doing: its queue, tasks and actors, where its time goes, and its events.

const TROUBLES = ["lost", "stalled", "retry", "failure"];

const cellOf = (className, ...content) => Object.assign(element("td", ...content), { className });
const wordsCell = (text) => cellOf("text", text);
const numberCell = (text) => cellOf("number", text);
const briefDuration = (seconds) => (seconds < 10 ? `${seconds.toFixed(1)} s` : duration(seconds));
const workersOf = (status, count = "workers") => status.nodes.reduce((sum, node) => sum + node[count], 0);

function renderOperations({ run: status, queue }) {
  const { tasks, actors, aggregators, supremumActors } = status.operations;
  const shown = (listed, all) => (listed < all ? `, the first ${listed} of ${grouped(all)}` : "");
  setText("queue", `In the supervisor’s queue: ${queue}.`);
  setText("tasks-title", `Workers’ tasks${shown(tasks.length, workersOf(status, "busy"))}`);
  fillTable(
    "tasks",
    ["Machine", "Point", "For", "Task", numberHeading("Time")],
    tasks.map((each) => [
      each.node,
      String(each.point),
      element("td", ...breakable(each.work)),
      each.attempt > 1 ? `${each.task}, attempt ${each.attempt}` : each.task,
      numberCell(briefDuration(each.seconds)),
    ]),
  );
  setText("actors-title", `Actors${shown(actors.length, aggregators + supremumActors)}`);
  fillTable("actors", ["Actor", "Point", "State"], actors.map((each) => [each.kind, String(each.point), each.state]));
  fillTable(
    "nodes",
    ["Machine", "Busy workers", "Trials/s", "Trials", "Tasks"],
    status.nodes.map((node) => [node.name, `${node.busy} of ${node.workers}`, compact(node.trialsPerSecond), grouped(node.trials), grouped(node.tasks)]),
  );
}

function numberHeading(text) {
  return Object.assign(element("th", text), { className: "number" });
}

function renderCosts({ run: { cost }, costs, throughput }) {
  byId("time-card").hidden = costs.length === 0;
  if (costs.length === 0) return;
  fillTable(
    "costs",
    ["Work", "Kind", numberHeading("Time"), numberHeading("Share"), ""],
    costs.map(({ kind, name, coreSeconds }) => {
      const share = coreSeconds / cost.coreSeconds;
      const bar = Object.assign(element("progress"), { value: share, ariaHidden: true });
      return [element("td", ...breakable(name)), kind, numberCell(briefDuration(coreSeconds)), numberCell(`${Math.round(100 * share)}%`), bar];
    }),
  );
  byId("throughput-box").hidden = throughput.length < 2;
  if (throughput.length > 1) drawThroughput(throughput);
}

function drawThroughput(stretches) {
  const span = stretches.at(-1).seconds;
  const [unit, size] = [["days", 86400], ["hours", 3600], ["minutes", 60]].find(([, size]) => span > 3 * size) ?? ["seconds", 1];
  const curves = [
    { title: "Trials a second", key: "trialsPerSecond", colour: "blue" },
    { title: "Busy workers", key: "busyWorkers", colour: "vermilion", dash: [5, 4] },
  ].filter(({ key }) => key === "busyWorkers" || stretches.some((each) => each[key] > 0));
  byId("throughput-legend").replaceChildren(...curves.map((curve) => element("span", swatchOf(curve), curve.title)));
  const fromZero = (plot, least, most) => [0, 1.1 * (most || 1)];
  const options = () => ({
    series: [{}, ...curves.map(({ key, dash, ...curve }) => ({ scale: key, stroke: colour(curve.colour), width: 1.75, dash, points: { show: false } }))],
    scales: { x: { time: false }, ...Object.fromEntries(curves.map(({ key }) => [key, { range: fromZero }])) },
    axes: [
      axis(`Time since this start (${unit})`, { size: 34 }),
      ...curves.map(({ key, title }, i) => axis(title, { scale: key, size: 46, values: (plot, ticks) => ticks.map(compact), ...(i ? { side: 1, size: 36, grid: { show: false } } : {}) })),
    ],
  });
  const data = [stretches.map((each) => each.seconds / size), ...curves.map(({ key }) => stretches.map((each) => each[key]))];
  draw("throughput-chart", [unit, curves.length], options, data);
}

function renderEvents({ events, eventCounts }) {
  const total = Object.values(eventCounts).reduce((sum, count) => sum + count, 0);
  byId("events-card").hidden = total === 0;
  // An untouched table keeps the reader's selection.
  const key = JSON.stringify([total, events.at(-1)]);
  if (byId("events").dataset.key === key) return;
  byId("events").dataset.key = key;
  setText("events-note", `The newest first${events.length < total ? `; ${grouped(events.length)} of ${grouped(total)} are kept` : ""}.`);
  const when = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "medium" });
  fillTable(
    "events",
    ["Time", "Kind", "What happened"],
    [...events].reverse().map(({ time, kind, text }) => [when.format(new Date(time)), cellOf(TROUBLES.includes(kind) ? "trouble" : "", kind), wordsCell(text)]),
  );
}
