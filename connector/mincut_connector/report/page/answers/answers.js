// What to say, list and light up for a question. The panel, the legend and the map all show one answer.

const BLANK_ANSWER = {
  kind: "",
  title: "",
  facts: [],
  hints: [], // on how to use the page, and so not printed
  tabs: [], // other questions about the same node: `{label, target, isOpen}`
  verdict: "",
  caveat: "",
  lists: [],
  dims: true, // whether the rest of the map turns grey
  nodes: [], // lit up with `markOf(node)`
  markOf: () => null,
  links: [], // lit up with `stroke`
  stroke: null,
  picked: [], // ringed
  named: [], // nodes whose names are written before any others
  legend: [], // pairs of a mark or stroke and its meaning
};
const WORST_LISTED = 5;

function overview(network) {
  const { content, harm, links, plan } = network;
  const [worstLinks, worstNodes] = [links, fallibleNodes(network)].map((all) =>
    harmful(all).slice(0, WORST_LISTED),
  );
  const weakening = d3
    .sort(harmful(links), (x, y) => d3.descending(x[harm], y[harm]))
    .filter((link) => !link.unserved && !link.cutOff && !worstLinks.includes(link));
  return {
    ...BLANK_ANSWER,
    kind: "Explore",
    title: "What matters most",
    facts: [placement(network)],
    hints: [
      content.map.outages
        ? "Click a link or a node to see who suffers when it fails."
        : "Click a link to see who loses, or a node to see the links that it depends on.",
      !content.map.insertions &&
        `New links cannot be tried here, as ${content.hasOracle ? "the cuts nest too deeply" : "links are one-way or nodes have limits"}. ` +
          "mincut insertion tells who would gain.",
    ],
    lists: [
      { ...harmList(network, worstLinks), heading: "Links that matter most" },
      { ...harmList(network, worstNodes), heading: "Nodes that matter most" },
      {
        ...harmList(network, weakening.slice(0, WORST_LISTED)),
        heading: "Other links that cost most redundancy",
      },
    ],
    dims: false,
    named: d3
      .range(WORST_LISTED)
      .flatMap((place) => [worstNodes[place], worstLinks[place]?.a, worstLinks[place]?.b])
      .filter(Boolean),
    links: plan ?? [],
    stroke: STROKES.planned,
    legend: [...(plan?.length ? [[STROKES.planned, "planned link"]] : []), ...colourLegend(network)],
  };
}

/** While the ends of a new link are being picked. */
function insertionPrompt(network, first) {
  return {
    ...BLANK_ANSWER,
    kind: "New link",
    title: first ? `${first.name} – …` : "Where should it go?",
    hints: [`Pick its ${first ? "other" : "first"} end, on the map or in the search box.`],
    dims: false,
    picked: first ? [first] : [],
    legend: colourLegend(network),
  };
}

function insertionAnswer(network, x, y) {
  const nodes = network.gainers(x, y);
  return {
    ...BLANK_ANSWER,
    kind: "New link",
    title: `${x.name} – ${y.name}`,
    verdict: `If it is added, ${tally(nodes, "gains", "gain")} connectivity${weightOf(network, nodes)}.`,
    lists: [
      network.content.hasCapacities
        ? levelList(network, nodes)
        : changeList(network, new Map(nodes.map((node) => [node, node.level + 1n]))),
    ],
    nodes,
    markOf: () => MARKS.gains,
    links: [{ a: x, b: y, course: [x, y] }],
    stroke: STROKES.planned,
    picked: [x, y],
    legend: [
      [STROKES.planned, "new link"],
      [MARKS.gains, "gains connectivity"],
      [MARKS.unaffected, "unaffected"],
    ],
  };
}

function barAnswer(network, bar) {
  const { histogram } = bar;
  const nodes = network.nodes.filter((node) => barOf(histogram, node) === bar);
  const mark = barMark(bar);
  const what = histogram.title.toLowerCase();
  return {
    ...BLANK_ANSWER,
    kind: histogram.title,
    title: bar.label,
    verdict: `${tally(nodes, "has", "have")} this ${what}${weightOf(network, nodes)}.`,
    lists: [
      histogram.field === "firm"
        ? {
            ...changeList(network, new Map(nodes.map((node) => [node, node.firm]))),
            titles: ["Node", `Now → firm, ${network.content.units.capacity}`],
          }
        : levelList(network, nodes),
    ],
    nodes,
    markOf: () => mark,
    legend: [
      [mark, `${what} ${bar.label}`],
      [MARKS.unaffected, "other nodes"],
    ],
  };
}

/** The nodes or links that a headline figure counts. */
function figureAnswer(network, figure) {
  const answer = { ...BLANK_ANSWER, kind: "Headline figure", title: `${figure.value} ${figure.label}` };
  const links = { bridges: (link) => link.isBridge, shedding: (link) => link.unserved }[figure.id];
  if (links) {
    const listed = d3.sort(network.links.filter(links), worstFirst);
    const legend = [[STROKES.needed, "one of these links"]];
    return { ...answer, lists: [harmList(network, listed)], links: listed, stroke: STROKES.needed, legend };
  }
  const [isCounted, mark] = {
    redundant: [(node) => node.level > 0n && !node.hangsOnOneLink, MARKS.counted],
    onePath: [(node) => node.hangsOnOneLink, MARKS.needed],
    noPath: [(node) => node.level === 0n, MARKS.noPath],
    median: [(node) => String(node.level) === network.content.figures.median, MARKS.counted],
    short: [(node) => node.share < 1, MARKS.short],
  }[figure.id];
  const nodes = network.nodes.filter(isCounted);
  const served = {
    titles: ["Node", `Served of its demand, ${network.content.units.demand}`],
    items: d3.sort(nodes, (node) => Number(node.demand) * (node.share - 1)),
    value: (node) => `${network.demand(node.demand, node.share)} of ${network.demand(node.demand)}`,
  };
  return {
    ...answer,
    lists: [figure.id === "short" ? served : levelList(network, nodes)],
    nodes,
    markOf: () => mark,
    legend: [
      [mark, "one of these nodes"],
      [MARKS.unaffected, "other nodes"],
    ],
  };
}

/** The whole plan, or the `link` of it that is picked. */
function planAnswer(network, link) {
  const { plan, content } = network;
  const links = link ? [link] : plan;
  return {
    ...BLANK_ANSWER,
    kind: "Plan",
    title: link?.name ?? counted(plan.length, "new link"),
    verdict: `It costs ${link?.cost ?? content.plan.cost}.`,
    lists: [{ titles: ["New link", "Cost"], items: plan, value: ({ cost }) => cost }],
    links,
    stroke: STROKES.planned,
    picked: link ? link.course : [],
    named: links.flatMap(({ course }) => course),
    legend: [[STROKES.planned, "planned link"]],
  };
}

function placement({ nodes }) {
  const missing = nodes.filter((node) => !node.hasCoordinates).length;
  if (missing === nodes.length) return "The nodes are placed by their links, not by coordinates.";
  return missing && `Places are guessed for the ${counted(missing, "node")} without coordinates.`;
}

function colourLegend({ colouring, content }) {
  const hasOwnMark = content.figures.noPath && colouring.field === "firm";
  return [
    [linkStroke(1), "darker: matters more"],
    ...(hasOwnMark ? [[MARKS.noPath, "no path to a source"]] : []),
    [null, `${colouring.title}, ${content.units.capacity}:`],
    ...colouring.bars.map((bar) => [barMark(bar), bar.label]),
  ];
}
