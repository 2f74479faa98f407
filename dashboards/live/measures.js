// The measures: a chart of one of them, and the tables, whose cells come as text.

function introduceMeasures({ quantities, layout, tables }) {
  setOptions("quantity", quantities.map(({ label }) => label), 0);
  setOptions("measure-slice", layout.slices.map(({ title }) => title), 0);
  byId("measure-slice-label").hidden = layout.slices.length < 2;
  byId("measure-tables").replaceChildren(
    ...tables.map(({ title }, i) => {
      const table = element("table");
      table.id = `measure-table-${i}`;
      const region = Object.assign(element("div", table), { className: "scroll", tabIndex: 0, role: "region", ariaLabel: title });
      return element("div", element("h3", title), region);
    }),
  );
}

/** The tables hold the points of one page. */
function renderMeasures({ study, points }, page) {
  byId("measures-card").hidden = !points.some((point) => point.measures);
  if (byId("measures-card").hidden) return;
  const listed = points.slice(page * ROWS_PER_PAGE, (page + 1) * ROWS_PER_PAGE).filter((point) => point.measures);
  study.measures.tables.forEach(({ headings }, i) => {
    const rows = listed.flatMap((point) => point.measures.rows[i]);
    const table = byId(`measure-table-${i}`);
    table.parentElement.parentElement.hidden = rows.length === 0;
    fillTable(table.id, headings, rows);
    const firstValue = headings.indexOf("method") + 1;
    for (const row of table.tBodies[0].rows) {
      [...row.cells].slice(firstValue).forEach((cell) => cell.classList.toggle("leads", cell.textContent.startsWith("*")));
    }
  });
  const paged = points.length > ROWS_PER_PAGE ? ["The tables hold the points that are listed under Points."] : [];
  setItems("measures-note", [...new Set(listed.flatMap((point) => point.measures.notes)), ...paged]);
  chartMeasure(study.measures, points);
}

function chartMeasure({ quantities, layout, methods }, points) {
  const quantity = chosen("quantity");
  const slice = layout.slices[chosen("measure-slice")];
  const series = methods
    .map((title, column) => ({
      title,
      isBest: column === methods.length - 1,
      ...(column === methods.length - 1 ? { colour: "green" } : estimatorLook(column)),
      marks: slice.points.map((point) => points[point].measures?.marks[quantity]?.[column] ?? null),
    }))
    .filter(({ marks }) => marks.some(Boolean));
  byId("measure-legend").replaceChildren(...series.map((each) => element("span", swatchOf(each), each.title)));
  byId("measure-chart").hidden = series.length === 0;
  if (series.length) drawMeasure(quantities[quantity].title, layout, slice.places, series);
}

/** Curves along a sweep, or marks side by side for each scenario. A hollow mark leaves some trials out. */
function drawMeasure(title, { names, axisTitle, logarithmic }, places, series) {
  const sideBySide = names.length > 0;
  const xs = logarithmic ? places.map(Math.log10) : places;
  const ends = series.flatMap(({ marks }) => marks.filter(Boolean).flatMap((mark) => (mark.conditional ? [mark.value] : [mark.low, mark.high])));
  const [least, most] = [ends.reduce((a, b) => Math.min(a, b), 0), ends.reduce((a, b) => Math.max(a, b), 0)];
  const yPad = 0.05 * (most - least || 1);
  const xPad = sideBySide ? 0.5 : 0.03 * (xs.at(-1) - xs[0]);
  const paint = (plot) =>
    series.forEach((each, column) => {
      const shift = sideBySide ? dodge(column, series.length) : 0;
      const marks = each.marks.flatMap((mark, i) => (mark ? [{ ...mark, x: xs[i] + shift }] : []));
      const stroke = colour(each.colour);
      if (!sideBySide) strokePath(plot, marks.map(({ x, value }) => [x, value]), each.isBest ? `${stroke}66` : stroke, each.isBest ? 9 : 1.75, []);
      marks.forEach(({ x, value, low, high, conditional }) => {
        strokePath(plot, [[x, low], [x, high]], stroke, 1.5, []);
        if (sideBySide || !each.isBest) paintMark(plot, x, value, { shape: each.shape, stroke, hollow: conditional });
      });
    });
  const stride = Math.ceil((names.length * 70) / byId("measure-chart").clientWidth);
  const room = Math.floor((byId("measure-chart").clientWidth * stride) / names.length / 8);
  const clipped = (name) => (name.length > room ? `${name.slice(0, room - 1)}…` : name);
  const named = { splits: () => xs, values: (plot, ticks) => ticks.map((tick) => (tick % stride ? "" : clipped(names[tick]))) };
  const options = () => ({
    series: [{}, { points: { show: false }, width: 0 }],
    scales: { x: { time: false, range: [xs[0] - xPad, xs.at(-1) + xPad] }, y: { range: [least - yPad, most + yPad] } },
    axes: [logarithmic ? logAxis(axisTitle, { size: 34 }) : axis(axisTitle, { size: 34, ...(sideBySide ? named : stepsFor(xs)) }), axis(title, { size: 58 })],
  });
  draw("measure-chart", [title, xs, series], options, [xs, xs.map(() => 0)], paint);
}
