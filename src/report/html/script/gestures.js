// Moving the camera with a mouse, fingers and keys.

import { document } from "./document.js";

/** A press that moves fewer pixels than this is a click. */
const CLICK_RANGE = 5;
const ARROWS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, 20], ArrowDown: [0, -20] };
const ZOOMS = { "+": 1.25, "=": 1.25, "-": 0.8 };

/** `view` has a `camera`, and is told when that has `moved` and where it was `clicked`. It can `pick` a point. */
export function followGestures(canvas, view) {
  followPointers(canvas, view);
  let lastScroll = -Infinity;
  document.addEventListener("scroll", (event) => lastScroll = event.timeStamp);
  canvas.addEventListener("wheel", (event) => {
    // A reader who is scrolling down the page goes on past the view.
    if (event.timeStamp - lastScroll < 300 && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
    view.camera.zoom(Math.exp(-Math.max(-300, Math.min(300, pixels)) / 400), placeOf(event, canvas));
    view.moved();
  }, { passive: false });
  canvas.addEventListener("dblclick", (event) => {
    view.camera.zoom(4, placeOf(event, canvas));
    view.moved();
  });
  canvas.addEventListener("keydown", (event) => {
    const [arrow, zoom] = [ARROWS[event.key], ZOOMS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || zoom)) return;
    event.preventDefault();
    if (zoom) view.camera.zoom(zoom);
    else view.camera[event.shiftKey ? "pan" : "orbit"](arrow);
    view.moved();
  });
}

function followPointers(canvas, view) {
  const places = new Map();
  let pivot, travelled;
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    places.set(event.pointerId, placeOf(event, canvas));
    travelled = places.size > 1 || event.button ? Infinity : 0;
    pivot = view.pick(placeOf(event, canvas))?.point;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!places.has(event.pointerId)) return;
    const before = grip(places), now = grip(places.set(event.pointerId, placeOf(event, canvas)));
    const step = [0, 1].map((k) => now.middle[k] - before.middle[k]);
    travelled += Math.hypot(...step);
    if (travelled < CLICK_RANGE) return;
    if (places.size === 1 && event.buttons === 1 && !event.shiftKey) view.camera.orbit(step, pivot);
    else view.camera.pan(step);
    if (before.span && now.span) view.camera.zoom(now.span / before.span, now.middle);
    view.moved();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (places.delete(event.pointerId) && travelled < CLICK_RANGE) view.clicked(placeOf(event, canvas));
  });
  canvas.addEventListener("pointercancel", (event) => places.delete(event.pointerId));
}

/** The middle of one or two pointers, and the distance between them. */
function grip(places) {
  const [a, b = a] = places.values();
  return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], span: Math.hypot(a[0] - b[0], a[1] - b[1]) };
}

function placeOf(event, canvas) {
  const { x, y, width, height } = canvas.getBoundingClientRect();
  return [event.clientX - x - width / 2, y + height / 2 - event.clientY];
}
