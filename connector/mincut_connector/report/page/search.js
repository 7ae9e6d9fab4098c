// The box that finds a node by its name or key, or a link by its id.

const MOST_MATCHES = 8;

class Search {
  #input = d3.select("#search");
  #list = d3.select("#matches");
  #elements;
  #onPick;
  #matches = [];
  #active = 0;

  constructor(elements, onPick) {
    this.#elements = elements;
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
    const distance = ({ name, key, id, searchTexts }) => {
      if ([name, key, id].includes(typed)) return 0;
      const fitting = searchTexts.filter((text) => text.includes(wanted));
      return 1 + d3.min(fitting, (text) => text.indexOf(wanted) + text.length / 1000);
    };
    const fits = ({ searchTexts }) => searchTexts.some((text) => text.includes(wanted));
    const found = typed ? this.#elements.filter(fits) : [];
    this.#matches = d3.sort(found, distance).slice(0, MOST_MATCHES);
    this.#list.selectChildren().remove();
    this.#list
      .selectAll("li")
      .data(this.#matches)
      .join("li")
      .attr("id", (_, place) => `match-${place}`)
      .attr("role", "option")
      .text(({ name }) => shortened(name, 80))
      .on("click", (_, element) => this.#pick(element));
    if (!found.length) this.#list.append("li").attr("class", "muted").text("No such node");
    this.#activate(0);
    this.#open(Boolean(typed));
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

  #pick(element) {
    this.#input.property("value", "");
    this.#find();
    this.#onPick(element);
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
