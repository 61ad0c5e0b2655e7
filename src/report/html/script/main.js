// Brings the page to life: its tables, its pictures and, where the browser can draw it, its 3D view.

import { byId, document, unpack } from "./document.js";
import { Gpu } from "./gpu.js";
import { readModel } from "./model.js";
import { Table } from "./table.js";
import { View } from "./view.js";

/** The pictures give way only to a view that works. */
async function openView(tables) {
  const canvas = document.querySelector("canvas"), gpu = canvas && Gpu.of(canvas);
  if (!gpu) return;
  const [described, packed] = [".description", ".geometry"].map((name) => unpack(document.querySelector(name)));
  const [description, buffer] = await Promise.all([described.json(), packed.arrayBuffer()]);
  const model = readModel(description, buffer);
  if (!model.pieces.length) return;
  gpu.load(model);
  canvas.addEventListener("webglcontextlost", () => byId("view").hidden = true);
  byId("view").hidden = false;
  try {
    new View(canvas, gpu, description, model, await tables);
  } catch (error) {
    byId("view").hidden = true;
    throw error;
  }
}

for (const figure of document.querySelectorAll("figure")) {
  figure.addEventListener("click", () => figure.classList.toggle("large"));
}
await openView(Promise.all([...document.querySelectorAll("table")].map((table) => Table.of(table.closest("section")))));
