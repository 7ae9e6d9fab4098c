// Draws the network, with an answer lit up, on a canvas.

// More marks than this are a crowd, and are drawn no larger than the rest.
const CROWD = 200;
// From this radius on, marks get a halo, and nodes that have only a number show it.
const CLEAR_RADIUS = 4;
// A canvas is much quicker with many short paths than with one long one.
const SHAPES_A_PATH = 16;
const LINK_SHADES = 6;
// A picked link that is shorter than this many pixels gets one ring, as two around its ends would hide it.
const SHORT_LINK = 36;
const PICKED_ARROW_SIZE = 8;

class Painter {
  #pen;
  #geometry;
  #plainMarks;
  #linksByShade;
  #coasts;
  #frame;

  constructor(canvas, network, geometry) {
    this.#pen = canvas.getContext("2d");
    this.#geometry = geometry;
    const { colouring } = network;
    const marks = colouring.bars.map(barMark);
    this.#plainMarks = network.nodes.map((node) =>
      node.level === 0n ? MARKS.noPath : marks[barOf(colouring, node)?.index],
    );
    this.#linksByShade = d3.sort(d3.group(geometry.links, shading(network)), ([share]) => share);
    this.#coasts = network.content.map.base && new Coasts(network.content.map.base);
  }

  /** The radius of a node in pixels, which grows as zooming in makes room, and leaves most of it to the links. */
  radius(transform) {
    const { nodes, spacing } = this.#geometry;
    const share = nodes.length > 2 * CROWD ? 0.13 : 0.24;
    return Math.max(1, Math.min(6, share * spacing * transform.k));
  }

  paint(answer, transform, [width, height]) {
    const pen = this.#pen;
    pen.canvas.width = Math.round(width * devicePixelRatio);
    pen.canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    const radius = this.radius(transform);
    this.#frame = { transform, width, height, radius };

    this.#coasts?.paint(pen, transform);
    const thinning = Math.max(0.6, radius / 6);
    const strokes = this.#linksByShade.map(([share, links]) => {
      const stroke = answer.dims ? STROKES.unaffected : linkStroke(share);
      return [links, { ...stroke, width: stroke.width * thinning }];
    });
    for (const [links, stroke] of strokes) this.#stroke(links, stroke);

    const inView = (nodes) => nodes.filter((node) => this.#touchesView([node], 10));
    const lit = new Set(answer.nodes);
    const visible = inView(this.#geometry.nodes);
    const sources = visible.filter((node) => node.isSource && !lit.has(node));
    const others = visible.filter((node) => !node.isSource && !lit.has(node));
    const plain = (node) => (answer.dims ? MARKS.unaffected : this.#plainMarks[node.index]);
    for (const [mark, nodes] of d3.group(others, plain)) this.#mark(nodes, mark, radius);

    const emphasis = answer.links.length > CROWD ? thinning : 1;
    const litStroke = answer.stroke && { ...answer.stroke, width: answer.stroke.width * emphasis };
    if (litStroke) this.#stroke(answer.links, litStroke);
    // The lit links lie above the crowd, but not above their own ends.
    const ends = inView(answer.links.flatMap(({ a, b }) => [a, b]));
    for (const [mark, nodes] of d3.group(ends, (node) => plain(node) ?? MARKS.source))
      this.#mark(nodes, mark, radius);
    // A few lit nodes must stand out among thousands.
    const litRadius = lit.size > CROWD ? radius : Math.max(radius, CLEAR_RADIUS);
    for (const [mark, nodes] of d3.group(inView(answer.nodes), answer.markOf))
      this.#mark(nodes, mark, litRadius);
    this.#mark(sources, MARKS.source, Math.max(radius, sources.length > CROWD ? 0 : CLEAR_RADIUS));
    this.#ring(answer.picked, Math.max(radius, CLEAR_RADIUS));

    // Arrows lie above all marks, which would hide those of short links.
    for (const [links, stroke] of strokes) this.#arrows(links, stroke, LEAST_ARROW_SIZE);
    if (litStroke)
      this.#arrows(answer.links, litStroke, answer.links.length > 2 ? LEAST_ARROW_SIZE : PICKED_ARROW_SIZE);

    const fewSources = sources.length > MOST_NAMES / 4 ? [] : sources;
    const stressed = new Set(
      inView([...answer.picked, ...answer.named, ...fewSources, ...(litRadius < CLEAR_RADIUS ? [] : lit)]),
    );
    const unstressed = inView(this.#geometry.namingOrder).filter(
      (node) => !stressed.has(node) && (node.hasName || radius >= CLEAR_RADIUS),
    );
    const names = [
      ...d3.map(stressed, (node) => ({
        node,
        isStressed: true,
        isPicked: answer.picked.includes(node),
        isNeeded: node.isSource || answer.picked.includes(node) || answer.named.includes(node),
      })),
      ...unstressed.map((node) => ({ node })),
    ];
    writeNames(pen, this.#frame, names, visible);
  }

  #touchesView(points, margin) {
    const { transform, width, height } = this.#frame;
    return (
      points.some(({ x }) => transform.applyX(x) > -margin) &&
      points.some(({ x }) => transform.applyX(x) < width + margin) &&
      points.some(({ y }) => transform.applyY(y) > -margin) &&
      points.some(({ y }) => transform.applyY(y) < height + margin)
    );
  }

  #stroke(links, { colour, width, dashes = [] }) {
    const pen = this.#pen;
    const { transform } = this.#frame;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.setLineDash(dashes);
    const visible = links.filter((link) => link.course && this.#touchesView(link.course, width));
    for (let first = 0; first < visible.length; first += SHAPES_A_PATH) {
      pen.beginPath();
      for (const { course } of visible.slice(first, first + SHAPES_A_PATH)) {
        course.forEach(({ x, y }, step) =>
          pen[step ? "lineTo" : "moveTo"](transform.applyX(x), transform.applyY(y)),
        );
      }
      pen.stroke();
    }
    pen.setLineDash([]);
  }

  #arrows(links, { colour, width }, leastSize) {
    this.#pen.fillStyle = colour;
    for (const link of links) {
      if (link.head && link.course && this.#touchesView(link.course, leastSize))
        drawArrow(this.#pen, this.#frame.transform, link, width, leastSize);
    }
  }

  #ring(picked, radius) {
    const [a, b] = picked;
    const length =
      picked.length === 2 ? Math.hypot(a.x - b.x, a.y - b.y) * this.#frame.transform.k : Infinity;
    if (length >= SHORT_LINK) return this.#mark(picked, MARKS.picked, radius);
    const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
    this.#mark([middle], MARKS.picked, (length / 2 + 2 * PICKED_ARROW_SIZE) / MARKS.picked.scale);
  }

  #mark(nodes, mark, radius) {
    const pen = this.#pen;
    const { transform } = this.#frame;
    const shape = new Path2D(markPath(mark, radius));
    const scale = devicePixelRatio;
    const [cos, sin] = [Math.cos, Math.sin].map((part) => scale * part(((mark.turn ?? 0) * Math.PI) / 180));
    Object.assign(pen, {
      fillStyle: mark.colour,
      strokeStyle: mark.hollow ? mark.colour : "white",
      lineWidth: 2,
    });
    pen.save();
    for (const { x, y } of nodes) {
      pen.setTransform(cos, sin, -sin, cos, scale * transform.applyX(x), scale * transform.applyY(y));
      if (mark.hollow || radius >= CLEAR_RADIUS) pen.stroke(shape);
      if (!mark.hollow) pen.fill(shape);
    }
    pen.restore();
  }
}

/** A function from a link to its shade, 0 to 1. Links that leave anyone without get the darker half. */
function shading({ links, harm, content }) {
  const grave = content.hasDemand ? "unserved" : "cutOff";
  const worst = (field) => d3.max(links, (link) => Number(link[field] ?? 0));
  const [gravest, mostHarm] = [worst(grave), worst(harm) || 1];
  return (link) => {
    const mild = Math.sqrt(Number(link[harm] ?? 0) / mostHarm) * (gravest ? 0.4 : 1);
    const share = link[grave] ? 0.6 + 0.4 * Math.sqrt(Number(link[grave]) / gravest) : mild;
    return Math.round(LINK_SHADES * share) / LINK_SHADES;
  };
}
