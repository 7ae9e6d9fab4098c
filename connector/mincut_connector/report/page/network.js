// The network and its answers. An answer is a flat list of spans of nodes: start, stop, start, stop.

/** What the failure of a link or a node costs, the gravest first. A page may lack any of them. */
const MEASURES = ["unserved", "cutOff", "lost", "impact"];

class Network {
  constructor(content) {
    const { nodes, links } = content;
    this.content = content;
    this.histograms = Object.entries(content.histograms).map(([field, bars]) => this.#histogram(field, bars));
    /** The histogram whose colours the map shows. */
    this.colouring = this.histograms.at(-1);
    /** The measure of lost redundancy: the amount lost where that is known, or else who loses. */
    this.harm = links.lost ? "lost" : "impact";
    const names = nodes.key.map((key, node) => nodes.name[node] || key);
    const uses = d3.rollup(
      names,
      (same) => same.length,
      (name) => name,
    );
    this.nodes = nodes.key.map((key, index) => {
      const name = names[index];
      return {
        kind: "node",
        index,
        key: printable(key),
        name: isolated(printable(uses.get(name) > 1 && name !== key ? `${name} (${key})` : name)),
        hasName: /\p{L}/u.test(name),
        searchTexts: [name, key].map(folded),
        isSource: nodes.level[index] === -1,
        hangsOnOneLink: nodes.onePath?.[index] === 1,
        share: nodes.share?.[index],
        ...amountsAt(nodes, index, ["level", "firm", "limit", "weight", "demand", ...MEASURES]),
      };
    });
    this.links = links.number.map((number, index) => {
      const [a, b] = [this.nodes[links.a[index]], this.nodes[links.b[index]]];
      const amounts = amountsAt(links, index, ["units", "forward", "backward", ...MEASURES]);
      const { forward, backward } = amounts;
      // The end that a one-way link carries towards.
      const head = forward && !backward ? b : backward && !forward ? a : null;
      const way = head === b ? "→" : head ? "←" : "–";
      const id = links.id?.[index] && isolated(printable(links.id[index]));
      const searchTexts = id ? [folded(links.id[index])] : [];
      const isBridge = links.bridge?.[index] === 1;
      return { kind: "link", index, number, id, a, b, head, way, searchTexts, isBridge, ...amounts };
    });
    for (const parallel of d3.group(this.links, endsOf).values()) {
      for (const link of parallel) {
        const id = /^\d+$/.test(link.id) ? `id ${link.id}` : link.id;
        const detail = id || (parallel.length > 1 && `link ${link.number}`);
        link.name = `${link.a.name} ${link.way} ${link.b.name}${detail ? ` (${detail})` : ""}`;
      }
    }
    this.pairs = content.pairs.map((pair, index) => {
      const both = pair.links.map((link) => this.links[link]);
      return { ...pair, kind: "pair", index, links: both, name: `${both[0].name} and ${both[1].name}` };
    });
    this.plan = content.plan?.links.map(({ a, b, cost }) => {
      const ends = [this.nodes[a], this.nodes[b]];
      return {
        kind: "planned",
        a: ends[0],
        b: ends[1],
        course: ends,
        cost,
        name: `${ends[0].name} – ${ends[1].name}`,
      };
    });
  }

  capacity(units) {
    return amount(units, this.content.decimals);
  }

  weight(units) {
    return amount(units, this.content.weightDecimals);
  }

  /** Units of demand, or a share of them. */
  demand(units, share = 1) {
    return rounded((Number(units) * share) / 10 ** this.content.demandDecimals);
  }

  /** One of the MEASURES of a link or a node. */
  measure(element, field) {
    const { decimals, weightDecimals } = this.content;
    if (field === "unserved") return this.demand(element.unserved);
    return amount(element[field], weightDecimals + (field === "lost" ? decimals : 0));
  }

  /** A Map from each node that loses when the link or the node fails, to its connectivity afterwards. */
  outage({ kind, index }) {
    const { bounds, after } = this.content.map.outages[kind];
    const piece = (value, at) =>
      this.#listed(bounds[index].slice(2 * at, 2 * at + 2)).map((node) => [node, BigInt(value)]);
    return new Map(after[index].flatMap(piece));
  }

  /** A Map from each node that is served less when the link or the node fails, to its share afterwards. */
  shortage({ kind, index }) {
    const { order, [kind]: table } = this.content.map.shortages;
    const bounds = table.bounds[index];
    const piece = (share, at) =>
      order.slice(bounds[2 * at], bounds[2 * at + 1]).map((node) => [this.nodes[node], share]);
    return new Map(table.after[index].flatMap(piece));
  }

  /** A Map from each link and node whose outage lowers this node, to what it has afterwards. */
  risks(node) {
    const risks = new Map();
    for (const element of [...this.links, ...this.nodes]) {
      const { bounds, after } = this.content.map.outages[element.kind];
      const passed = d3.bisectRight(bounds[element.index], node.index);
      if (passed % 2) risks.set(element, BigInt(after[element.index][passed >> 1]));
    }
    return risks;
  }

  /** Who loses connectivity when the link loses one unit. A page has these only if it lacks outages. */
  degradation(link) {
    return this.#listed(this.content.map.degradations[link.index]);
  }

  /** The links whose degradation holds the node. */
  dependencies(node) {
    return this.links.filter((link) => holds(this.content.map.degradations[link.index], node.index));
  }

  /** Who gains connectivity from a new link. */
  gainers(x, y) {
    const { up, outside } = this.content.map.insertions;
    const side = (near, far) =>
      this.#listed(up[near.index]).filter((node) => holds(outside[far.index], node.index));
    return [...side(x, y), ...side(y, x)];
  }

  #listed(bounds) {
    return d3.range(0, bounds.length, 2).flatMap((at) => this.nodes.slice(bounds[at], bounds[at + 1]));
  }

  #histogram(field, ranges) {
    const histogram = { field, title: field === "firm" ? "Firm connectivity" : "Connectivity" };
    histogram.bars = ranges.map(({ low, high, nodes }, index) => {
      const label = (low === high ? [low] : [low, high]).map((end) => this.capacity(end)).join(" – ");
      return { kind: "bar", histogram, index, nodes, high: BigInt(high), label };
    });
    return histogram;
  }
}

function amountsAt(columns, row, fields) {
  const present = fields.filter((field) => columns[field]);
  return Object.fromEntries(present.map((field) => [field, BigInt(columns[field][row])]));
}

/** The bar that counts the node. A source has none. */
function barOf({ bars, field }, node) {
  return node.isSource ? null : bars.find((bar) => node[field] <= bar.high);
}

function holds(bounds, index) {
  return d3.bisectRight(bounds, index) % 2 === 1;
}

const collator = new Intl.Collator("en", { numeric: true });

function byName(first, second) {
  return collator.compare(first.name, second.name);
}

function worstFirst(first, second) {
  const field = MEASURES.find((field) => first[field] !== second[field]);
  return field ? d3.descending(first[field], second[field]) : 0;
}

/** The links or nodes whose failure costs anything, the worst first. */
function harmful(elements) {
  return d3.sort(
    elements.filter((element) => MEASURES.some((field) => element[field])),
    worstFirst,
  );
}

/** The nodes whose failure is news. That all is lost with the only source is none. */
function fallibleNodes({ nodes, content }) {
  return nodes.filter((node) => !node.isSource || content.figures.sources > 1);
}

/** What parallel links have in common. */
function endsOf({ a, b }) {
  return `${Math.min(a.index, b.index)} ${Math.max(a.index, b.index)}`;
}
