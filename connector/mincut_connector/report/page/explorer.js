// Turns clicks, keys and addresses into questions, and shows each answer everywhere.

class Explorer {
  #network;
  #map;
  #onShow;
  #answer;
  #isPlanning = false;

  /** `onShow(target)` hears what is picked. */
  constructor(network, onShow) {
    d3.select("#explorer").property("hidden", false);
    d3.select("#atlas-credit").property("hidden", !network.content.map.base);
    this.#network = network;
    this.#onShow = onShow;
    const canPlan = Boolean(network.content.map.insertions);
    this.#map = new NetworkMap(network, new Geometry(network), (target, event) => {
      this.#pick(target, event.shiftKey && canPlan);
      if (target.node || target.link) this.#scrollTo("panel");
    });
    const withIds = network.links.filter((link) => link.id);
    new Search([...network.nodes, ...withIds], (found) => this.goTo({ [found.kind]: found, isSought: true }));
    d3.select("#plan")
      .property("hidden", !canPlan)
      .on("click", () => this.#togglePlanning());
    d3.select("#clear").on("click", () => this.#clear());
    d3.select(document).on("keydown", (event) => {
      // In a field, Escape empties the field and no more.
      if (event.key === "Escape" && !event.target.matches("input")) this.#clear();
    });
    d3.select(window).on("popstate", () => this.#followAddress());
    this.#followAddress();
  }

  /** Pick something from off the map, and bring its answer into view. */
  goTo(target) {
    if (!target.node) this.#isPlanning = false;
    this.#pick(target, false);
    this.#reveal(target.isSought);
    this.#scrollTo("explorer");
    this.#scrollTo("panel");
    // The focus goes with the answer, unless the other end of a new link is still to be typed.
    if (!this.#isPlanning) document.getElementById("panel").focus({ preventScroll: true });
  }

  #followAddress() {
    this.#isPlanning = false;
    const target = targetAt(this.#network, location.hash);
    this.#show(answerTo(this.#network, target), target);
    if (this.#answer.dims) this.#reveal(false);
    else this.#map.showAll();
  }

  #reveal(isSought) {
    const { picked, nodes, links } = this.#answer;
    const rest = isSought && picked.length === 1 ? [] : [...nodes, ...links.flatMap(({ a, b }) => [a, b])];
    this.#map.reveal([...picked, ...rest]);
  }

  /** Scroll the page, unless the top of the element is in sight with some room beneath it. */
  #scrollTo(id) {
    const element = document.getElementById(id);
    const { top, height } = element.getBoundingClientRect();
    if (top < 0 || top + Math.min(height, 0.4 * innerHeight) > innerHeight)
      element.scrollIntoView({ block: "nearest" });
  }

  #pick(target, joins) {
    const network = this.#network;
    const { node } = target;
    const start = this.#answer.picked.length === 1 ? this.#answer.picked[0] : null;
    if (node && start && node !== start && (joins || this.#isPlanning)) {
      target = { insertion: [start, node] };
      this.#isPlanning = false;
    }
    if (this.#isPlanning) return node && this.#show(insertionPrompt(network, node), {});
    this.#show(answerTo(network, target), target);
    remember(addressOf(network, target));
  }

  #togglePlanning() {
    this.#isPlanning = !this.#isPlanning;
    if (this.#isPlanning) this.#show(insertionPrompt(this.#network, null), {});
    else this.#pick({}, false);
  }

  #clear() {
    this.#isPlanning = false;
    this.#pick({}, false);
    this.#map.showAll();
  }

  #show(answer, target) {
    this.#answer = answer;
    d3.select("#plan").attr("aria-pressed", this.#isPlanning);
    setAvailable("#clear", answer.dims || this.#isPlanning);
    showPanel(answer, (other) => this.goTo(other));
    showLegend(
      answer,
      this.#network.links.some((link) => link.head),
    );
    this.#map.show(answer);
    this.#onShow(target);
  }
}

function answerTo(network, { link, node, view, insertion, pair, bar, figure, plan, planned }) {
  if (node) return nodeAnswer(network, node, view);
  if (link) return linkAnswer(network, link, view);
  if (insertion) return insertionAnswer(network, ...insertion);
  if (pair) return pairAnswer(network, pair);
  if (bar) return barAnswer(network, bar);
  if (figure) return figureAnswer(network, figure);
  return plan || planned ? planAnswer(network, planned) : overview(network);
}
