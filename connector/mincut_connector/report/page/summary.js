// The headline figures and the histogram.

function showFigures(network) {
  const { figures, namedSources } = network.content;
  const sources = namedSources.map((node) => network.nodes[node].name);
  if (figures.sources > sources.length) sources.push(counted(figures.sources - sources.length, "other"));
  d3.select("#scope").text(
    `${counted(figures.nodes, "node")} and ${counted(figures.links, "link")}. ` +
      `${figures.sources === 1 ? "The source is" : "The sources are"} ${new Intl.ListFormat("en").format(sources)}.`,
  );

  const count = (id, one, many, isBad) => ({
    id,
    value: amount(figures[id]),
    label: figures[id] === 1 ? one : many,
    warns: isBad && figures[id] > 0,
  });
  const cards = d3
    .select("#figures")
    .selectAll("div")
    .data([
      count("redundant", "node survives any one link failure", "nodes survive any one link failure", false),
      count("onePath", "node hangs on a single link", "nodes hang on a single link", true),
      count("noPath", "node has no path to a source", "nodes have no path to a source", true),
      count("bridges", "link is a single point of failure", "links are single points of failure", true),
      {
        id: "median",
        value: figures.median ? network.capacity(figures.median) : "–",
        label: "median connectivity",
      },
    ])
    .join("div")
    .attr("id", (card) => card.id)
    .attr("class", (card) => (card.warns ? "card warning" : "card"));
  cards.append("dt").text((card) => card.label);
  cards.append("dd").text((card) => card.value);
}

/** Plasma, whose lightness alone tells its steps apart: light for weak nodes and dark for strong ones. */
function barColour(network, bar) {
  // The steps are widest among the weak, where they matter most.
  return d3.interpolatePlasma(0.86 * (1 - (bar.index / Math.max(network.bars.length - 1, 1)) ** 0.65));
}

/** `onPick` is null where there is no map to show a bar's nodes on. */
function showHistogram(network, onPick) {
  const meaning = network.content.hasCapacities ? "maximum flow" : "number of link-disjoint paths";
  d3.select("#histogram-note").text(`A node's connectivity is its ${meaning} to the sources.`);
  const width = d3.scaleLinear([0, d3.max(network.bars, (bar) => bar.nodes)], [0, 100]);
  const rows = d3
    .select("#histogram")
    .selectAll("button")
    .data(network.bars)
    .join("button")
    .attr("class", "plain")
    .attr("aria-label", (bar) => `Connectivity ${bar.label}: ${counted(bar.nodes, "node")}`)
    .property("disabled", !onPick)
    .on("click", (_, bar) => onPick(bar));
  rows
    .append("span")
    .attr("class", "number")
    .text((bar) => bar.label);
  rows
    .append("span")
    .attr("class", "bar")
    .style("width", (bar) => `${width(bar.nodes)}%`)
    .style("background", (bar) => barColour(network, bar));
  rows
    .append("span")
    .attr("class", "number muted")
    .text((bar) => amount(bar.nodes));
}
