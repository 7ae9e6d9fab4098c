// The table of weak links: sorted, filtered, and shown a page at a time.

const ROWS_A_PAGE = 15;

class LinkTable {
  #columns;
  #onPick;
  #sorted;
  #matching;
  #ranked;
  #order = {};
  #first = 0;
  #current = null;

  /** `onPick(target)` is null where there is no map to show a link on. */
  constructor(network, onPick) {
    this.#onPick = onPick;
    this.#ranked = d3.sort(network.links, worstFirst);
    this.#columns = linkColumns(network);
    d3.select("#table-note").text(tableNote(network));
    showHeadings(d3.select("#links"), this.#columns, (heading) =>
      heading
        .append("button")
        .attr("class", "plain")
        .text((column) => column.title)
        .on("click", (_, column) => this.#sortBy(column)),
    );
    d3.select("#filter").on("input", () => this.#filter());
    d3.select("#previous").on("click", () => this.#turnTo(this.#first - ROWS_A_PAGE));
    d3.select("#next").on("click", () => this.#turnTo(this.#first + ROWS_A_PAGE));
    const gravest = MEASURES.find((field) => network.content.links[field]);
    d3.selectAll("#weak-links, #skip").property("hidden", !gravest);
    if (gravest) this.#sortBy(this.#columns.find((column) => column.field === gravest));
  }

  mark(current) {
    this.#current = current;
    d3.selectAll("#links tbody tr").attr("aria-current", (link) => link === current);
  }

  #sortBy(column) {
    const descending = column === this.#order.column ? !this.#order.descending : column.highestFirst;
    this.#order = { column, descending };
    const sign = descending ? -1 : 1;
    const compare = column.compare ?? d3.ascending;
    this.#sorted = d3.sort(this.#ranked, (x, y) => sign * compare(x[column.field], y[column.field]));
    const direction = descending ? "descending" : "ascending";
    d3.selectAll("#links th").attr("aria-sort", (other) => (other === column ? direction : null));
    this.#filter();
  }

  #filter() {
    this.#matching = linksMatching(this.#sorted, d3.select("#filter").property("value"));
    this.#turnTo(0);
  }

  #turnTo(first) {
    const total = this.#matching.length;
    if (first < 0 || (first && first >= total)) return;
    this.#first = first;
    const end = Math.min(first + ROWS_A_PAGE, total);
    showRows(d3.select("#links"), this.#matching.slice(first, end), this.#columns, this.#onPick);
    d3.select("#rows-shown").text(
      total ? `${amount(first + 1)} to ${amount(end)} of ${amount(total)}` : "No link",
    );
    setAvailable("#previous", first > 0);
    setAvailable("#next", end < total);
    this.mark(this.#current);
  }
}

/** A column has a `title` and `shown(item)`, and may have a `unit` and `isNumber`. */
function showHeadings(table, columns, addTitle) {
  const headings = table.select("thead").append("tr").selectAll("th").data(columns).join("th");
  headings.attr("scope", "col").classed("number", (column) => column.isNumber);
  addTitle(headings);
  headings
    .filter((column) => column.unit)
    .append("small")
    .text((column) => column.unit);
}

function showRows(table, items, columns, onPick) {
  const body = table.select("tbody");
  body
    .selectAll("tr")
    .data(items)
    .join("tr")
    .selectAll("td")
    .data((item) => columns.map((column) => ({ column, item })))
    .join("td")
    .classed("number", ({ column }) => column.isNumber)
    .attr("data-title", ({ column }) => column.title)
    .text(({ column, item }) => column.shown(item));
  if (onPick) makeRowsPickable(body, (item) => onPick({ [item.kind]: item }));
}

/** The links that a text names: by both ends as in "Utrecht – Delft", or by a part of one end or of the id. */
function linksMatching(links, text) {
  const has = (element, part) => element.searchTexts.some((each) => each.includes(part));
  const is = (element, part) => element.searchTexts.includes(part);
  const whole = folded(text);
  const byOnePart = links.filter((link) => [link, link.a, link.b].some((element) => has(element, whole)));
  if (byOnePart.length) return byOnePart;
  // Names may hold spaces and dashes themselves, so every place to split the text is tried.
  const words = folded(text.replace(/[←→↔<>]/g, " ")).split(" ");
  const splits = d3
    .range(1, words.length)
    .map((at) => [words.slice(0, at).join(" "), words.slice(at).join(" ")]);
  const byBothEnds = (test) =>
    links.filter(({ a, b }) =>
      splits.some(([x, y]) => (test(a, x) && test(b, y)) || (test(a, y) && test(b, x))),
    );
  const exact = byBothEnds(is);
  return exact.length ? exact : byBothEnds(has);
}

function linkColumns(network) {
  const { links, hasCapacities, units } = network.content;
  const end = (title, field) => ({ title, field, shown: (link) => link[field].name, compare: byName });
  const quantity = (title, field, unit, shown) => ({
    title,
    field,
    unit,
    shown,
    isNumber: true,
    highestFirst: true,
  });
  const measure = (field) =>
    quantity(measureTitle(network, field), field, measureUnit(network, field), (link) =>
      network.measure(link, field),
    );
  return [
    { title: "Link", field: "number", shown: (link) => String(link.number), isNumber: true },
    links.id && { title: "Id", field: "id", shown: (link) => link.id ?? "", compare: collator.compare },
    end("From", "a"),
    links.forward && { title: "Way", field: "way", shown: (link) => link.way },
    end("To", "b"),
    hasCapacities && quantity("Capacity", "units", units.capacity, (link) => network.capacity(link.units)),
    ...["unserved", "cutOff", "impact", "lost"].filter((field) => links[field]).map(measure),
  ].filter(Boolean);
}

function tableNote(network) {
  const { figures, hasDemand, hasSeveralUnits, links, units } = network.content;
  const who = units.weight ? `the ${units.weight} of the nodes` : "the nodes";
  const event = hasSeveralUnits ? "loses a little capacity" : "fails";
  return [
    hasDemand && "Unserved is the demand that goes without when the link fails.",
    links.cutOff && `Cut off counts ${who} that are left with no path when it fails.`,
    links.lost &&
      `Losing counts all that lose connectivity, even if they keep plenty, and Lost adds up what they lose.`,
    links.impact &&
      !links.lost &&
      `Impact counts all that lose connectivity when it ${event}, even if they keep a path.`,
    network.links.length < figures.links &&
      `Listed are the ${amount(network.links.length)} worst by any of these; mincut rank lists all.`,
  ]
    .filter(Boolean)
    .join(" ");
}
