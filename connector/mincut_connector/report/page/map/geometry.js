// Where nodes and links lie, in the map's own units, and what lies under a point.

const CURVE_STEPS = 12;
// How far apart parallel links bow, and how far the outermost may, as shares of their length.
const BOW_GAP = 0.12;
const WIDEST_BOW = 0.35;
// A link longer than this share of the map bows no further, or a bundle would fill it.
const LONGEST_BOWED = 0.15;

class Geometry {
  constructor(network) {
    const { x, y, given } = network.content.map;
    this.nodes = network.nodes;
    for (const node of this.nodes) {
      const at = node.index;
      Object.assign(node, { x: x[at], y: y[at], hasCoordinates: given[at] === 1, neighbours: [] });
    }
    this.links = network.links.filter((link) => link.a !== link.b);
    for (const { a, b } of this.links) {
      a.neighbours.push(b);
      b.neighbours.push(a);
    }
    const ends = ({ a, b }) => (a.index < b.index ? [a, b] : [b, a]);
    for (const parallel of d3.group(this.links, endsOf).values()) {
      const gap = Math.min(BOW_GAP, (2 * WIDEST_BOW) / parallel.length);
      parallel.forEach((link, place) => {
        link.course = course(...ends(link), gap * (place - (parallel.length - 1) / 2));
      });
    }
    this.tree = d3.quadtree(
      this.nodes,
      (node) => node.x,
      (node) => node.y,
    );
    /** The nodes, first those whose failure matters, and then those whose names tell best where one is. */
    this.namingOrder = d3.sort(
      this.nodes,
      (node) => !node.hasCoordinates,
      (node) => -Number(node.unserved ?? 0),
      (node) => -Number(node.cutOff ?? 0),
      (node) => -node.neighbours.length,
    );
    const [width, height] = [d3.max(x) - d3.min(x), d3.max(y) - d3.min(y)];
    const evenSpacing = Math.max(Math.sqrt((width * height) / x.length), 1 / x.length);
    const shortLink = d3.quantile(this.links, 0.4, ({ a, b }) => Math.hypot(a.x - b.x, a.y - b.y));
    /** About how far a node is from the next. */
    this.spacing = Math.min(evenSpacing, shortLink || Infinity);
  }

  nodeNear([x, y], reach) {
    return this.tree.find(x, y, reach);
  }

  linkNear([x, y], reach) {
    let nearest;
    for (const link of this.links) {
      for (let step = 1; step < link.course.length; step++) {
        const distance = distanceToSegment(x, y, link.course[step - 1], link.course[step]);
        if (distance < reach) [nearest, reach] = [link, distance];
      }
    }
    return nearest;
  }
}

/** The points of a line from a to b, bowed sideways by a share of its length. */
function course(a, b, bow) {
  if (bow === 0) return [a, b];
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const depth = bow * Math.min(1, LONGEST_BOWED / Math.hypot(dx, dy));
  return d3.range(CURVE_STEPS + 1).map((step) => {
    const along = step / CURVE_STEPS;
    const aside = 4 * depth * along * (1 - along);
    return { x: a.x + along * dx - aside * dy, y: a.y + along * dy + aside * dx };
  });
}

function distanceToSegment(x, y, from, to) {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const along = Math.max(0, Math.min(1, ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy) || 0));
  return Math.sqrt((from.x + along * dx - x) ** 2 + (from.y + along * dy - y) ** 2);
}
