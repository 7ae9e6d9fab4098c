// The answers about a link, a node or a pair of links: who suffers when it fails, and what a node depends on.

/** `view` is "redundancy" to ask about connectivity on a page that has demands. */
function linkAnswer(network, link, view) {
  const { hasCapacities, hasDemand, map } = network.content;
  const answer = {
    ...BLANK_ANSWER,
    kind: `Link ${link.number}`,
    title: link.name,
    facts: [hasCapacities && capacityFact(network, link), !map.outages && cutOffFact(network, link)],
    tabs: hasDemand ? tabsOf({ link }, view, FAILURE_VIEWS) : [],
    links: [link],
    stroke: STROKES.picked,
    picked: [link.a, link.b],
  };
  if (hasDemand && !view) return { ...answer, ...shortageOfElement(network, link) };
  if (map.outages) return { ...answer, ...outageOf(network, network.outage(link)) };
  const nodes = network.degradation(link);
  if (link.units > 1n) return { ...answer, ...degradationOf(network, nodes) };
  return { ...answer, ...outageOf(network, new Map(nodes.map((node) => [node, node.level - 1n]))) };
}

/** `view` is as for a link, or "risks" for what the node depends on. */
function nodeAnswer(network, node, view) {
  const { hasDemand, map } = network.content;
  const failures = hasDemand ? FAILURE_VIEWS : [["If it fails"]];
  const views = [...failures.slice(0, map.outages ? 2 : Number(hasDemand)), ["What it depends on", "risks"]];
  const answer = {
    ...BLANK_ANSWER,
    kind: "Node",
    title: node.name,
    facts: nodeFacts(network, node),
    tabs: views.length > 1 ? tabsOf({ node }, view, views) : [],
    picked: [node],
  };
  const failed = {
    ...answer,
    links: network.links.filter(({ a, b }) => a === node || b === node),
    stroke: STROKES.picked,
  };
  if (hasDemand && !view) return { ...failed, ...shortageOfElement(network, node) };
  if (!map.outages) return { ...answer, ...dependenciesOf(network, node) };
  if (view === "risks") return { ...answer, ...risksOf(network, node) };
  return { ...failed, ...outageOf(network, network.outage(node)) };
}

function pairAnswer(network, pair) {
  const after = (convert) =>
    new Map(pair.nodes.map((node, at) => [network.nodes[node], convert(pair.after[at])]));
  return {
    ...BLANK_ANSWER,
    kind: "Critical pair",
    title: pair.name,
    facts: [`Alone: ${pair.alone.map((units) => pairAmount(network, units)).join(", and ")}.`],
    links: pair.links,
    stroke: STROKES.picked,
    picked: pair.links.flatMap(({ a, b }) => [a, b]),
    ...(network.content.hasDemand
      ? shortageOf(network, pair.unserved, after(Number), "If both fail")
      : outageOf(network, after(BigInt), "If both fail")),
  };
}

/** What pairs are measured in, with its unit: demand unserved, or else who is cut off. */
function pairAmount(network, units) {
  const { hasDemand, units: names } = network.content;
  return hasDemand
    ? `${network.demand(units)} ${names.demand} unserved`
    : `${weighed(network, units)} cut off`;
}

const FAILURE_VIEWS = [["Who goes short"], ["Who loses redundancy", "redundancy"]];

function tabsOf(target, open, views) {
  return views.map(([label, view]) => ({ label, target: { ...target, view }, isOpen: view === open }));
}

function outageOf(network, after, event = "If it fails") {
  const nodes = leastFirst(after);
  const markOf = (node) => (after.get(node) ? MARKS.loses : MARKS.cutOff);
  return {
    verdict: `${event}, ${outageInWords(network, nodes, after)}.`,
    lists: [changeList(network, after)],
    nodes,
    markOf,
    legend: failureLegend(nodes.map(markOf), [
      [MARKS.cutOff, "is cut off"],
      [MARKS.loses, "keeps a path, but loses redundancy"],
    ]),
  };
}

/** Being cut off and keeping less are told apart, as only the first is a blackout. */
function outageInWords(network, nodes, after) {
  if (!nodes.length) return "no node loses anything";
  const [cutOff, weakened] = [false, true].map((keeps) =>
    nodes.filter((node) => after.get(node) > 0n === keeps),
  );
  const blackout = `${tally(cutOff, "is", "are")} cut off${weightOf(network, cutOff)}`;
  if (!weakened.length) return blackout;
  const least = after.get(weakened[0]);
  const { capacity } = network.content.units;
  const unit = capacity === "paths" && least === 1n ? "path" : capacity;
  return (
    `${blackout}. ${tally(weakened, "loses", "lose")} redundancy${weightOf(network, weakened)}, ` +
    `but ${weakened.length > 1 ? "each keeps at least" : "keeps"} ${network.capacity(least)} ${unit}`
  );
}

function shortageOfElement(network, element) {
  if (network.content.map.shortages) return shortageOf(network, element.unserved, network.shortage(element));
  return {
    ...shortageOf(network, element.unserved, null),
    caveat: "The lists of who goes short do not fit in a page. mincut shortage gives any one of them.",
  };
}

/** `shares` maps each node that is served less to the share that it keeps, or is null if that is not known. */
function shortageOf(network, unserved, shares, event = "If it fails") {
  const { units, figures } = network.content;
  const list = servedList(network, shares ?? new Map());
  const nodes = list.items;
  const more = figures.short ? "more " : "";
  const total = Number(unserved)
    ? `${network.demand(unserved)} ${units.demand} ${more}go unserved`
    : `no ${more}demand goes unserved`;
  const markOf = (node) => (shares.get(node) ? MARKS.short : MARKS.cutOff);
  const [dark, short] = [false, true].map((gets) => nodes.filter((node) => shares.get(node) > 0 === gets));
  const who = [
    dark.length && ` ${tally(dark, "gets", "get")} nothing${weightOf(network, dark)}.`,
    short.length && ` ${tally(short, "is", "are")} served less${weightOf(network, short)}.`,
  ];
  return {
    verdict: `${event}, ${total}.${who.filter(Boolean).join("")}`,
    lists: [list],
    nodes,
    markOf,
    legend: failureLegend(nodes.map(markOf), [
      [MARKS.cutOff, "gets nothing"],
      [MARKS.short, "is served less"],
    ]),
  };
}

function failureLegend(usedMarks, meanings) {
  const used = new Set(usedMarks);
  return [
    [STROKES.picked, "fails"],
    ...meanings.filter(([mark]) => used.has(mark)),
    [MARKS.unaffected, "unaffected"],
  ];
}

function risksOf(network, node) {
  const after = network.risks(node);
  const [links, nodes] = ["link", "node"].map((kind) =>
    leastFirst(after).filter((risk) => risk.kind === kind),
  );
  const list = (title, items) => ({
    titles: [title, `Before → after, ${network.content.units.capacity}`],
    items,
    value: (risk) => change(network, node.level, after.get(risk)),
  });
  return {
    verdict: dependsOn(node, `${counted(links.length, "link")} and ${counted(nodes.length, "node")}`),
    lists: [list("If this link fails", links), list("If this node fails", nodes)],
    nodes,
    markOf: () => MARKS.needed,
    links,
    stroke: STROKES.needed,
    legend: [
      [MARKS.picked, "picked node"],
      [STROKES.needed, "a link that it depends on"],
      [MARKS.needed, "a node that it depends on"],
    ],
  };
}

/** What a page without outages can tell of a link of several units. */
function degradationOf(network, nodes) {
  const who = tally(nodes, "loses", "lose");
  return {
    verdict: `If it loses a little capacity, ${who} connectivity${weightOf(network, nodes)}.`,
    caveat:
      "This is the link's degradation, not its failure. If it fails altogether, more nodes may lose: " +
      "mincut outage lists them.",
    lists: [levelList(network, nodes)],
    nodes,
    markOf: () => MARKS.loses,
    legend: [
      [STROKES.picked, "loses a little capacity"],
      [MARKS.loses, "loses connectivity"],
      [MARKS.unaffected, "unaffected"],
    ],
  };
}

/** What a page without outages can tell of a node. */
function dependenciesOf(network, node) {
  const links = d3.sort(network.dependencies(node), worstFirst);
  return {
    verdict: dependsOn(node, counted(links.length, "link")),
    caveat:
      network.content.hasSeveralUnits && links.length
        ? "These are the links whose degradation, by however little, costs it connectivity. " +
          "The whole failure of another link may do so too."
        : "",
    lists: [harmList(network, links)],
    links,
    stroke: STROKES.needed,
    legend: [
      [MARKS.picked, "picked node"],
      [STROKES.needed, "a link that it depends on"],
    ],
  };
}

function dependsOn(node, what) {
  if (node.isSource) return "It is a source, and depends on nothing.";
  return node.level ? `It depends on ${what}.` : "It has no path to a source.";
}

function nodeFacts(network, node) {
  const { hasCapacities, units, map } = network.content;
  const served = node.share < 1 ? `, of which ${network.demand(node.demand, node.share)} are served` : "";
  const firm =
    node.firm === undefined ? "" : `, and ${network.capacity(node.firm)} after the worst link's outage`;
  return [
    !node.name.includes(node.key) && `Key ${node.key}.`,
    node.isSource
      ? "A source."
      : `Connectivity ${network.capacity(node.level)}${hasCapacities ? ` ${units.capacity}` : ""}${node.level ? firm : ""}.`,
    node.limit >= 0n && `It can ${node.isSource ? "supply" : "pass on"} ${network.capacity(node.limit)}.`,
    node.demand > 0n && `It needs ${network.demand(node.demand)} ${units.demand}${served}.`,
    units.weight && `It counts for ${weighed(network, node.weight)}.`,
    !node.hasCoordinates && map.given.includes(1) && "It has no coordinates: its place is a guess.",
  ];
}

function capacityFact(network, { a, b, head, units, forward, backward }) {
  const name = network.content.units.capacity;
  const unit = name.endsWith("capacity") ? "" : ` ${name}`;
  if (head || forward === backward) return `Capacity ${network.capacity(units)}${unit}.`;
  return `Capacity ${network.capacity(forward)}${unit} towards ${b.name}, and ${network.capacity(backward)} towards ${a.name}.`;
}

function cutOffFact(network, { cutOff }) {
  return cutOff > 0n && `Its failure cuts off ${weighed(network, cutOff)}.`;
}
