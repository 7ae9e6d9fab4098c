// The pick as a part of the page's address, so that Back, a reload and a shared link all show it again.

/** A target has one of `link`, `node`, `insertion`, `pair`, `bar`, `figure`, `plan` and `planned`, or none. */
function addressOf(network, { link, node, view, insertion, pair, bar, figure, plan, planned }) {
  const parts = {
    link: link?.number,
    node: node?.key,
    view,
    from: insertion?.[0].key,
    to: insertion?.[1].key,
    pair: pair?.index,
    [bar?.histogram.field ?? "level"]: bar?.index,
    figure: figure?.id,
    plan: planned ? network.plan.indexOf(planned) : plan && "all",
  };
  return String(new URLSearchParams(Object.entries(parts).filter(([, value]) => value !== undefined)));
}

/** The target of an address. What this report does not have is left out. */
function targetAt(network, address) {
  const parts = new URLSearchParams(address.replace(/^#/, ""));
  const node = (name) => network.nodes.find(({ key }) => key === parts.get(name));
  const item = (list, name) => list?.find((_, place) => String(place) === parts.get(name));
  const ends = [node("from"), node("to")];
  return {
    link: network.links.find(({ number }) => String(number) === parts.get("link")),
    node: node("node"),
    view: ["redundancy", "risks"].find((view) => view === parts.get("view")),
    insertion: ends.every(Boolean) && network.content.map.insertions ? ends : undefined,
    pair: item(network.pairs, "pair"),
    bar: network.histograms.map(({ bars, field }) => item(bars, field)).find(Boolean),
    figure: figuresOf(network).find(({ id }) => id === parts.get("figure")),
    plan: network.plan && parts.get("plan") === "all" ? true : undefined,
    planned: item(network.plan, "plan"),
  };
}

function remember(address) {
  // In a notebook's frame the page has no address of its own.
  if (location.protocol === "about:" || location.hash.slice(1) === address) return;
  history.pushState(null, "", address ? `#${address}` : location.href.split("#")[0]);
}
