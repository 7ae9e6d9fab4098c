// The box that finds a node by its name or key.

const MOST_MATCHES = 8;

class Search {
  #input = d3.select("#search");
  #list = d3.select("#matches");
  #nodes;
  #onPick;
  #matches = [];
  #active = 0;

  constructor(nodes, onPick) {
    this.#nodes = nodes;
    this.#onPick = onPick;
    this.#input
      .on("input focus", () => this.#find())
      .on("blur", () => this.#open(false))
      .on("keydown", (event) => this.#onKey(event));
    // The box keeps the focus, or the list would close before a click reached it.
    this.#list.on("mousedown", (event) => event.preventDefault());
  }

  #find() {
    const typed = this.#input.property("value").trim();
    const wanted = folded(typed);
    const distance = (node) => {
      if (node.name === typed || node.key === typed) return 0;
      return 1 + node.searchText.indexOf(wanted) + node.name.length / 1000;
    };
    const found = wanted ? this.#nodes.filter((node) => node.searchText.includes(wanted)) : [];
    this.#matches = d3.sort(found, distance).slice(0, MOST_MATCHES);
    this.#list.selectChildren().remove();
    this.#list
      .selectAll("li")
      .data(this.#matches)
      .join("li")
      .attr("id", (_, place) => `match-${place}`)
      .attr("role", "option")
      .text((node) => shortened(node.name, 80))
      .on("click", (_, node) => this.#pick(node));
    if (!found.length) this.#list.append("li").attr("class", "muted").text("No such node");
    this.#activate(0);
    this.#open(Boolean(wanted));
  }

  #open(isOpen) {
    this.#list.property("hidden", !isOpen);
    this.#input.attr("aria-expanded", isOpen);
  }

  #activate(active) {
    this.#active = active;
    this.#list.selectAll("[role=option]").attr("aria-selected", (_, place) => place === active);
    this.#input.attr("aria-activedescendant", this.#matches.length ? `match-${active}` : null);
  }

  #pick(node) {
    this.#input.property("value", "");
    this.#find();
    this.#onPick(node);
  }

  #onKey(event) {
    const count = this.#matches.length;
    const step = { ArrowDown: 1, ArrowUp: count - 1 }[event.key];
    if (!count) return;
    if (event.key === "Enter") this.#pick(this.#matches[this.#active]);
    else if (step !== undefined) this.#activate((this.#active + step) % count);
    else return;
    event.preventDefault();
  }
}
