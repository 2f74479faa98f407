// The line charts. Logarithms are taken here, since errors fall far below the range of uPlot's own log scale.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const logOrGap = (value) => (value > 0 ? Math.log10(value) : null);
const plots = new Map();
const ESTIMATOR_COLOURS = ["vermilion", "blue", "purple", "orange", "sky"];

/** Shows data in a chart, which is built anew only when its layout, size or theme has changed. */
function draw(id, layout, options, data) {
  const host = byId(id);
  const key = JSON.stringify([layout, host.clientWidth, host.clientHeight, colour("ink")]);
  if (plots.get(id)?.key === key) {
    plots.get(id).plot.setData(data);
    return;
  }
  clear(id);
  const frame = { width: host.clientWidth, height: host.clientHeight, legend: { show: false }, padding: [12, 16, 0, 0] };
  const cursor = { y: false, drag: { x: false }, points: { show: false } };
  plots.set(id, { key, plot: new uPlot({ ...frame, cursor, ...options() }, data, host) });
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
    ...study.estimators.map((method, i) => ({ ...method, colour: ESTIMATOR_COLOURS[i % ESTIMATOR_COLOURS.length], measured: true, shown: true })),
  ];
}

/** Draws RMSE along x. Each column holds the values of every method at one x. */
function drawRmse({ xs, xKey, xTitle, xNames, yTitle, columns, styles, onHover }) {
  const logX = !xNames && xKey !== "snr-db" && xs.at(-1) >= 50 * xs[0];
  const data = [logX ? xs.map(Math.log10) : xs];
  const series = [{}];
  const bands = [];
  const whiskers = [];
  const add = (values, look) => {
    data.push(values);
    return series.push({ points: { show: false }, width: 0, ...look }) - 1;
  };
  for (const style of styles) {
    const values = columns.map((column) => column[style.key]);
    const stroke = colour(style.colour);
    // The floor is wide and pale, so that an estimator that lies on it hides nothing.
    const line = { stroke: style.pale && !xNames ? `${stroke}66` : stroke, width: xNames ? 0 : (style.width ?? 1.75), dash: style.dash?.map((length) => length * devicePixelRatio) };
    const marks = (fill) => ({ show: true, size: (xNames ? 10 : 6) + (style.pale ? 8 : 0), width: 1.5, stroke, fill });
    const marked = xNames || xs.length === 1 || (style.measured && xs.length <= 80);
    add(values.map((value) => logOrGap(value?.rmse)), { ...line, points: marked ? marks(stroke) : { show: false } });
    if (style.measured) {
      add(values.map((value) => (value?.few || value?.underFloor || value?.conditional ? logOrGap(value.rmse) : null)), { points: marks(colour("card")) });
      if (xNames) {
        whiskers.push(...values.map((value, x) => ({ x, value, stroke })).filter(({ value }) => value?.low > 0));
      } else {
        const edge = (end) => add(values.map((value) => (value?.low > 0 ? Math.log10(value[end]) : null)), { stroke: "transparent", width: 1 });
        bands.push({ series: [edge("high"), edge("low")], fill: `${stroke}33` });
      }
    }
  }
  const paintWhiskers = (plot) =>
    whiskers.forEach(({ x, value, stroke }) => strokePath(plot, [[x, Math.log10(value.low)], [x, Math.log10(value.high)]], stroke, 2, []));
  const names = { splits: () => xs, values: (plot, ticks) => ticks.map((tick) => (tick % Math.ceil(xs.length / 12) ? "" : xNames[tick].replace("lambda", "λ"))) };
  const options = () => ({
    series,
    bands,
    scales: { x: { time: false, range: xNames ? [-0.5, xs.length - 0.5] : undefined }, y: { range: paddedRange } },
    axes: [logX ? logAxis(xTitle, { size: 34 }) : axis(xTitle, { size: 34, ...(xNames ? names : {}) }), logAxis(yTitle, { size: 58 })],
    hooks: { setCursor: [(plot) => onHover(plot.cursor.idx)], draw: [paintWhiskers] },
  });
  draw("rmse-chart", [yTitle, styles.map((style) => style.key), xs.length, whiskers], options, data);
}

function drawProfile(profile, parameter) {
  const stroke = colour("blue");
  const options = () => ({
    series: [{}, { stroke, width: 2, points: { show: profile.h.length < 20, size: 6, fill: stroke } }],
    scales: { x: { time: false }, y: { range: paddedRange } },
    axes: [
      axis(`Shift h of change ${profile.change} (samples)`, { size: 34, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4] }),
      logAxis(`√R(h) for ${parameter} (${unitOf(parameter)})`, { size: 62 }),
    ],
  });
  draw("profile-chart", [parameter, profile.h.length], options, [profile.h, profile.mse.map((mse) => logOrGap(Math.sqrt(mse)))]);
}
