// Puts the page together.

const network = new Network(JSON.parse(document.getElementById("content").textContent));
const hasMap = network.content.map !== null;

const onPick = hasMap ? (target) => explorer.goTo(target) : null;
showFigures(network, onPick);
showHistograms(network, onPick);
showPairs(network, onPick);
showPlan(network, onPick);
const table = new LinkTable(network, onPick);
const explorer = hasMap ? new Explorer(network, ({ link }) => table.mark(link)) : null;

// A browser would follow these links out of a notebook's frame.
d3.selectAll("#story a").on("click", (event) => {
  event.preventDefault();
  onPick(targetAt(network, event.currentTarget.getAttribute("href")));
});
d3.select("#skip").on("click", () =>
  (document.querySelector("#links tr[tabindex='0']") ?? document.getElementById("filter")).focus(),
);

const { noMap, noOutages } = network.content;
d3.select("#no-map")
  .property("hidden", !noMap)
  .text(
    `There is no map: ${noMap}. The commands mincut outage, mincut explain and mincut insertion answer the same questions.`,
  );
d3.select("#no-outages")
  .property("hidden", !noOutages)
  .text(`The outages are left out: ${noOutages}. mincut outage answers for any one link or node.`);
