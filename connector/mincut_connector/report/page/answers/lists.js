// The lists and phrases that answers are made of. A list has two `titles`, its `items`, and `value(item)`.

function levelList(network, nodes) {
  return {
    titles: ["Node", `Connectivity now, ${network.content.units.capacity}`],
    items: d3.sort(nodes, (x, y) => d3.ascending(x.level, y.level) || byName(x, y)),
    value: (node) => network.capacity(node.level),
  };
}

/** `after` maps nodes to their connectivity afterwards. Those left with the least come first. */
function changeList(network, after) {
  return {
    titles: ["Node", `Before → after, ${network.content.units.capacity}`],
    items: leastFirst(after),
    value: (node) => change(network, node.level, after.get(node)),
  };
}

/** `shares` maps nodes to the share of their demand that they get afterwards. Those who lose most come first. */
function servedList(network, shares) {
  const loss = (node) => Number(node.demand) * (node.share - shares.get(node));
  return {
    titles: ["Node", `Served before → after, ${network.content.units.demand}`],
    items: d3.sort(shares.keys(), (x, y) => loss(y) - loss(x) || byName(x, y)),
    value: (node) =>
      [node.share, shares.get(node)].map((share) => network.demand(node.demand, share)).join(" → "),
  };
}

/** Links or nodes, each with the gravest thing that its failure does. */
function harmList(network, items) {
  return {
    titles: [items[0]?.kind === "node" ? "Node" : "Link", "If it fails"],
    items,
    value: (element) => harmPhrase(network, element),
  };
}

function harmPhrase(network, element) {
  const { units, hasSeveralUnits } = network.content;
  if (element.unserved) return `${network.demand(element.unserved)} ${units.demand} unserved`;
  if (element.cutOff) return `cuts off ${weighed(network, element.cutOff)}`;
  const verb = hasSeveralUnits && element.lost === undefined ? "may weaken" : "weakens";
  return `${verb} ${weighed(network, element.impact)}`;
}

/** A total of nodes' weights with its unit: "3 nodes", or "14,248 customers". */
function weighed(network, total) {
  const { weight } = network.content.units;
  return weight ? `${network.weight(total)} ${weight}` : counted(Number(total), "node");
}

function measureTitle(network, field) {
  const impact = network.harm === "lost" ? "Losing" : "Impact";
  return { impact, lost: "Lost", cutOff: "Cut off", unserved: "Unserved" }[field];
}

function measureUnit({ content: { units } }, field) {
  if (field === "unserved") return units.demand;
  if (field === "lost") return units.weight ? `${units.capacity} × ${units.weight}` : units.capacity;
  return units.weight ?? "nodes";
}

function leastFirst(after) {
  return d3.sort(after.keys(), (x, y) => d3.ascending(after.get(x), after.get(y)) || byName(x, y));
}

function change(network, before, after) {
  return `${network.capacity(before)} → ${network.capacity(after)}`;
}

function tally(nodes, one, many) {
  return nodes.length ? counted(nodes.length, `node ${one}`, `nodes ${many}`) : `no node ${one}`;
}

function weightOf(network, nodes) {
  const total = nodes.reduce((sum, node) => sum + node.weight, 0n);
  return network.content.units.weight && nodes.length ? ` (${weighed(network, total)})` : "";
}
