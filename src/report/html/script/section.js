// The section plane and its controls.

import { byId, grouped } from "./document.js";
import { AXES, scaled } from "./vectors.js";

export class Section {
  /** `centre` is the model's, in its own coordinates. */
  constructor(camera, centre, changed) {
    Object.assign(this, { camera, centre, chooser: byId("axis"), slider: byId("position"), flipper: byId("flip") });
    const follow = (control, event, change) =>
      control.addEventListener(event, () => {
        change();
        changed();
      });
    follow(this.chooser, "change", () => this.set(this.chooser.value ? Number(this.chooser.value) : undefined));
    follow(this.slider, "input", () => this.move(this.low + this.slider.valueAsNumber * this.length));
    follow(this.flipper, "click", () => this.side = -this.side);
  }

  /** Takes the plane away, and lets the next one run through a box. */
  reset(box) {
    this.box = box;
    this.set(undefined);
  }

  /** Cuts across an axis, by default through the middle, and takes away the side that is toward the eye. */
  set(axis, position = this.box.centre[axis]) {
    this.axis = axis;
    this.chooser.value = axis ?? "";
    this.slider.hidden = this.flipper.hidden = byId("station").hidden = axis === undefined;
    if (axis === undefined) return;
    this.side = this.camera.axes[2][axis] < -1e-9 ? -1 : 1;
    [this.low, this.length] = [this.box.centre[axis] - this.box.half[axis], 2 * this.box.half[axis]];
    this.slider.value = (position - this.low) / (this.length || 1);
    this.move(position);
  }

  move(position) {
    this.position = position;
    byId("station").value = `${grouped(this.centre[this.axis] + position, 3)} m`;
  }

  /** Its normal and offset, if there is one. It stands a hair back, so that a face that lies in it is cut away whole. */
  plane() {
    if (this.axis === undefined) return undefined;
    return { normal: scaled(AXES[this.axis], this.side), offset: this.side * this.position - this.length * 2e-5 };
  }
}
