// The notes under the chart of the RMSE. Each is given only if it applies to what the chart shows.

/**
 * The points and columns are those that are drawn, and the styles those of the series that are shown.
 * Without a parameter, the columns are all parameters of one point.
 */
function rmseNotes({ study, points, columns, styles, parameter }) {
  const isShown = (key) => styles.some((style) => style.key === key);
  const values = columns.flatMap((column) => styles.map((style) => column[style.key]).filter(Boolean));
  const sources = new Set(values.map((value) => value.source));
  const matters = (key) => isShown(key) || sources.has(key);
  const notes = [];
  const provisional = points.filter((point) => point.provisional).length;
  if (provisional && isShown("floor") && columns.some((column) => column.floor)) {
    const where = provisional < points.length ? ` at ${counted(provisional, "point")}` : "";
    notes.push(`The floor is provisional${where}, and drawn as hollow marks: bounds that are still to come may raise it. Do not quote it yet.`);
  }
  if (values.some((value) => value.low > 0)) notes.push(`${parameter ? "Bands" : "Bars"} are 95% intervals.`);
  if (values.some((value) => value.few)) {
    const rare = study.sampling !== "targeted" && values.some((value) => value.rare);
    notes.push(`Hollow marks, and ! in the table, rest on too few trials to trust. ${rare ? "Large errors are rare there, so use sampling = targeted." : "They need more trials."}`);
  }
  if (values.some((value) => value.underFloor)) {
    notes.push("Hollow marks under the floor, and !! in the table, are too low: the trials have missed rare errors, or the estimator has seen the truth.");
  }
  if (values.some((value) => value.conditional)) notes.push("Hollow marks, and ‡ in the table, leave out failed trials, so no floor holds for them.");
  if (isShown("covering")) notes.push("Only the determinant of B* is a proven floor.");
  const statistical = study.bounds.filter((bound) => bound.statistical).map((bound) => bound.key);
  if (statistical.some(matters)) notes.push(study.floorNote);
  const slack = isShown("floor") ? points.flatMap((point) => point.slack).filter((each) => !parameter || each.parameter === parameter) : [];
  notes.push(...slackNotes(slack.map(({ ratio }) => ratio)));

  const hasGaps = (key) => columns.some((column) => !column[key]);
  const isMissed = (key) => !study.bounds.find((bound) => bound.key === key).minor || isShown(key) || hasGaps("floor");
  const byBound = (field) => Object.entries(Object.assign({}, ...points.map((point) => point[field])));
  notes.push(...byBound("leftOut").filter(([key]) => isMissed(key)).map(([key, reason]) => `Left out: ${key} ${reason}.`));
  // A statistical floor that fell short, or was not tried, leaves the floor loose wherever it comes from.
  const leavesSlack = (key) => slack.length > 0 || (isShown("floor") && points.some((point) => point.notes[key] && !point.values[0][key]));
  const cutShort = byBound("notes").filter(([key]) => (statistical.includes(key) ? leavesSlack(key) : matters(key)));
  return [...notes, ...cutShort.map(([key, note]) => `${parameter ? "At some points" : "Note"}: ${key} ${note}.`)];
}

/** How loose the budget left the floor. A ratio is null where that cannot be told. */
function slackNotes(ratios) {
  const known = ratios.filter((ratio) => ratio !== null);
  return [
    ...(known.length ? [`Where it is loose, the least RMSE is estimated at up to ${rounded(known.reduce((a, b) => Math.max(a, b)), 4)} times the floor.`] : []),
    ...(known.length < ratios.length ? ["In places, too few errors were seen to tell how tight the floor is."] : []),
  ];
}
