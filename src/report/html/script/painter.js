// Deciding what to draw and when.
//
// A picture is drawn from the largest shapes down, over as many frames as it needs, so that a large model turns as
// smoothly as a small one and fills in when it rests. Each placement is taken to the screen here, in double precision,
// so that nothing jitters however far it is from the origin.

import { INSTANCE_WORDS, PASSES } from "./gpu.js";
import { CAP_COLOUR } from "./shaders.js";
import { dot, minus, reach, scaled } from "./vectors.js";

/** What a call to draw and an instance cost, in triangles. */
const CALL_COST = 200;
const INSTANCE_COST = 10;
const LEAST_BUDGET = 250_000;
/** A piece with fewer pixels of radius or of area than these is not drawn. */
const LEAST_RADIUS = 1;
const LEAST_AREA = 1.5;
/** The most pixels of a picture. Below it, a graphics card draws at least two to each CSS pixel. */
const MOST_PIXELS = 3e6;

/** The instances that wait to be drawn in one pass. */
class Queue {
  constructor(pass) {
    Object.assign(this, { pass, batches: [], count: 0, words: new Uint32Array(1024 * INSTANCE_WORDS) });
    this.numbers = new Float32Array(this.words.buffer);
  }

  /** Adds a piece, `lift` pixels nearer to the eye than it is. `screen` is three axes and an origin. Gives its cost. */
  add(shape, piece, colour, lift, { axes, origin }) {
    const isNew = this.batches.at(-1)?.shape !== shape;
    if (isNew) this.batches.push({ shape, first: this.count, count: 0 });
    this.batches.at(-1).count++;
    let at = this.count++ * INSTANCE_WORDS;
    if (at === this.words.length) this.grow();
    const [x, y, z] = piece.body.rows, offset = minus(piece.body.origin, origin);
    for (const axis of axes) {
      for (let k = 0; k < 3; k++) this.numbers[at++] = axis[0] * x[k] + axis[1] * y[k] + axis[2] * z[k];
      this.numbers[at++] = dot(axis, offset);
    }
    this.numbers[at - 1] += lift;
    this.words[at] = piece.number + 1;
    this.words[at + 1] = piece.object;
    this.words[at + 2] = colour;
    return shape.count / 3 + INSTANCE_COST + (isNew ? CALL_COST : 0);
  }

  grow() {
    const words = new Uint32Array(2 * this.words.length);
    words.set(this.words);
    Object.assign(this, { words, numbers: new Float32Array(words.buffer) });
  }

  flush(gpu) {
    if (this.count) gpu.draw(this.pass, this.batches, this.words.subarray(0, this.count * INSTANCE_WORDS));
    Object.assign(this, { batches: [], count: 0 });
  }
}

/**
 * It draws each piece by its `look`: its colour in each of the passes `solid`, `back`, `veil` and `through`, whether a
 * section shows its inside as `capped`, and whether it `yields` to a face that is flush with it.
 */
export class Painter {
  constructor(canvas, gpu, model, camera) {
    Object.assign(this, { canvas, gpu, model, camera, selected: 0, budget: LEAST_BUDGET });
    this.queues = Object.fromEntries(Object.entries(PASSES).map(([name, pass]) => [name, new Queue(pass)]));
  }

  /** In CSS pixels. */
  size() {
    return [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
  }

  /** Starts the picture anew. `plane` is a normal and an offset, and what is above it is cut away. */
  redraw(plane) {
    Object.assign(this, { plane, isStale: true });
    this.request();
  }

  /** Outlines an object, or given zero none. */
  select(object) {
    this.selected = object;
    this.request();
  }

  /** The piece at a place on the screen, and the point on it. A veil counts only with nothing behind it. */
  pick([right, up]) {
    const [x, y] = [this.canvas.width / 2 + right * this.density, this.canvas.height / 2 + up * this.density];
    for (const layer of ["solid", "through", "veil"]) {
      const hit = this.gpu.read(layer, Math.floor(x), Math.floor(y)), piece = this.model.pieces[hit?.number];
      if (!piece?.look || piece.look.isSurrounding) continue;
      return {
        piece,
        isCap: hit.colour === CAP_COLOUR,
        point: this.camera.unproject([right, up, hit.height / this.density]),
      };
    }
  }

  request() {
    this.isWanted = true;
    if (this.canvas.ariaBusy !== "true") globalThis.requestAnimationFrame(() => this.frame());
    this.canvas.ariaBusy = "true";
  }

  frame() {
    if (!this.gpu.isBusy()) {
      this.adjustBudget();
      if (!this.isWanted) return void (this.canvas.ariaBusy = "false");
      if (this.isStale) [this.steps, this.started, this.isStale] = [this.picture(), performance.now(), false];
      this.isWanted = this.steps?.next().done === false;
      this.gpu.show(this.selected);
    }
    globalThis.requestAnimationFrame(() => this.frame());
  }

  /** Keeps the first frame of a picture to about a twentieth of a second. */
  adjustBudget() {
    const took = performance.now() - this.started;
    if (took < 40) this.budget = Math.min(1.5 * this.budget, 1e8);
    if (took > 70) this.budget = Math.max(this.budget / 2, LEAST_BUDGET);
    this.started = undefined;
  }

  /** Draws the model, and pauses whenever it has spent a frame's budget. */
  *picture() {
    const screen = this.begin(), flush = () => Object.values(this.queues).forEach((queue) => queue.flush(this.gpu));
    let [spent, budget] = [0, this.budget];
    for (const shape of this.model.shapes) {
      if (shape.radius * screen.zoom < LEAST_RADIUS) break;
      for (const piece of shape.pieces) {
        spent += piece.look ? this.enqueue(shape, piece, screen) : 0;
        if (spent < budget) continue;
        yield flush();
        [spent, budget] = [0, Math.min(2 * budget, 8 * this.budget)];
      }
    }
    flush();
  }

  begin() {
    const { camera, canvas, model, plane } = this, [width, height] = this.size();
    this.density = Math.min(
      Math.max(this.gpu.isSoftware ? 1 : 2, globalThis.devicePixelRatio),
      Math.sqrt(MOST_PIXELS / width / height),
    );
    const [columns, rows] = [width, height].map((side) => Math.round(side * this.density));
    if (columns !== canvas.width || rows !== canvas.height) this.gpu.resize(columns, rows);
    const zoom = this.density / camera.scale, origin = camera.target;
    const axes = camera.axes.map((axis) => scaled(axis, zoom));
    const section = plane
      ? [...camera.axes.map((axis) => dot(axis, plane.normal)), (dot(plane.normal, origin) - plane.offset) * zoom]
      : [0, 0, 0, -1];
    const depth = reach(model.box, axes[2]) * 1.01 + 10;
    this.gpu.begin(dot(axes[2], minus(model.box.centre, origin)), depth, section);
    // More pixels than rounding can put between two faces that are flush.
    const slack = 0.15 + Math.min(2e-4, camera.radius / 500) * zoom + depth * 1e-6;
    return { axes, origin, zoom, slack, plane, halves: [columns / 2, rows / 2] };
  }

  /** Puts a piece into the queues of its passes, unless it is out of sight. Gives the cost. */
  enqueue(shape, piece, screen) {
    const { axes, halves, plane, slack } = screen, { look, body } = piece, offset = minus(piece.centre, screen.origin);
    if (piece.radius * screen.zoom < LEAST_RADIUS || piece.area * screen.zoom ** 2 < LEAST_AREA) return 0;
    if (halves.some((half, k) => Math.abs(dot(axes[k], offset)) > half + reach(piece, axes[k]))) return 0;
    const height = (box) => dot(plane.normal, box.centre) - plane.offset;
    if (plane && height(piece) > reach(piece, plane.normal)) return 0;
    let cost = 0;
    const lift = shape.isLines ? slack + 0.5 : look.yields ? -2 * slack : 0;
    if (look.solid) cost += this.queues.solid.add(shape, piece, look.solid, lift, screen);
    if (look.back) cost += this.queues.back.add(shape, piece, look.back, 0, screen);
    if (look.veil) cost += this.queues.veil.add(shape, piece, look.veil, -slack, screen);
    if (look.through) cost += this.queues.through.add(shape, piece, look.through, lift, screen);
    // Where the plane opens a solid, the backs of its faces stand for the cut.
    const isOpened = plane && look.capped && body.solid &&
      Math.abs(height(body.solid)) < reach(body.solid, plane.normal);
    return isOpened ? cost + this.queues.cap.add(shape, piece, CAP_COLOUR, -slack, screen) : cost;
  }
}
