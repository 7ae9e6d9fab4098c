// Puts the page together.

const network = new Network(JSON.parse(document.getElementById("content").textContent));
const hasMap = network.content.map !== null;

/** The page holds still for a keyboard, whose focus must stay in sight. */
function showOnMap(target, byPointer) {
  explorer.goTo(target);
  if (byPointer) document.getElementById("explorer").scrollIntoView({ block: "nearest" });
}

showFigures(network);
showHistogram(network, hasMap ? (bar) => showOnMap({ bar }, true) : null);
const table = new LinkTable(network, hasMap ? (link, byPointer) => showOnMap({ link }, byPointer) : null);
const explorer = hasMap ? new Explorer(network, (link) => table.mark(link)) : null;
if (!hasMap) {
  d3.select("#no-map")
    .property("hidden", false)
    .text(
      `There is no map: ${network.content.noMap}. ` +
        "The commands mincut failure, mincut explain and mincut insertion answer the same questions.",
    );
}
