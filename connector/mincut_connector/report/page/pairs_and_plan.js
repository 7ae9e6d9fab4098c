// The two short tables: the worst critical pairs of links, and the plan of new links.

function showPairs(network, onPick) {
  const { hasDemand, noPairs } = network.content;
  const effect = hasDemand ? "leave more demand unserved" : "cut off more";
  const found = network.pairs.length
    ? `These links ${effect} together than they do one at a time. mincut rank --of link-pairs lists all such pairs.`
    : `No two links ${effect} together than they do one at a time.`;
  d3.select("#pairs-note").text(noPairs ? `They are left out: ${noPairs}.` : found);
  const field = hasDemand ? "unserved" : "cutOff";
  const shown = (units) => network.measure({ [field]: units }, field);
  const unit = measureUnit(network, field);
  showShortTable("#pairs", network.pairs, onPick, [
    { title: "Link", shown: ({ links }) => links[0].name },
    { title: "and link", shown: ({ links }) => links[1].name },
    { title: measureTitle(network, field), unit, isNumber: true, shown: (pair) => shown(pair.unserved) },
    { title: "Each alone", unit, isNumber: true, shown: ({ alone }) => alone.map(shown).join(" and ") },
  ]);
}

function showPlan(network, onPick) {
  const { plan, content } = network;
  d3.select("#planned").property("hidden", !plan);
  if (!plan) return;
  d3.select("#plan-note").text(
    `${counted(plan.length, "new link")}, at a cost of ${content.plan.cost} in all.`,
  );
  showShortTable("#planned-links", plan, onPick, [
    { title: "New link", shown: ({ name }) => name },
    { title: "Cost", isNumber: true, shown: ({ cost }) => cost },
  ]);
}

function showShortTable(selector, items, onPick, columns) {
  const table = d3.select(selector).property("hidden", !items.length);
  showHeadings(table, columns, (heading) => heading.append("span").text((column) => column.title));
  showRows(table, items, columns, onPick);
}
