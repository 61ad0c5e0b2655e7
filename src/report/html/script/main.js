// Brings the page to life: its tables, its pictures and, where the browser can draw it, its 3D view.

import { Attributes } from "./attributes.js";
import { byId, document, unpack } from "./document.js";
import { Gpu } from "./gpu.js";
import { readModel } from "./model.js";
import { prepareForPrint } from "./paper.js";
import { Table } from "./table.js";
import { View } from "./view.js";

/** The pictures give way only to a view that works. */
async function openView(description, tables, attributes) {
  const canvas = document.querySelector("canvas"), gpu = Gpu.of(canvas);
  if (!gpu) return;
  const model = readModel(description, await unpack(document.querySelector(".geometry")).arrayBuffer());
  if (!model.pieces.length) return;
  gpu.load(model);
  canvas.addEventListener("webglcontextlost", () => byId("view").hidden = true);
  byId("view").hidden = false;
  try {
    new View(canvas, gpu, description, model, tables, attributes);
  } catch (error) {
    byId("view").hidden = true;
    throw error;
  }
}

async function start() {
  for (const figure of document.querySelectorAll("figure")) {
    figure.addEventListener("click", () => figure.classList.toggle("large"));
  }
  const described = document.querySelector(".description"), description = described && await unpack(described).json();
  const attributes = new Attributes(description?.attributes);
  const sections = [...document.querySelectorAll("table")].map((table) => table.closest("section"));
  const tables = await Promise.all(sections.map((section) => Table.of(section, attributes)));
  prepareForPrint(tables);
  if (description) await openView(description, tables, attributes);
}

await start();
