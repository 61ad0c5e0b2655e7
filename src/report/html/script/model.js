// Reading the geometry that `view/pack.rs` and `view/store.rs` write.
//
// A shape is triangles or segments on a grid. A piece is a shape at its body's placement: all that one object has there
// of one class. Positions are in metres from the model's centre. A vertex has four numbers: the last is zero, or
// holds the normals of the two faces beside a weld.

import { boxAround, boxBetween, dot, minus, reach } from "./vectors.js";

class Reader {
  constructor(buffer) {
    this.bytes = new Uint8Array(buffer);
    this.data = new DataView(buffer);
    this.at = 0;
  }

  count() {
    for (let number = 0, weight = 1;; weight *= 128) {
      const byte = this.bytes[this.at++];
      number += (byte & 127) * weight;
      if (!(byte & 128)) return number;
    }
  }

  signed() {
    const number = this.count();
    return number & 1 ? -(number >> 1) : number >> 1;
  }

  /** Three rows of a matrix, and the origin. */
  placement() {
    const { data, at } = this;
    this.at += 60;
    const rows = [0, 4, 8].map((row) => [0, 12, 24].map((column) => data.getFloat32(at + row + column, true)));
    return { rows, origin: [36, 44, 52].map((offset) => data.getFloat64(at + offset, true)) };
  }
}

export function readModel(description, buffer) {
  const reader = new Reader(buffer);
  const positions = new Float32Array(4 * description.vertices), indices = new Uint32Array(description.indices);
  const buffers = { positions, indices, vertexCount: 0, indexCount: 0 };
  const shapes = Array.from({ length: description.shapes }, () => readShape(reader, buffers));
  const classes = description.classes.map(([traits, amount]) => ({ ...traits, amount }));
  const pieces = [];
  while (reader.at < buffer.byteLength) readBody(reader, shapes, classes, pieces);
  shapes.sort((a, b) => b.radius - a.radius);
  return { positions, indices, shapes, classes, pieces, box: boxAround(pieces) };
}

function readShape(reader, buffers) {
  const { positions, indices } = buffers, first = buffers.indexCount;
  const low = [Infinity, Infinity, Infinity], high = [0, 0, 0], last = [0, 0, 0, 0];
  let isLines = false;
  const corner = () => {
    const back = reader.count();
    if (back) return buffers.vertexCount - back;
    for (let axis = 0; axis < 3; axis++) {
      positions[4 * buffers.vertexCount + axis] = last[axis] += reader.signed();
      low[axis] = Math.min(low[axis], last[axis]);
      high[axis] = Math.max(high[axis], last[axis]);
    }
    if (isLines) positions[4 * buffers.vertexCount + 3] = last[3] += reader.signed();
    return buffers.vertexCount++;
  };
  for (let corners = reader.count(); corners; corners = reader.count()) {
    isLines = corners === 2;
    const start = corner();
    let previous = corner();
    for (let rest = Math.max(1, corners - 2); rest; rest--) {
      indices[buffers.indexCount++] = start;
      indices[buffers.indexCount++] = previous;
      if (!isLines) indices[buffers.indexCount++] = previous = corner();
    }
  }
  const count = buffers.indexCount - first,
    area = isLines ? Infinity : areaOf(positions, indices.subarray(first, first + count));
  return { first, count, isLines, area, box: boxBetween(low, high), radius: 0, pieces: [] };
}

/** The length of a piece's welds that face a direction, if nothing else is in the way. */
export function lengthFacing({ positions, indices }, { shape, body }, direction) {
  let length = 0;
  for (let at = shape.first; at < shape.first + shape.count; at += 2) {
    const [from, to] = [at, at + 1].map((end) => positions.subarray(4 * indices[end], 4 * indices[end] + 4));
    const normals = [0, 12].map((first) => [0, 4, 8].map((bit) => (from[3] >> first + bit & 15) - 7));
    if (normals.every((normal) => dot(normal, direction) > 0)) {
      length += Math.hypot(...minus(to, from)) * body.rows[0][0];
    }
  }
  return length;
}

function areaOf(positions, triangles) {
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 4 * triangles[at], b = 4 * triangles[at + 1], c = 4 * triangles[at + 2];
    const u = [positions[b] - positions[a], positions[b + 1] - positions[a + 1], positions[b + 2] - positions[a + 2]];
    const v = [positions[c] - positions[a], positions[c + 1] - positions[a + 1], positions[c + 2] - positions[a + 2]];
    area += Math.sqrt(Math.max(0, dot(u, u) * dot(v, v) - dot(u, v) ** 2)) / 2;
  }
  return area;
}

function readBody(reader, shapes, classes, pieces) {
  const body = reader.placement(), first = pieces.length;
  const isSolid = reader.count() === 1;
  for (let rest = reader.count(); rest; rest--) {
    const object = reader.count(), mate = reader.count() || object;
    const traits = classes[reader.count()], shape = shapes[reader.count()];
    const centre = body.rows.map((row, axis) => body.origin[axis] + dot(row, shape.box.centre));
    const half = body.rows.map((row) => reach(shape.box, row));
    const radius = Math.sqrt(dot(half, half)), area = shape.area * dot(body.rows[0], body.rows[0]);
    const piece = {
      number: pieces.length,
      object,
      mate,
      traits,
      shape,
      body,
      centre,
      half,
      radius,
      area,
      look: undefined,
    };
    shape.radius = Math.max(shape.radius, radius);
    shape.pieces.push(piece);
    pieces.push(piece);
  }
  body.solid = isSolid ? boxAround(pieces.slice(first)) : undefined;
}
