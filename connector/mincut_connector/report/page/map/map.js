// The map's controls: zoom, pan, hover and click.

const MARGIN = 36;
const DEEPEST_ZOOM = 1e5;
const LINK_REACH = 7;
// Pixels from one node to the next at which names and short links can be made out.
const ROOMY_SPACING = 36;
const PAN_STEP = 80;
// With more nodes and links than this, the last picture is stretched while the view moves.
const MOST_PAINTED_LIVE = 4000;
const REST_MS = 90;

class NetworkMap {
  #view = d3.select("#map");
  #canvas = d3.select("#map canvas");
  #zoom = d3.zoom().clickDistance(4).filter(movesTheMap);
  #geometry;
  #painter;
  #answer;
  #size;
  #whole;
  #painted;
  #repaint;

  /** `onPick(target, event)` gets `{node}`, `{link}` or `{}`. */
  constructor(network, geometry, onPick) {
    this.#geometry = geometry;
    this.#painter = new Painter(this.#canvas.node(), network, geometry);
    this.#view
      .call(this.#zoom.on("zoom", () => this.#moved()))
      .on("dblclick.zoom", null)
      // The second click of a double-click would undo what the first has picked.
      .on("click", (event) => event.detail > 1 || onPick(this.#targetOf(event), event))
      .on("pointermove", (event) => this.#hover(event.buttons ? {} : this.#targetOf(event), event))
      .on("pointerleave", (event) => this.#hover({}, event))
      .on("keydown", (event) => this.#onKey(event));
    d3.select("#zoom-in").on("click", () => this.#zoom.scaleBy(this.#view, 2));
    d3.select("#zoom-out").on("click", () => this.#zoom.scaleBy(this.#view, 1 / 2));
    d3.select("#zoom-fit").on("click", () => this.showAll());
    this.#resized();
    new ResizeObserver(() => this.#resized()).observe(this.#view.node());
  }

  get #transform() {
    return d3.zoomTransform(this.#view.node());
  }

  show(answer) {
    this.#answer = answer;
    this.#paint();
  }

  /** Move the view if some of the nodes are out of sight, or if they are too small to make out. */
  reveal(nodes) {
    if (!nodes.length) return;
    const transform = this.#transform;
    const roomy = ROOMY_SPACING / this.#geometry.spacing;
    const fitting = this.#fitting(nodes, Math.max(roomy, transform.k));
    const inSight = ({ x, y }) =>
      transform.apply([x, y]).every((at, axis) => at > 8 && at < this.#size[axis] - 8);
    if (!nodes.every(inSight) || fitting.k > 2 * transform.k) this.#zoom.transform(this.#view, fitting);
  }

  #fitting(nodes, mostScale) {
    const extents = [d3.extent(nodes, (node) => node.x), d3.extent(nodes, (node) => node.y)];
    const scales = extents.map(
      ([low, high], axis) => Math.max(this.#size[axis] - 2 * MARGIN, 1) / (high - low),
    );
    const scale = Math.min(mostScale, ...scales);
    const [x, y] = extents.map((extent, axis) => this.#size[axis] / 2 - scale * d3.mean(extent));
    return d3.zoomIdentity.translate(x, y).scale(scale);
  }

  showAll() {
    this.#zoom.transform(this.#view, this.#whole);
  }

  #resized() {
    const size = [this.#view.node().clientWidth, this.#view.node().clientHeight];
    if (String(size) === String(this.#size)) return;
    const isZoomed = this.#whole && this.#transform.k > this.#whole.k * 1.001;
    const centre = isZoomed && this.#transform.invert(this.#size.map((length) => length / 2));
    this.#size = size;
    this.#whole = this.#fitting(this.#geometry.nodes, Math.max(...size));
    // The view gets no smaller, so from here the wheel scrolls on down the page.
    this.#zoom.scaleExtent([this.#whole.k, this.#whole.k * DEEPEST_ZOOM]);
    if (isZoomed) this.#zoom.translateTo(this.#view, ...centre);
    else this.showAll();
    this.#paint();
  }

  #moved() {
    d3.select("#tooltip").property("hidden", true);
    if (!this.#painted) return;
    if (this.#geometry.nodes.length + this.#geometry.links.length <= MOST_PAINTED_LIVE) return this.#paint();
    const [now, then] = [this.#transform, this.#painted];
    const scale = now.k / then.k;
    this.#canvas.style(
      "transform",
      `translate(${now.x - scale * then.x}px, ${now.y - scale * then.y}px) scale(${scale})`,
    );
    clearTimeout(this.#repaint);
    this.#repaint = setTimeout(() => this.#paint(), REST_MS);
  }

  #paint() {
    if (!this.#answer) return;
    clearTimeout(this.#repaint);
    this.#painted = this.#transform;
    this.#painter.paint(this.#answer, this.#painted, this.#size);
    this.#canvas.style("transform", null);
  }

  /** A node that is hit, else a link that is close, else a node that is close. */
  #targetOf(event) {
    const transform = this.#transform;
    const point = transform.invert(d3.pointer(event, this.#view.node()));
    const radius = this.#painter.radius(transform);
    const node = this.#geometry.nodeNear(point, (radius + 2) / transform.k);
    if (node) return { node };
    const link = this.#geometry.linkNear(point, LINK_REACH / transform.k);
    return { link, node: link ? undefined : this.#geometry.nodeNear(point, (radius + 8) / transform.k) };
  }

  #hover({ node, link }, event) {
    const target = node ?? link;
    this.#view.classed("pointing", Boolean(target));
    const [x, y] = d3.pointer(event, this.#view.node());
    const away = (at, axis) => (at < this.#size[axis] / 2 ? "12px" : "calc(-100% - 12px)");
    d3.select("#tooltip")
      .property("hidden", !target)
      .text(target && shortened(target.name, 120))
      .style("left", `${x}px`)
      .style("top", `${y}px`)
      .style("transform", `translate(${[x, y].map(away)})`);
  }

  #onKey(event) {
    const pan = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const factor = { "+": 2, "=": 2, "-": 1 / 2 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(pan || factor)) return;
    event.preventDefault();
    if (factor) this.#zoom.scaleBy(this.#view, factor);
    else this.#zoom.translateBy(this.#view, ...pan.map((sign) => (sign * PAN_STEP) / this.#transform.k));
  }
}

/** One finger scrolls the page, and two move the map. The mouse does as D3 has it by default. */
function movesTheMap(event) {
  if (event.touches) return event.touches.length > 1;
  return (!event.ctrlKey || event.type === "wheel") && !event.button;
}
