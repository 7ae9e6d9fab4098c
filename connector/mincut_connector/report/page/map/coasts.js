// The sea, the land and its borders, beneath a network whose coordinates are degrees.

const SEA = "#e6eff6";
const LAND = "#fdfdfb";
const SHORE = "#c9d6e0";
// With more pixels than this to a step, the outlines are too coarse to tell land from sea.
const MOST_PIXELS_A_STEP = 3;

class Coasts {
  #stepsAUnit;
  #sheet;
  #land = new Path2D();

  constructor({ stepsAUnit, sheet, outlines }) {
    this.#stepsAUnit = stepsAUnit;
    this.#sheet = sheet;
    for (const offsets of outlines) {
      let [x, y] = [0, 0];
      for (let at = 0; at < offsets.length; at += 2) {
        this.#land[at ? "lineTo" : "moveTo"]((x += offsets[at]), (y += offsets[at + 1]));
      }
      this.#land.closePath();
    }
  }

  paint(pen, transform) {
    const scale = transform.k / this.#stepsAUnit;
    if (scale > MOST_PIXELS_A_STEP) return;
    pen.save();
    pen.transform(scale, 0, 0, scale, transform.x, transform.y);
    pen.fillStyle = SEA;
    pen.fillRect(...this.#sheet);
    Object.assign(pen, { fillStyle: LAND, strokeStyle: SHORE, lineWidth: 0.7 / scale, lineJoin: "bevel" });
    pen.fill(this.#land);
    pen.stroke(this.#land);
    pen.restore();
  }
}
