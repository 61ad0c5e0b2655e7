// All calls to WebGL: the model's buffers, three layers to draw pieces into, and the picture that is made of them.

import { PICTURE_SHADERS, PIECE_SHADERS } from "./shaders.js";

/** The words of one instance: three rows of its placement, then its tag. */
export const INSTANCE_WORDS = 16;

/** Each pass draws into a layer, and may leave out the faces that are turned one way, or stay behind all others. */
export const PASSES = {
  solid: { layer: "solid", culled: "BACK" },
  cap: { layer: "solid", culled: "FRONT", unlit: true },
  back: { layer: "solid", culled: "FRONT", isBehind: true },
  veil: { layer: "veil" },
  through: { layer: "through" },
};

export class Gpu {
  /** Nothing, if the browser has no WebGL 2. */
  static of(canvas) {
    const gl = canvas.getContext("webgl2", { antialias: false, depth: false, alpha: false });
    return gl ? new Gpu(gl) : undefined;
  }

  constructor(gl) {
    this.gl = gl;
    // Direct3D and Metal take flat values from a triangle's first corner, and are slow to imitate any other rule.
    const provoking = gl.getExtension("WEBGL_provoking_vertex");
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
    const renderer = gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER;
    this.isSoftware = /SwiftShader|llvmpipe|Basic Render/.test(gl.getParameter(renderer));
    this.pieces = link(gl, PIECE_SHADERS);
    this.picture = link(gl, PICTURE_SHADERS);
    this.layers = {};
    for (const [unit, name] of ["solid", "veil", "through"].entries()) {
      this.layers[name] = { unit, frame: gl.createFramebuffer(), depth: gl.createRenderbuffer(), used: false };
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, this.layers[name].texture = gl.createTexture());
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    }
    gl.enable(gl.DEPTH_TEST);
  }

  load({ positions, indices }) {
    const gl = this.gl;
    gl.bindVertexArray(this.arrays = gl.createVertexArray());
    for (const [target, data] of [[gl.ELEMENT_ARRAY_BUFFER, indices], [gl.ARRAY_BUFFER, positions]]) {
      gl.bindBuffer(target, gl.createBuffer());
      gl.bufferData(target, data, gl.STATIC_DRAW);
    }
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    for (let location = 0; location < 5; location++) {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribDivisor(location, location ? 1 : 0);
    }
  }

  resize(width, height) {
    const gl = this.gl;
    Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    for (const { unit, frame, depth, texture } of Object.values(this.layers)) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32UI, width, height, 0, gl.RGBA_INTEGER, gl.UNSIGNED_INT, null);
      gl.bindRenderbuffer(gl.RENDERBUFFER, depth);
      gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT24, width, height);
      gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, depth);
    }
  }

  /** Starts over. The model is within `depth` of the height `middle`, and `section` is the plane that cuts it. */
  begin(middle, depth, section) {
    const gl = this.gl, at = this.use(this.pieces);
    gl.uniform3f(at("scale"), 2 / gl.canvas.width, 2 / gl.canvas.height, -1 / depth);
    gl.uniform1f(at("middle"), middle);
    gl.uniform4fv(at("section"), section);
    Object.values(this.layers).forEach((layer) => layer.used = false);
    this.aim(this.layers.solid);
  }

  /** Draws in one pass some batches, each a shape with its first instance and their count. */
  draw({ layer, culled, unlit, isBehind }, batches, instances) {
    const gl = this.gl, at = this.use(this.pieces), stride = 4 * INSTANCE_WORDS;
    this.aim(this.layers[layer]);
    gl.bindVertexArray(this.arrays);
    gl.bufferData(gl.ARRAY_BUFFER, instances, gl.STREAM_DRAW);
    gl[culled ? "enable" : "disable"](gl.CULL_FACE);
    gl.cullFace(gl[culled ?? "BACK"]);
    gl.depthRange(isBehind ? 0.5 : 0, isBehind ? 1 : 0.5);
    gl.uniform1i(at("hidesWelds"), layer === "solid");
    const lit = at("lit");
    let wasLines;
    for (const { shape, first, count } of batches) {
      if (shape.isLines !== wasLines) gl.uniform1i(lit, !(wasLines = shape.isLines) && !unlit);
      for (let row = 0; row < 3; row++) {
        gl.vertexAttribPointer(1 + row, 4, gl.FLOAT, false, stride, first * stride + 16 * row);
      }
      gl.vertexAttribIPointer(4, 3, gl.UNSIGNED_INT, stride, first * stride + 48);
      gl.drawElementsInstanced(
        shape.isLines ? gl.LINES : gl.TRIANGLES,
        shape.count,
        gl.UNSIGNED_INT,
        4 * shape.first,
        count,
      );
    }
  }

  /** Puts on the screen what the layers hold so far. */
  show(selected) {
    const gl = this.gl, at = this.use(this.picture);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.bindVertexArray(null);
    gl.disable(gl.CULL_FACE);
    Object.entries(this.layers).forEach(([name, { unit }]) => gl.uniform1i(at(name), unit));
    gl.uniform1i(at("hasVeil"), this.layers.veil.used);
    gl.uniform1i(at("hasThrough"), this.layers.through.used);
    gl.uniform1ui(at("selected"), selected);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.deleteSync(this.fence ?? null);
    this.fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
  }

  /** Whether it is still at work on the last picture. */
  isBusy() {
    return Boolean(this.fence) && this.gl.getSyncParameter(this.fence, this.gl.SYNC_STATUS) === this.gl.UNSIGNALED;
  }

  /** The number, the colour and the height of the piece that a layer has at a pixel, if there is one. */
  read(layer, x, y) {
    const gl = this.gl, words = new Uint32Array(4);
    if (!this.layers[layer].used) return undefined;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.layers[layer].frame);
    gl.readPixels(x, y, 1, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
    return words[0] ? { number: words[0] - 1, colour: words[2], height: new Float32Array(words.buffer)[3] } : undefined;
  }

  aim(layer) {
    const gl = this.gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, layer.frame);
    if (layer.used) return;
    layer.used = true;
    gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 0]);
    gl.clearBufferfv(gl.DEPTH, 0, [1]);
  }

  use(program) {
    this.gl.useProgram(program);
    return (name) => this.gl.getUniformLocation(program, name);
  }
}

function link(gl, sources) {
  const program = gl.createProgram();
  for (const [index, type] of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].entries()) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, sources[index]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  throw new Error(
    gl.getProgramInfoLog(program) + gl.getAttachedShaders(program).map((one) => gl.getShaderInfoLog(one)),
  );
}
