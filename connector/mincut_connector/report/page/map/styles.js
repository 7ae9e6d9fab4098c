// How nodes and links look, on the map and in its legend.

// Colours are Okabe and Ito's, which colour-blind readers tell apart, and each meaning also has its own shape.
const INK = "#1b2430";
const MARKS = {
  source: { colour: INK, symbol: d3.symbolSquare, scale: 1.3 },
  loses: { colour: "#d55e00", symbol: d3.symbolTriangle, scale: 1.1, turn: 180 },
  cutOff: { colour: "#d55e00", symbol: d3.symbolCross, scale: 1.2, turn: 45 },
  needed: { colour: "#d55e00", symbol: d3.symbolDiamond, scale: 1.2 },
  short: { colour: "#d55e00", symbol: d3.symbolTriangle, scale: 1.1, turn: 180 },
  noPath: { colour: "#8a1c5c", symbol: d3.symbolWye, scale: 1.3 },
  counted: { colour: "#0072b2", symbol: d3.symbolCircle, scale: 1 },
  gains: { colour: "#0072b2", symbol: d3.symbolTriangle, scale: 1.1 },
  unaffected: { colour: "#aab4c1", symbol: d3.symbolCircle, scale: 0.75 },
  picked: { colour: INK, symbol: d3.symbolCircle, scale: 2.1, hollow: true },
};
const STROKES = {
  link: { colour: "#8d9aab", width: 1.2 },
  unaffected: { colour: "#c6ced8", width: 1.2 },
  picked: { colour: INK, width: 4 },
  needed: { colour: "#d55e00", width: 3 },
  oneWay: { colour: "#5a6675", width: 1.2, hasArrow: true },
  planned: { colour: "#0072b2", width: 3, dashes: [7, 5] },
};
const WIDEST_LINK = 4;
const ARROW_SIZE = 4;
const LEAST_ARROW_SIZE = 3.5;
const ARROW_PLACE = 0.6;

/** A link that is darker and thicker matters more. `share` is 0 for a harmless one, and 1 for the worst. */
function linkStroke(share) {
  return { colour: d3.interpolateLab(STROKES.link.colour, INK)(share), width: 1 + (WIDEST_LINK - 1) * share };
}

function barMark(bar) {
  const hasNoPath = bar.histogram.field === "level" && !bar.high;
  return hasNoPath ? MARKS.noPath : { symbol: d3.symbolCircle, scale: 1, colour: barColour(bar) };
}

/** Plasma, whose lightness alone tells its steps apart: light for weak nodes and dark for strong ones. */
function barColour({ index, histogram }) {
  // The steps are widest among the weak, where they matter most.
  return d3.interpolatePlasma(0.86 * (1 - (index / Math.max(histogram.bars.length - 1, 1)) ** 0.65));
}

/** An arrowhead just past the middle of a one-way link, so that opposite links show both. */
function drawArrow(pen, transform, { course, head, a, b }, width, leastSize) {
  const points = (head.index === Math.max(a.index, b.index) ? course : course.toReversed()).map(({ x, y }) =>
    transform.apply([x, y]),
  );
  const length = Math.hypot(a.x - b.x, a.y - b.y) * transform.k;
  const size = Math.max(leastSize, Math.min(ARROW_SIZE + width, length / 5));
  const along = ARROW_PLACE * (points.length - 1);
  const [from, to] = points.slice(Math.floor(along));
  pen.save();
  pen.translate(...d3.interpolate(from, to)(along % 1));
  pen.rotate(Math.atan2(to[1] - from[1], to[0] - from[0]));
  const shape = new Path2D(arrowPath(size));
  Object.assign(pen, { strokeStyle: "white", lineWidth: 1.5, lineJoin: "round" }).stroke(shape);
  pen.fill(shape);
  pen.restore();
}

function arrowPath(size) {
  return `M${size},0L${-size},${0.7 * size}V${-0.7 * size}Z`;
}

function markPath({ symbol, scale }, radius) {
  return d3.symbol(symbol, Math.PI * (radius * scale) ** 2)();
}
