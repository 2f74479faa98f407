// Keeps the run's state, fed by live or recorded events, and shows it.

const run = { study: null, points: [], shifts: [], progress: null };
const view = { styles: [], slices: [], columns: [], hovered: null, page: 0, reachable: true };
const recorded = JSON.parse(byId("recorded").textContent);

const handlers = {
  study(study) {
    // After a reconnection to the same study, the reader's choices stay.
    const same = run.study?.definition === study.definition;
    Object.assign(run, { study, points: [], shifts: [], progress: null });
    setText("command", study.command);
    if (!same) introduce(study);
  },
  point(point) {
    // The keys are users' labels, so none may find a built-in member such as "constructor".
    point.values.forEach((byMethod) => Object.setPrototypeOf(byMethod, null));
    run.points[point.point] = point;
  },
  shifts(shifts) {
    run.shifts[shifts.point] = shifts;
  },
  progress(progress) {
    run.progress = progress;
    view.reachable = true;
    render();
  },
};

function placeOf(point, from = 0) {
  return run.study.axes.map((axis, i) => `${axis.key} ${rounded(run.study.coordinates[point][i], 6)}`).slice(from).join(", ");
}

const hasModel = () => run.study.parameters.length > 0;

function introduce(study) {
  document.title = `${study.name} · changebound`;
  setText("name", study.name);
  setText("caption", study.caption);
  setText("definition", study.definition);
  setText("footer", `changebound ${study.version}. The bound is that of Bacharach, El Korso, Renaux and Tourneret (ICASSP 2017), corrected.`);

  view.page = 0;
  document.body.classList.toggle("scenarios", !hasModel());
  introduceMeasures(study.measures);
  if (hasModel()) introduceModel(study);
}

function introduceModel(study) {
  const slices = new Map();
  study.coordinates.forEach((_, point) => {
    const place = placeOf(point, 1);
    if (!slices.has(place)) slices.set(place, []);
    slices.get(place).push(point);
  });
  view.slices = [...slices.values()].map((points) => points.sort((a, b) => study.coordinates[a][0] - study.coordinates[b][0]));
  const firstChange = study.parameters.indexOf("t1");
  setOptions("slice", [...slices.keys()], 0);
  byId("slice-label").hidden = slices.size < 2;
  byId("inside-card").hidden = !study.bounds.some(({ key }) => ["covering", "single"].includes(key));
  byId("view-label").hidden = study.estimators.length === 0;
  setOptions("parameter", study.parameters, firstChange);
  setOptions("across", study.parameters, firstChange);
  setOptions("up", study.parameters, firstChange > 2 ? firstChange + 1 : 0);
  setOptions("point", study.coordinates.map((_, point) => placeOf(point) || "the only one"), study.coordinates.length >> 1);

  view.styles = seriesStyles(study);
  byId("legend").replaceChildren(...view.styles.map(legendButton));
}

function legendButton(style) {
  style.readout = element("b");
  style.button = element("button", swatchOf(style), style.title, style.readout);
  style.button.addEventListener("click", () => {
    style.shown = !style.shown;
    render();
  });
  return style.button;
}

function render() {
  renderState();
  if (!run.progress) return;
  const parameter = chosen("parameter");
  renderProgress(run.progress);
  renderOperations(run.progress);
  renderCosts(run.progress);
  renderEvents(run.progress.run);
  renderMeasures(run, view.page);
  fillPoints(run, parameter, view.page);
  if (!hasModel()) return;
  renderRmse(parameter);
  fillRounds(run.points, placeOf);
  renderShifts(parameter);
  const name = run.study.parameters[parameter];
  const statistical = run.study.bounds.some((bound) => bound.statistical && run.points.some((point) => point.values[parameter].floor?.source === bound.key));
  const notes = [
    `RMSE of ${name} in ${unitOf(name)}${run.study.estimators.length ? "; ± is the half-width of the 95% interval" : ""}.`,
    ...(run.progress.run.pointsProvisional ? ["A floor with ≥ is provisional: it can still rise, and a ratio with ≤ can still fall."] : []),
    ...(statistical ? [run.study.floorNote] : []),
  ];
  setText("points-note", notes.join(" "));
}

function renderState() {
  if (!run.progress && view.reachable) return;
  const reported = run.progress?.run.state ?? "running";
  const join = run.progress?.run.joinCommand;
  const lacksWorkers = !recorded && join && workersOf(run.progress.run) === 0;
  const going = view.reachable ? (lacksWorkers ? "waiting" : "running") : "unreachable";
  const state = reported === "running" ? going : reported;
  const [label, notice] = {
    running: [recorded ? "Was still running" : "Running", recorded ? "This report was made while the run was going, so its results are partial." : ""],
    waiting: ["No workers", "Nobody is working: the run has no workers, and waits for some. To lend it a machine’s cores, run this there."],
    finished: ["Finished", ""],
    interrupted: ["Interrupted", `The run was interrupted, so these results are partial. Repeat its command to resume it${recorded ? "" : "; this page will follow"}.`],
    failed: ["Failed", "Part of the run failed, so its results are partial."],
    unreachable: ["Out of reach", "The run does not answer: it was stopped, or the connection is down. These are its last known numbers. Trying again."],
  }[state];
  byId("state").dataset.state = state;
  setText("state", label);
  setText("notice", notice);
  byId("notice-box").hidden = !notice;
  setText("join", join ?? "");
  byId("join").hidden = state !== "waiting";
  document.body.classList.toggle("at-rest", Boolean(recorded) || !["running", "waiting"].includes(state));
}

function renderProgress({ run: status, timeLeft }) {
  byId("progress").value = status.workDone;
  setText("percent", `${Math.floor(100 * status.workDone)}%`);
  setText("points-done", `${grouped(status.pointsDone)} of ${counted(status.pointsTotal, "point")} complete`);
  setText("trials", grouped(status.trialsDone));
  setText("trials-total", `of ${run.study.hasPrecision && status.state !== "finished" ? "at most " : ""}${grouped(status.trialsTotal)}`);
  setText("rate", compact(status.trialsPerSecond));
  setText("left", timeLeft ?? "–");
  setText("elapsed", `${duration(status.secondsElapsed)} so far`);
  setText("workers", grouped(workersOf(status)));
  setText("retries", `${counted(status.retries, "retry", "retries")}, ${counted(status.failures.length, "failure")}`);
  setText("extent", run.progress.extent);
  setText("measures-extent", run.progress.extent);
  setText("warnings", status.warnings.join(" "));
  byId("warnings").hidden = status.warnings.length === 0;
  byId("failures-card").hidden = status.failures.length === 0;
  setItems("failures", status.failures);
  byId("trials-box").hidden = status.trialsTotal === 0;
  byId("rate-box").hidden = status.trialsDone === status.trialsTotal;
  const { seconds, coreSeconds, complete } = status.cost;
  byId("cost-box").hidden = seconds === 0;
  setText("duration", `${complete ? "" : "≥ "}${duration(seconds)}`);
  setText("core-hours", `${plain(coreSeconds / 3600)} core-hours${complete ? "" : ", since times were kept"}`);
}

function renderRmse(parameter) {
  const { study, points } = run;
  const name = study.parameters[parameter];
  const slice = view.slices[chosen("slice")];
  const swept = points.length > 1;
  view.columns = swept ? slice.map((point) => points[point].values[parameter]) : points[0].values;
  const ratios = chosen("view") === 1;
  if (ratios) {
    const keys = ["floor", ...study.estimators.map(({ key }) => key)];
    const divided = (column) => keys.map((key) => [key, overFloor(column[key], column.floor)]).filter(([, value]) => value);
    view.columns = view.columns.map((column) => Object.setPrototypeOf(Object.fromEntries(divided(column)), null));
  }
  const quantity = swept ? `RMSE of ${name}` : "RMSE";
  for (const style of view.styles) {
    style.button.hidden = !view.columns.some((column) => column[style.key]);
    style.button.setAttribute("aria-pressed", style.shown);
  }
  setText("rmse-title", swept ? `Error in ${name}, and its floors` : "Error in each parameter, and its floors");
  const styles = view.styles.filter((style) => style.shown && !style.button.hidden);
  drawRmse({
    xs: swept ? slice.map((point) => study.coordinates[point][0]) : study.parameters.map((_, i) => i),
    xKey: study.axes[0]?.key,
    xTitle: swept ? study.axes[0].title : "Parameter",
    xNames: swept ? null : study.parameters,
    yTitle: ratios ? `${quantity} over the floor` : `${quantity} (${swept ? unitOf(name) : "counts a sample, or samples"})`,
    columns: view.columns,
    provisional: view.columns.map((_, i) => points[swept ? slice[i] : 0].provisional),
    styles,
    onHover: showReadouts,
  });
  showReadouts(view.hovered);
  setItems("rmse-note", rmseNotes({ study, points: slice.map((point) => points[point]), columns: view.columns, styles, parameter: swept ? name : null }));
}

function showReadouts(index) {
  view.hovered = index;
  for (const style of view.styles) {
    const value = style.shown && view.columns[index]?.[style.key];
    style.readout.textContent = value ? rounded(value.rmse) : "";
  }
}

function renderShifts(parameter) {
  const point = chosen("point");
  const found = run.shifts[point];
  const { parameters } = run.study;
  byId("shifts").hidden = !found;
  byId("no-shifts").hidden = Boolean(found);
  if (!found) {
    const expected = run.points[point].status === "partial";
    setText("no-shifts", expected ? "R(h) is shown once this point’s bounds are finished." : "The study does not compute R(h) for this point.");
    return;
  }
  const profile = found.profiles[parameter];
  drawProfile(profile, parameters[parameter]);
  const others = parameters.length > 3 ? ", with the other shifts at their best" : "";
  setText("profile-note", `Largest at h = ${profile.h[profile.mse.indexOf(Math.max(...profile.mse))]}${others}. That peak is the “single” floor.`);

  const { covering } = found;
  const [across, up] = [chosen("across"), chosen("up")];
  const obstacle =
    (!covering && "B* was not computed for this point.") ||
    (across === up && "Choose two different parameters.") ||
    (!(covering.matrix[across][across] > 0 && covering.matrix[up][up] > 0) && "Here the bound is too small to draw.");
  if (obstacle) {
    clear("ellipse-chart");
    setText("ellipse-note", obstacle);
    return;
  }
  drawEllipses(found, parameters, across, up);
  const proof = covering.exhaustive ? `Checked against all ${grouped(covering.vectors)}; duality gap ${rounded(covering.gap, 2)}.` : "H was searched, so there is no certificate.";
  const rounds = found.rounds ? `Found in ${counted(found.rounds, "round")}. ` : "";
  setText("ellipse-note", `Dashed: B*. Thin: ${found.ellipses.length} of the R(h). ${rounds}${proof}`);
}

function listen() {
  // A browser holds only six connections to a host, so a tab that is out of sight gives its own up.
  if (document.hidden) {
    document.addEventListener("visibilitychange", listen, { once: true });
    return;
  }
  const source = new EventSource("api/events");
  for (const [name, handler] of Object.entries(handlers)) {
    source.addEventListener(name, (event) => handler(JSON.parse(event.data)));
  }
  // A frozen process keeps its connection open, so silence counts as out of reach too.
  let silence;
  const lose = () => {
    view.reachable = false;
    render();
  };
  source.addEventListener("progress", () => {
    clearTimeout(silence);
    silence = setTimeout(lose, 8000);
  });
  const close = () => {
    source.close();
    clearTimeout(silence);
    document.removeEventListener("visibilitychange", pause);
  };
  const pause = () => {
    close();
    listen();
  };
  document.addEventListener("visibilitychange", pause);
  source.addEventListener("error", () => {
    close();
    lose();
    if (run.progress?.run.state !== "finished") setTimeout(listen, 1500);
  });
}

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  setText("theme", dark ? "Light" : "Dark");
  if (run.progress) render();
}

function turnPage(step) {
  view.page += step;
  render();
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
setTheme(prefersDark.matches);
prefersDark.addEventListener("change", () => setTheme(prefersDark.matches));
byId("theme").addEventListener("click", () => setTheme(document.documentElement.dataset.theme !== "dark"));
byId("previous").addEventListener("click", () => turnPage(-1));
byId("next").addEventListener("click", () => turnPage(1));
document.querySelectorAll("select").forEach((select) => select.addEventListener("change", render));
addEventListener("resize", render);

if (recorded) {
  recorded.forEach(([name, data]) => handlers[name](data));
} else {
  listen();
}
