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
  byId("view-label").hidden = study.estimators.length === 0;
  setOptions("parameter", study.parameters, firstChange);
  setOptions("across", study.parameters, firstChange);
  setOptions("up", study.parameters, firstChange > 2 ? firstChange + 1 : 0);
  setOptions("point", study.coordinates.map((_, point) => placeOf(point) || "the only one"), study.coordinates.length >> 1);

  view.styles = seriesStyles(study);
  byId("legend").replaceChildren(...view.styles.map(legendButton));
}

function legendButton(style) {
  const swatch = element("i");
  swatch.style.color = `var(--${style.colour})`;
  swatch.style.borderTopStyle = style.dash ? (style.dash[0] > 2 ? "dashed" : "dotted") : "solid";
  style.readout = element("b");
  style.button = element("button", swatch, style.title, style.readout);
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
  renderProgress(run.progress.run);
  renderMeasures(run, view.page);
  fillPoints(run, parameter, view.page);
  if (!hasModel()) return;
  renderRmse(parameter);
  fillRounds(run.points, placeOf);
  renderShifts(parameter);
  const name = run.study.parameters[parameter];
  setText("points-note", `RMSE of ${name} in ${unitOf(name)}; ± is the half-width of the 95% interval. ${run.study.floorNote}`.trim());
}

function renderState() {
  if (!run.progress && view.reachable) return;
  const reported = run.progress?.run.state ?? "running";
  const state = reported === "running" && !view.reachable ? "unreachable" : reported;
  const [label, notice] = {
    running: [recorded ? "Was still running" : "Running", recorded ? "This report was made while the run was going, so its results are partial." : ""],
    finished: ["Finished", ""],
    interrupted: ["Interrupted", `The run was interrupted, so these results are partial. Repeat its command to resume it${recorded ? "" : "; this page will follow"}.`],
    failed: ["Failed", "Part of the run failed, so its results are partial."],
    unreachable: ["Out of reach", "The run does not answer: it was stopped, or the connection is down. These are its last known numbers. Trying again."],
  }[state];
  byId("state").dataset.state = state;
  setText("state", label);
  setText("notice", notice);
  byId("notice").hidden = !notice;
}

function renderProgress(status) {
  const going = status.state === "running" && view.reachable;
  byId("progress").value = status.fractionDone;
  setText("percent", `${Math.floor(100 * status.fractionDone)}%`);
  setText("points-done", `${grouped(status.pointsDone)} of ${counted(status.pointsTotal, "point")} complete`);
  setText("trials", grouped(status.trialsDone));
  setText("trials-total", `of ${grouped(status.trialsTotal)}`);
  setText("rate", going ? compact(status.trialsPerSecond) : "–");
  setText("left", going && status.secondsLeft !== null ? duration(status.secondsLeft) : "–");
  setText("elapsed", `${duration(status.secondsElapsed)} so far`);
  setText("workers", going ? grouped(status.nodes.reduce((sum, node) => sum + node.workers, 0)) : "–");
  setText("retries", `${counted(status.retries, "retry", "retries")}, ${counted(status.failures.length, "failure")}`);
  setText("extent", run.progress.extent);
  setText("measures-extent", run.progress.extent);
  setText("warnings", status.warnings.join(" "));
  byId("warnings").hidden = status.warnings.length === 0;
  byId("failures-card").hidden = status.failures.length === 0;
  if (byId("failures").childElementCount !== status.failures.length) {
    byId("failures").replaceChildren(...status.failures.map((failure) => element("li", failure)));
  }
  byId("nodes-card").hidden = !going;
  fillNodes(status.nodes);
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
    style.button.hidden = !style.measured && !view.columns.some((column) => column[style.key]);
    style.button.setAttribute("aria-pressed", style.shown);
  }
  setText("rmse-title", swept ? `Error in ${name}, and its floors` : "Error in each parameter, and its floors");
  drawRmse({
    xs: swept ? slice.map((point) => study.coordinates[point][0]) : study.parameters.map((_, i) => i),
    xKey: study.axes[0]?.key,
    xTitle: swept ? study.axes[0].title : "Parameter",
    xNames: swept ? null : study.parameters,
    yTitle: ratios ? `${quantity} over the floor` : `${quantity} (${swept ? unitOf(name) : "counts a sample, or samples"})`,
    columns: view.columns,
    styles: view.styles.filter((style) => style.shown && !style.button.hidden),
    onHover: showReadouts,
  });
  showReadouts(view.hovered);

  const notes = study.estimators.length ? [`${swept ? "Bands" : "Bars"} are 95% intervals.`] : [];
  if (view.columns.some((column) => Object.values(column).some((value) => value.few))) {
    const advice = study.sampling !== "targeted" ? "use sampling = targeted" : "run more trials";
    notes.push(`Hollow marks, and ! in the table, rest on too few errors to trust: ${advice}.`);
  }
  if (view.columns.some((column) => Object.values(column).some((value) => value.underFloor))) {
    notes.push("Hollow marks under the floor, and !! in the table, are too low: the trials have missed rare errors, or the estimator has seen the truth.");
  }
  if (view.columns.some((column) => Object.values(column).some((value) => value.conditional))) {
    notes.push("Hollow marks, and ‡ in the table, leave out failed trials, so no floor holds for them.");
  }
  if (view.columns.some((column) => column.covering)) notes.push("Only the determinant of B* is a proven floor.");
  if (study.floorNote) notes.push(study.floorNote, ...slackNotes(slice, swept ? name : null));
  const leftOut = Object.assign({}, ...slice.map((point) => points[point].leftOut));
  notes.push(...Object.entries(leftOut).map(([bound, reason]) => `Left out: ${bound} ${reason}.`));
  const cutShort = Object.assign({}, ...slice.map((point) => points[point].notes));
  notes.push(...Object.entries(cutShort).map(([bound, note]) => `${swept ? "At some points" : "Note"}: ${bound} ${note}.`));
  setText("rmse-note", notes.join(" "));
}

/** How loose the budget left the floor of one parameter, or of all. */
function slackNotes(slice, parameter) {
  const ratios = slice.flatMap((point) => run.points[point].slack).filter((each) => !parameter || each.parameter === parameter).map(({ ratio }) => ratio);
  const known = ratios.filter((ratio) => ratio !== null);
  return [
    ...(known.length ? [`Where it is loose, the least RMSE is estimated at up to ${rounded(known.reduce((a, b) => Math.max(a, b)), 4)} times the floor.`] : []),
    ...(known.length < ratios.length ? ["In places, too few errors were seen to tell how tight the floor is."] : []),
  ];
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
    silence = setTimeout(lose, 6000);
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
  document.body.classList.add("recorded");
  recorded.forEach(([name, data]) => handlers[name](data));
} else {
  listen();
}
