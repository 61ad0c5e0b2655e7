// A parallel projection that turns about the model's up axis. Places on the screen are in CSS pixels from its middle,
// to the right and upward.

import { blend, boxAround, dot, minus } from "./vectors.js";

const QUARTER = Math.PI / 2;
/** The share of the view that a fitted model fills. */
const FILL = 0.9;

/** The standard views, each as its turn about the up axis and its height above the horizon. */
export const STANDPOINTS = {
  "3D": [0.64, 0.46],
  Top: [0, QUARTER],
  Bottom: [0, -QUARTER],
  Front: [0, 0],
  Back: [2 * QUARTER, 0],
  Left: [-QUARTER, 0],
  Right: [QUARTER, 0],
};

export class Camera {
  /** `frame` is right, up and toward the eye as seen from the front, and `box` is around the model. */
  constructor(frame, box) {
    this.frame = frame;
    this.radius = Math.hypot(...box.half);
    this.target = box.centre;
    /** Metres to the pixel. */
    this.scale = 1;
    this.face(...STANDPOINTS["3D"]);
  }

  face(turn, height) {
    [this.turn, this.height] = [turn, Math.max(-QUARTER, Math.min(QUARTER, height))];
    const [sin, cos, rise, level] = [Math.sin(turn), Math.cos(turn), Math.sin(this.height), Math.cos(this.height)];
    /** Right, up and toward the eye. */
    this.axes = [[cos, 0, -sin], [-sin * rise, level, -cos * rise], [sin * level, rise, cos * level]]
      .map((weights) => blend(this.frame, weights));
  }

  /** Turns to that corner of the model, above or below, whose direction has the best score. */
  faceBest(score) {
    const [turn, height] = STANDPOINTS["3D"];
    const turns = [turn, -turn, 2 * QUARTER - turn, 2 * QUARTER + turn];
    const corners = [height, -height].flatMap((height) => turns.map((turn) => [turn, height]));
    const scores = corners.map((corner) => (this.face(...corner), score(this.axes[2])));
    this.face(...corners[scores.findIndex((own) => own >= 0.99 * Math.max(...scores))]);
  }

  /** Where a point is on the screen, and how many pixels it is toward the eye. */
  project(point) {
    return this.axes.map((axis) => dot(axis, minus(point, this.target)) / this.scale);
  }

  unproject(place) {
    return blend([this.target, ...this.axes], [1, ...place.map((pixels) => pixels * this.scale)]);
  }

  /** Turns the model by some pixels, about a point that stays where it is on the screen. */
  orbit([right, up], pivot = this.target) {
    const before = this.project(pivot);
    this.face(this.turn - right / 150, this.height - up / 150);
    this.target = pivot;
    this.pan(before);
  }

  pan([right, up]) {
    this.target = this.unproject([-right, -up, 0]);
  }

  zoom(factor, place = [0, 0]) {
    this.target = this.unproject([...place, 0]);
    this.scale = Math.max(this.radius * 1e-7, Math.min(this.radius / 10, this.scale / factor));
    this.pan(place);
  }

  /** Fills a view of some size with some boxes. */
  fit(boxes, [width, height]) {
    const { centre, half } = boxAround(boxes, this.axes);
    this.target = blend(this.axes, centre);
    this.scale = Math.max(2 * half[0] / width, 2 * half[1] / height, this.radius * 1e-7) / FILL;
  }
}
