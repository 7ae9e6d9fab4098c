// An answer in words: the panel beside the map, and the legend below it.

const ITEMS_AT_FIRST = 100;
const ITEMS_ADDED = 1000;

/** `onPick` gets a target, such as `{node}` or `{link}`, when a tab or an item of a list is chosen. */
function showPanel(answer, onPick) {
  const panel = d3.select("#panel").property("scrollTop", 0);
  // An item that had the focus is about to go, and the keyboard should not lose its place.
  if (panel.node().contains(document.activeElement)) panel.node().focus({ preventScroll: true });
  panel.selectChildren().remove();
  const say = (tag, style, text) => text && panel.append(tag).attr("class", style).text(text);
  say("p", "kind", answer.kind);
  say("h2", null, answer.title);
  for (const fact of answer.facts) say("p", "muted", fact);
  for (const hint of answer.hints) say("p", "muted hint", hint);
  if (answer.tabs.length) showTabs(panel, answer.tabs, onPick);
  say("p", "verdict", answer.verdict);
  say("p", "notice", answer.caveat);
  for (const list of answer.lists.filter(({ items }) => items.length)) {
    say("p", "verdict", list.heading);
    showList(panel, list, (item) => onPick({ [item.kind]: item }));
  }
}

function showTabs(panel, tabs, onPick) {
  panel
    .append("div")
    .attr("class", "tabs")
    .selectAll("button")
    .data(tabs)
    .join("button")
    .attr("aria-pressed", (tab) => tab.isOpen)
    .text((tab) => tab.label)
    .on("click", (_, tab) => onPick(tab.target));
}

function showList(panel, { titles, items, value }, onPick) {
  panel.append("div").attr("class", "columns").selectAll("span").data(titles).join("span").text(String);
  const list = panel.append("ul");
  moveByArrowKeys(list, "button");
  const more = panel.append("button");
  const showFirst = (count) => {
    const buttons = list
      .selectAll("li")
      .data(items.slice(0, count))
      .enter()
      .append("li")
      .append("button")
      .attr("class", "plain")
      .on("click", (_, item) => onPick(item));
    buttons
      .append("span")
      .attr("class", "name")
      .text((item) => item.name);
    buttons.append("span").attr("class", "number").text(value);
    keepOneTabStop(list.selectAll("button"), buttons.node());
    if (count >= items.length) more.remove();
    else
      more
        .text(`Show more (${amount(items.length - count)} left)`)
        .on("click", () => showFirst(count + ITEMS_ADDED).focus());
    return buttons.node();
  };
  showFirst(ITEMS_AT_FIRST);
}

function showLegend(answer, hasArrows) {
  const legend = d3.select("#legend");
  legend.selectChildren().remove();
  const arrows = hasArrows ? [[STROKES.oneWay, "one-way link"]] : [];
  for (const [style, meaning] of [[MARKS.source, "source"], ...arrows, ...answer.legend]) {
    const item = legend.append("li");
    if (style) drawSample(item.append("svg").attr("viewBox", "-10 -10 20 20").attr("width", 20), style);
    item.append("span").text(meaning);
  }
}

function drawSample(svg, style) {
  const isLine = style.hollow || !style.symbol;
  svg
    .append("path")
    .attr("d", style.symbol ? markPath(style, style.hollow ? 3.5 : 5) : "M-10,0H10")
    .attr("transform", `rotate(${style.turn ?? 0})`)
    .attr("fill", isLine ? "none" : style.colour)
    .attr("stroke", isLine ? style.colour : null)
    .attr("stroke-width", style.width ?? 2)
    .attr("stroke-dasharray", style.dashes);
  if (style.hasArrow) svg.append("path").attr("d", arrowPath(5)).attr("fill", style.colour);
}
