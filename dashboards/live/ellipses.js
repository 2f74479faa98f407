// B* and the R(h) under it, projected on two parameters.

/** The outline of { x : x' M^-1 x = 1 } for the 2 by 2 block of a matrix. */
function outline(matrix, i, j) {
  const across = Math.sqrt(matrix[i][i]);
  const shear = across > 0 ? matrix[i][j] / across : 0;
  const up = Math.sqrt(Math.max(matrix[j][j] - shear * shear, 0));
  return Array.from({ length: 121 }, (_, step) => {
    const angle = (step * Math.PI) / 60;
    return [across * Math.cos(angle), shear * Math.cos(angle) + up * Math.sin(angle)];
  });
}

/** Each axis is in units of a power of ten, named in its title, since a change's error can be 1e-100. */
function drawEllipses({ point, covering, ellipses }, parameters, i, j) {
  const powers = [i, j].map((k) => Math.floor(Math.log10(covering.matrix[k][k]) / 2)).map((power) => (Math.abs(power) < 3 ? 0 : power));
  const scaled = (matrix) => outline(matrix, i, j).map((spot) => spot.map((value, k) => value / 10 ** powers[k]));
  const [width, height] = [i, j].map((k, side) => (1.15 * Math.sqrt(covering.matrix[k][k])) / 10 ** powers[side]);
  const title = (k, side) => `Error in ${parameters[k]} (${powers[side] ? `${rounded(10 ** powers[side])} ` : ""}${unitOf(parameters[k])})`;
  const paint = (plot) => {
    ellipses.forEach((ellipse) => strokePath(plot, scaled(ellipse.matrix), `${colour("blue")}aa`, 1, []));
    strokePath(plot, scaled(covering.matrix), colour("ink"), 2, [7, 4]);
  };
  const options = () => ({
    series: [{}, { width: 0, points: { show: false } }],
    cursor: { show: false },
    scales: { x: { time: false, range: [-width, width] }, y: { range: [-height, height] } },
    axes: [axis(title(i, 0), { size: 34 }), axis(title(j, 1), { size: 52 })],
  });
  draw("ellipse-chart", [point, i, j, width, height], options, [[-width, width], [-height, height]], paint);
}
