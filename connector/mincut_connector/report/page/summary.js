// The headline figures and the histograms.

/** The headline figures, the gravest first. Each has an `id`, a `value` and a `label`. */
function figuresOf(network) {
  const { figures } = network.content;
  const count = (id, one, many, isBad) =>
    id in figures && {
      id,
      value: amount(figures[id]),
      label: figures[id] === 1 ? one : many,
      warns: isBad && figures[id] > 0,
    };
  return [
    figures.short > 0 &&
      count("short", "node is short with nothing out", "nodes are short with nothing out", true),
    count(
      "shedding",
      "link leaves demand unserved if it fails",
      "links leave demand unserved if they fail",
      true,
    ),
    count("noPath", "node has no path to a source", "nodes have no path to a source", true),
    count("onePath", "node hangs on a single link", "nodes hang on a single link", true),
    count("bridges", "link is a single point of failure", "links are single points of failure", true),
    count(
      "redundant",
      "node keeps a path if any one link fails",
      "nodes keep a path if any one link fails",
      false,
    ),
    {
      id: "median",
      value: figures.median ? network.capacity(figures.median) : "–",
      label: `median connectivity, in ${network.content.units.capacity}`,
    },
  ].filter(Boolean);
}

/** `onPick` is null where there is no map to show what a figure counts on. */
function showFigures(network, onPick) {
  const { figures, namedSources } = network.content;
  const sources = namedSources.map((node) => network.nodes[node].name);
  if (figures.sources > sources.length) sources.push(counted(figures.sources - sources.length, "other"));
  d3.select("#scope").text(
    `${counted(figures.nodes, "node")} and ${counted(figures.links, "link")}. ` +
      `${figures.sources === 1 ? "The source is" : "The sources are"} ${new Intl.ListFormat("en").format(sources)}.`,
  );
  const cards = d3
    .select("#figures")
    .selectAll("div")
    .data(figuresOf(network))
    .join("div")
    .attr("id", (figure) => figure.id)
    .attr("class", (figure) => (figure.warns ? "card warning" : "card"));
  cards.append("dt").text((figure) => figure.label);
  const values = cards.append("dd");
  if (!onPick) return values.text((figure) => figure.value);
  values
    .append("button")
    .attr("class", "plain")
    .attr("aria-label", (figure) => `${figure.value} ${figure.label}`)
    .text((figure) => figure.value);
  cards.classed("pickable", true).on("click", (_, figure) => onPick({ figure }));
}

/** `onPick` is null where there is no map to show a bar's nodes on. */
function showHistograms(network, onPick) {
  const { meaning, links, hasCapacities, units } = network.content;
  const what = {
    "link-disjoint": "the number of link-disjoint paths",
    "node-disjoint": "the number of node-disjoint paths",
    flow: "the maximum flow",
    "limited flow": "the maximum flow, within the nodes' limits,",
  }[meaning];
  const unit = hasCapacities ? `, in ${units.capacity}` : "";
  const arrows = links.forward ? " One-way links carry only along their arrows." : "";
  d3.select("#histogram-note").text(
    `A node's connectivity is ${what} from the sources to it${unit}.${arrows}`,
  );
  const [byLevel, byFirm] = network.histograms;
  showBars("#histogram", byLevel, network, onPick);
  d3.select("#firm").property("hidden", !byFirm);
  if (byFirm) showBars("#firm-histogram", byFirm, network, onPick);
}

function showBars(selector, histogram, network, onPick) {
  const width = d3.scaleLinear([0, d3.max(histogram.bars, (bar) => bar.nodes)], [0, 100]);
  const rows = d3
    .select(selector)
    .selectAll("button")
    .data(histogram.bars)
    .join("button")
    .attr("class", "plain")
    .attr("aria-label", (bar) => `${histogram.title} ${bar.label}: ${counted(bar.nodes, "node")}`)
    .property("disabled", !onPick)
    .on("click", (_, bar) => onPick({ bar }));
  rows
    .append("span")
    .attr("class", "number")
    .text((bar) => bar.label);
  rows
    .append("span")
    .attr("class", "bar")
    .style("width", (bar) => `${width(bar.nodes)}%`)
    .style("background", (bar) =>
      histogram === network.colouring ? barMark(bar).colour : MARKS.unaffected.colour,
    );
  rows
    .append("span")
    .attr("class", "number muted")
    .text((bar) => amount(bar.nodes));
  keepOneTabStop(rows, rows.node());
  moveByArrowKeys(d3.select(selector), "button");
}
