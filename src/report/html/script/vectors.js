// Vectors of three numbers, and boxes as their centres and half their sides. All are in double precision.

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

/** The sum of some vectors, each times its weight. */
export function blend(vectors, weights) {
  return [0, 1, 2].map((axis) => vectors.reduce((sum, vector, index) => sum + vector[axis] * weights[index], 0));
}

/** How far a box reaches from its centre in a direction. */
export function reach({ half }, direction) {
  return half[0] * Math.abs(direction[0]) + half[1] * Math.abs(direction[1]) + half[2] * Math.abs(direction[2]);
}

export function boxBetween(low, high) {
  const half = scaled(minus(high, low), 0.5);
  return { centre: minus(high, half), half };
}

export const AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** The box around some boxes, in the coordinates of three directions. */
export function boxAround(boxes, directions = AXES) {
  if (!boxes.length) return boxBetween([-1, -1, -1], [1, 1, 1]);
  const low = [Infinity, Infinity, Infinity], high = scaled(low, -1);
  for (const box of boxes) {
    for (let axis = 0; axis < 3; axis++) {
      const middle = dot(box.centre, directions[axis]), half = reach(box, directions[axis]);
      low[axis] = Math.min(low[axis], middle - half);
      high[axis] = Math.max(high[axis], middle + half);
    }
  }
  return boxBetween(low, high);
}
