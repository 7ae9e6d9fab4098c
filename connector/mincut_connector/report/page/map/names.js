// Writes nodes' names on the map, where they hide no other name, and if possible no node.

const MOST_NAMES = 80;
const MOST_NAMES_TRIED = 400;
const LONGEST_NAME = 28;
const NAME_HEIGHT = 12;
// How far from a node's centre a lit mark and a picked node's ring go, in pixels.
const MARK_REACH = 9;
const RING_REACH = 14;
// Right, left, above and below, in order of preference.
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];

/** `names` holds `{node, isStressed, isPicked, isNeeded}`, the most wanted first. `visible` nodes stay clear. */
function writeNames(pen, { transform, width, height, radius }, names, visible) {
  const centre = (node) => transform.apply([node.x, node.y]);
  const tried = names.slice(0, MOST_NAMES_TRIED);
  const obstacles = visible.length > MOST_NAMES_TRIED ? tried.map(({ node }) => node) : visible;
  const around = ([x, y], reach) => [x - reach, y - reach, x + reach, y + reach];
  const dots = obstacles.map((node) => around(centre(node), radius));
  const taken = tried.filter(({ isPicked }) => isPicked).map(({ node }) => around(centre(node), RING_REACH));
  const isFree = (box) =>
    box[0] > 0 && box[1] > 0 && box[2] < width && box[3] < height && !overlapsAny(box, taken);

  Object.assign(pen, { textBaseline: "middle", strokeStyle: "white", lineWidth: 3, lineJoin: "round" });
  const family = getComputedStyle(pen.canvas).fontFamily;
  let written = 0;
  for (const { node, isStressed, isPicked, isNeeded } of tried) {
    const gap = 3 + (isPicked ? RING_REACH : isStressed ? MARK_REACH : radius);
    pen.font = `${isStressed ? "600 12px" : "11px"} ${family}`;
    pen.fillStyle = isStressed ? INK : "#46515f";
    const name = shortened(node.name, LONGEST_NAME);
    const half = [pen.measureText(name).width / 2, NAME_HEIGHT / 2];
    const boxes = d3
      .sort(SIDES, (side) => linksTowards(node, side))
      .map((side) => centre(node).map((at, axis) => at + side[axis] * (gap + half[axis])))
      .map(([x, y]) => [x - half[0], y - half[1], x + half[0], y + half[1]])
      .filter(isFree);
    // In a crowd, a name that the answer needs matters more than the dots beneath it.
    const box = boxes.find((box) => !overlapsAny(box, dots)) ?? (isNeeded && boxes[0]);
    if (!box) continue;
    const [left, top, right, bottom] = box;
    taken.push([left - 4, top, right + 4, bottom]);
    pen.strokeText(name, left, top + half[1]);
    pen.fillText(name, left, top + half[1]);
    if (++written === MOST_NAMES) break;
  }
}

function overlapsAny([left, top, right, bottom], boxes) {
  return boxes.some((box) => left < box[2] && box[0] < right && top < box[3] && box[1] < bottom);
}

/** How many of its own links a name on this side would cover. A name is wide, so above and below cover more. */
function linksTowards(node, [sideX, sideY]) {
  const leastCosine = sideX ? 0.9 : 0.25;
  return d3.sum(node.neighbours, ({ x, y }) => {
    const [dx, dy] = [x - node.x, y - node.y];
    return dx * sideX + dy * sideY > leastCosine * Math.hypot(dx, dy);
  });
}
