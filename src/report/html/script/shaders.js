// The two programs. The first draws pieces into layers, and the second makes the picture of those.
//
// A layer holds, for each pixel: the number of the nearest piece plus one, its object, its lit colour with its
// strength, and its height toward the eye in pixels.

/** Of a solid where the section cuts it. */
export const CAP_COLOUR = 0x40342a;

const GLSL = "#version 300 es\nprecision highp float; precision highp int; precision highp usampler2D;\n";

export const PIECE_SHADERS = [
  `${GLSL}
  // A corner, and the normals beside it if it is on a weld.
  layout(location = 0) in vec4 position;
  // From the shape's grid to pixels from the middle of the view.
  layout(location = 1) in mat3x4 placement;
  // The piece's number plus one, its object and its colour.
  layout(location = 4) in uvec3 tag;
  // From those pixels to the clip volume.
  uniform vec3 scale;
  uniform float middle;
  uniform bool hidesWelds;
  out vec3 place;
  flat out uvec3 piece;

  bool facesAway(int normal) {
    return dot(vec3((ivec3(normal) >> ivec3(0, 4, 8) & 15) - 7), normalize(placement[2].xyz)) < -0.7;
  }

  void main() {
    place = vec4(position.xyz, 1) * placement;
    piece = tag;
    gl_Position = vec4((place - vec3(0, 0, middle)) * scale, 1);
    // Depth alone cannot hide a weld behind a plate that is thinner than a pixel.
    int normals = int(position.w);
    if (hidesWelds && normals != 0 && (facesAway(normals) || facesAway(normals >> 12))) gl_Position = vec4(2, 2, 2, 1);
  }`,
  `${GLSL}
  in vec3 place;
  flat in uvec3 piece;
  uniform vec4 section;
  uniform bool lit;
  out uvec4 result;
  void main() {
    vec3 normal = normalize(vec3(-dFdx(place.z), -dFdy(place.z), 1));
    if (dot(section, vec4(place, 1)) > 0.0) discard;
    float light = lit ? 0.84 + 0.26 * dot(normal, vec3(-0.36, 0.8, 0.48)) : 1.0;
    uvec3 colour = uvec3(min(vec3(uvec3(piece.z) >> uvec3(0, 8, 16) & 255u) * light, 255.0));
    result = uvec4(piece.xy, colour.r | colour.g << 8 | colour.b << 16 | piece.z & 0xff000000u, floatBitsToUint(place.z));
  }`,
];

export const PICTURE_SHADERS = [
  `${GLSL}
  void main() {
    gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);
  }`,
  `${GLSL}
  uniform usampler2D solid, veil, through;
  uniform bool hasVeil, hasThrough;
  uniform uint selected;
  out vec4 result;

  struct Hit { bool found; vec3 colour; float strength; float height; };

  uvec4 texel(usampler2D layer, int x, int y) {
    return texelFetch(layer, clamp(ivec2(gl_FragCoord.xy) + ivec2(x, y), ivec2(0), textureSize(layer, 0) - 1), 0);
  }

  float height(uvec4 pixel) {
    return pixel.x == 0u ? -1e18 : uintBitsToFloat(pixel.w);
  }

  // Whether a pixel is at a crease, at another object or at the foot of a step, between two of its neighbours.
  bool breaks(uvec4 before, uvec4 own, uvec4 after) {
    vec2 rises = vec2(height(before), height(after)) - height(own);
    bool turns = abs(rises.x + rises.y) > 0.6 * (1.0 - rises.x * rises.y);
    bool meets = before.y != own.y || after.y != own.y, opens = before.z == ${CAP_COLOUR}u || after.z == ${CAP_COLOUR}u;
    return !opens && (meets ? rises.x + rises.y > -0.4 : turns && rises.x + rises.y > -3.0);
  }

  // Where a corner of one cell lies on the side of another, rounding opens a pixel here and there.
  bool isCrack(uvec4 before, uvec4 own, uvec4 after) {
    bool isLevel = before.yz == after.yz && abs(height(before) - height(after)) < 8.0;
    return isLevel && height(own) < min(height(before), height(after)) - 0.5;
  }

  // A line, whose strength is full, spreads to its neighbours, and anything else to those that are empty.
  uvec4 spread(uvec4 own, uvec4 other) {
    return other.z >> 24 == 255u || own.x == 0u ? other : own;
  }

  // What a layer shows. Its outlines keep the share ink of their colour.
  Hit hit(usampler2D layer, float ink) {
    uvec4 own = texel(layer, 0, 0), left = texel(layer, -1, 0), right = texel(layer, 1, 0);
    uvec4 below = texel(layer, 0, -1), above = texel(layer, 0, 1);
    bool outlined = breaks(left, own, right) || breaks(below, own, above);
    bool across = isCrack(left, own, right), along = isCrack(below, own, above);
    own = spread(spread(spread(spread(across ? left : along ? below : own, left), right), below), above);
    vec4 colour = vec4(uvec4(own.z) >> uvec4(0, 8, 16, 24) & 255u) / 255.0;
    float shade = outlined && !across && !along && colour.a < 1.0 ? ink : 1.0;
    return Hit(own.x != 0u, colour.rgb * shade, colour.a, height(own));
  }

  bool isBesideSelected() {
    uvec4 around = uvec4(texel(solid, -3, 0).y, texel(solid, 3, 0).y, texel(solid, 0, -3).y, texel(solid, 0, 3).y);
    return any(equal(around, uvec4(selected)));
  }

  void main() {
    Hit front = hit(solid, 0.55);
    vec3 colour = front.found ? front.colour : vec3(1);
    if (hasVeil && texel(solid, 0, 0).z != ${CAP_COLOUR}u) {
      Hit over = hit(veil, 0.6);
      float share = !front.found ? 0.22 + 0.8 * over.strength : over.height > front.height ? over.strength : 0.0;
      if (over.found) colour = mix(colour, over.colour, share);
    }
    if (selected != 0u) {
      if (texel(solid, 0, 0).y == selected) colour = mix(colour, vec3(1), 0.55);
      else if (isBesideSelected()) colour = vec3(0.03, 0.05, 0.1);
    }
    if (hasThrough) {
      // The deeper it lies, the nearer it fades to its own strength.
      Hit inner = hit(through, 0.85);
      float depth = front.found ? max(0.0, front.height - inner.height) / float(textureSize(solid, 0).y) : 0.0;
      float share = mix(inner.strength < 1.0 ? inner.strength : 0.3, 0.95, 1.0 / (1.0 + 60.0 * depth));
      if (inner.found) colour = mix(colour, inner.colour, texel(through, 0, 0).x == 0u ? 0.4 * share : share);
    }
    result = vec4(colour, 1);
  }`,
];
