// The line charts. Logarithms are taken here, since errors fall far below the range of uPlot's own log scale.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const logOrGap = (value) => (value > 0 ? Math.log10(value) : null);
const plots = new Map();
const ESTIMATOR_COLOURS = ["vermilion", "blue", "purple", "orange", "sky"];
// Each shape's corners, as their number and the angle of the first.
const SHAPES = { "●": [24, 0], "■": [4, 0.25], "▲": [3, -0.5], "◆": [4, 0], "▼": [3, 0.5] };
// The share of the room for one place on an axis that its marks are spread over.
const MARK_SPREAD = 0.7;
const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

/** The colours come round again with another shape. */
const estimatorLook = (i) => ({
  colour: ESTIMATOR_COLOURS[i % ESTIMATOR_COLOURS.length],
  shape: Object.keys(SHAPES)[Math.floor(i / ESTIMATOR_COLOURS.length) % Object.keys(SHAPES).length],
});

/** A series' sample for a legend: its mark if it has one, or else its line. */
function swatchOf({ colour, shape, dash }) {
  const swatch = shape ? Object.assign(element("s", shape), { ariaHidden: true }) : element("i");
  swatch.style.color = `var(--${colour})`;
  swatch.style.borderTopStyle = dash ? (dash[0] > 2 ? "dashed" : "dotted") : "";
  return swatch;
}

/** Shows data in a chart, which is built anew only when its layout, size or theme has changed. Paint adds to each drawing. */
function draw(id, layout, options, data, paint = () => {}) {
  const host = byId(id);
  const key = JSON.stringify([layout, host.clientWidth, host.clientHeight, colour("ink")]);
  if (plots.get(id)?.key === key) {
    plots.get(id).paint = paint;
    plots.get(id).plot.setData(data);
    return;
  }
  clear(id);
  const frame = { width: host.clientWidth, height: host.clientHeight, legend: { show: false }, padding: [12, 16, 0, 0] };
  const cursor = { y: false, drag: { x: false }, points: { show: false } };
  const chart = { key, paint };
  const given = options();
  chart.plot = new uPlot({ ...frame, cursor, ...given, hooks: { ...given.hooks, draw: [(plot) => chart.paint(plot)] } }, data, host);
  plots.set(id, chart);
}

function clear(id) {
  plots.get(id)?.plot.destroy();
  plots.delete(id);
}

function strokePath(plot, points, stroke, width, dash) {
  const pen = plot.ctx;
  pen.save();
  pen.beginPath();
  pen.rect(plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
  pen.clip();
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(plot.valToPos(x, "x", true), plot.valToPos(y, "y", true)));
  pen.strokeStyle = stroke;
  pen.lineWidth = width * devicePixelRatio;
  pen.setLineDash(dash.map((length) => length * devicePixelRatio));
  pen.stroke();
  pen.restore();
}

function paintMark(plot, x, y, { shape = "●", stroke, hollow, radius = 4 }) {
  const [corners, first] = SHAPES[shape];
  const reach = radius * (corners < 5 ? 1.25 : 1) * devicePixelRatio;
  const pen = plot.ctx;
  pen.save();
  pen.beginPath();
  for (let corner = 0; corner < corners; corner++) {
    const angle = Math.PI * (first + (2 * corner) / corners);
    pen.lineTo(plot.valToPos(x, "x", true) + reach * Math.cos(angle), plot.valToPos(y, "y", true) + reach * Math.sin(angle));
  }
  pen.closePath();
  Object.assign(pen, { strokeStyle: stroke, fillStyle: hollow ? colour("card") : stroke, lineWidth: 1.5 * devicePixelRatio });
  pen.setLineDash([]);
  pen.fill();
  pen.stroke();
  pen.restore();
}

/** Where one of several marks at the same place goes, so that they stand side by side. */
const dodge = (index, count) => Math.min(MARK_SPREAD, 0.15 * count) * ((index + 0.5) / count - 0.5);

/** An axis of whole numbers, such as lengths, has no ticks between them. */
const stepsFor = (xs) => (xs.every(Number.isInteger) ? { incrs: WHOLE_STEPS } : {});

function axis(label, more = {}) {
  const font = "12px system-ui, sans-serif";
  const line = { stroke: colour("line"), width: 1 };
  const values = (plot, ticks) => ticks.map((tick) => rounded(tick, 6));
  return { label, font, labelFont: font, labelSize: 22, stroke: colour("quiet"), grid: line, ticks: line, values, ...more };
}

/** Ticks for an axis of logarithms: decades, with round values between them if there is room. */
function logTicks(plot, index, least, most) {
  const span = most - least;
  if (span < 1.05) {
    const width = (10 ** most - 10 ** least) / 7;
    const unit = 10 ** Math.floor(Math.log10(width));
    const step = unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= width);
    const first = Math.ceil(10 ** least / step);
    return Array.from({ length: 9 }, (_, i) => Math.log10((first + i) * step)).filter((tick) => tick <= most);
  }
  const stride = Math.ceil(span / 9);
  const ticks = [];
  for (let power = Math.floor(least / stride) * stride; power <= most; power += stride) {
    ticks.push(...(span < 3 ? [1, 2, 5] : [1]).map((multiple) => power + Math.log10(multiple)));
  }
  return ticks.filter((tick) => tick >= least && tick <= most);
}

const logAxis = (label, more) =>
  axis(label, { splits: logTicks, values: (plot, ticks) => ticks.map((tick) => rounded(10 ** tick, 5)), ...more });

function paddedRange(plot, least, most) {
  if (least === null) return [-1, 1];
  const pad = Math.max((most - least) * 0.05, 0.001);
  return [least - pad, most + pad];
}

/** Each method's look. Estimators are solid with marks and bounds are not, so colour is never the only cue. */
function seriesStyles(study) {
  const minorColours = ["quiet", "purple", "orange", "sky", "blue", "vermilion", "green"];
  const minor = study.bounds.filter((bound) => bound.minor);
  const look = (bound) => {
    if (bound.minor) return { colour: minorColours[minor.indexOf(bound) % minorColours.length], dash: [2, 3], shown: false };
    return bound.key === "floor" ? { colour: "green", width: 9, pale: true, shown: true } : { colour: "ink", dash: [7, 4], shown: true };
  };
  return [
    ...study.bounds.map((bound) => ({ ...bound, ...look(bound) })),
    ...study.estimators.map((method, i) => ({ ...method, ...estimatorLook(i), measured: true, shown: true })),
  ];
}

/** Draws RMSE along x. Each column holds the values of every method at one x, whose floor may be provisional. */
function drawRmse({ xs, xKey, xTitle, xNames, yTitle, columns, provisional, styles, onHover }) {
  const logX = !xNames && xKey !== "snr-db" && xs.at(-1) >= 50 * xs[0];
  const places = logX ? xs.map(Math.log10) : xs;
  // Named places, and a slice of one point, have marks side by side and no curves.
  const apart = Boolean(xNames) || xs.length === 1;
  const data = [places];
  const series = [{}];
  const bands = [];
  const add = (values, look) => {
    data.push(values);
    return series.push({ points: { show: false }, width: 0, ...look }) - 1;
  };
  const isProvisional = (style, i) => style.key === "floor" && provisional[i];
  for (const style of styles) {
    const values = columns.map((column) => column[style.key]);
    const stroke = colour(style.colour);
    // The floor is wide and pale, so that an estimator that lies on it hides nothing.
    const line = { stroke: style.pale ? `${stroke}66` : stroke, width: style.width ?? 1.75, dash: style.dash?.map((length) => length * devicePixelRatio) };
    add(values.map((value, i) => (isProvisional(style, i) ? null : logOrGap(value?.rmse))), apart ? {} : line);
    // A series without a width draws nothing, but the axis makes room for it.
    add(values.map((value) => logOrGap(value?.rmse)), {});
    if (style.measured) {
      const edge = (end) => add(values.map((value) => (value?.low > 0 ? Math.log10(value[end]) : null)), apart ? {} : { stroke: "transparent", width: 1 });
      const edges = [edge("high"), edge("low")];
      if (!apart) bands.push({ series: edges, fill: `${stroke}33` });
    }
  }
  const measured = styles.filter((style) => style.measured);
  const paint = (plot) => {
    const room = plot.bbox.width / devicePixelRatio / xs.length / (apart ? Math.max(measured.length, 1) : 1);
    const radius = Math.min(apart ? 4.5 : 3, Math.max(1.5, room / 3.5));
    for (const style of styles) {
      const stroke = colour(style.colour);
      const shift = apart && style.measured ? dodge(measured.indexOf(style), measured.length) : 0;
      columns.forEach(({ [style.key]: value }, i) => {
        if (!(value?.rmse > 0)) return;
        const [x, y] = [places[i] + shift, Math.log10(value.rmse)];
        const hollow = value.few || value.underFloor || value.conditional || isProvisional(style, i);
        const isAlone = !columns[i - 1]?.[style.key] && !columns[i + 1]?.[style.key];
        if (apart && !style.measured && !hollow) {
          strokePath(plot, [[x - 0.42, y], [x + 0.42, y]], style.pale ? `${stroke}66` : stroke, style.width ?? 1.75, style.dash ?? []);
        } else if (apart || hollow || isAlone || (style.measured && xs.length <= 80) || (style.key === "floor" && (provisional[i - 1] || provisional[i + 1]))) {
          if (apart && value.low > 0) strokePath(plot, [[x, Math.log10(value.low)], [x, Math.log10(value.high)]], stroke, 1.5, []);
          paintMark(plot, x, y, { shape: style.shape, stroke, hollow, radius: style.pale ? radius + 2 : radius });
        }
      });
    }
  };
  const stride = Math.ceil((36 * xs.length) / (byId("rmse-chart").clientWidth - 90));
  const label = (i) => (xNames ? xNames[i].replace("lambda", "λ") : rounded(xs[i], 6));
  const named = { splits: () => places, values: (plot, ticks) => ticks.map((tick, i) => (i % stride ? "" : label(i))) };
  const options = () => ({
    series,
    bands,
    scales: { x: { time: false, range: apart ? [places[0] - 0.5, places.at(-1) + 0.5] : undefined }, y: { range: paddedRange } },
    axes: [logX ? logAxis(xTitle, { size: 34 }) : axis(xTitle, { size: 34, ...(apart ? named : stepsFor(xs)) }), logAxis(yTitle, { size: 58 })],
    hooks: { setCursor: [(plot) => onHover(plot.cursor.idx)] },
  });
  draw("rmse-chart", [yTitle, styles.map((style) => style.key), xs], options, data, paint);
}

function drawProfile(profile, parameter) {
  const stroke = colour("blue");
  const options = () => ({
    series: [{}, { stroke, width: 2, points: { show: profile.h.length < 20, size: 6, fill: stroke } }],
    scales: { x: { time: false }, y: { range: paddedRange } },
    axes: [
      axis(`Shift h of change ${profile.change} (samples)`, { size: 34, incrs: WHOLE_STEPS }),
      logAxis(`√R(h) for ${parameter} (${unitOf(parameter)})`, { size: 62 }),
    ],
  });
  draw("profile-chart", [parameter, profile.h.length], options, [profile.h, profile.mse.map((mse) => logOrGap(Math.sqrt(mse)))]);
}
