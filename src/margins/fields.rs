//! The margins of distance fields.

// The field method.

/// The share of the paint area that may go unseen without a warning: about the error of a contour at the default cell.
pub(crate) const UNSEEN_OF_MODEL: f64 = 0.002;
/// The same for one object, as a share of its gross area.
pub(crate) const UNSEEN_OF_OBJECT: f64 = 0.05;

// Adaptive fields. Lengths are in their smallest cells.

/// A cell at the surface is split where interpolation misses by more. A ball is then coarser than the smallest cell
/// from a radius of about 60.
pub(crate) const MISS: f32 = 1.0 / 64.0;
/// Away from the surface it may also miss by this share of the distance, or every crease would be followed to the end.
pub(crate) const MISS_OF_DISTANCE: f32 = 0.05;
/// The samples of a cell up to this size see any part that the smallest cells could show. A larger one has to be
/// checked against the faces themselves.
pub(crate) const TRUSTED_CELL: u32 = 4;
/// Faces hide no small part between a large cell's samples if all are within this cosine of one direction: about 14°.
pub(crate) const SMOOTH_COSINE: f64 = 0.97;
/// The surface between two samples is a crease, and no curve, where the cosine between their gradients is less: 37°.
pub(crate) const CREASE_COSINE: f32 = 0.8;
/// Two gradients belong to the two sides of a layer where the cosine between them is less. The faces of a blunter wedge
/// than 37° meet in a vertex of the contour, and are not lost.
pub(crate) const LAYER_COSINE: f32 = -0.8;
/// An offset has at least so many cells to its distance. Whatever it covers is then four cells thick.
pub(crate) const CELLS_TO_OFFSET: f64 = 2.0;
/// A sample nearer than this to a face takes its side from that face, so a fold in a contour can do no harm farther off.
pub(crate) const BESIDE_FACE: f32 = 0.75;
/// But only within this cosine of its normal. Beyond an edge, the face across it may say otherwise.
pub(crate) const OVER_FACE_COSINE: f32 = 0.9;
/// Two samples are on one side if their distances add up to this many times the way between them. The excess keeps a
/// crack in the surface from joining its sides.
pub(crate) const BALLS_OVERLAP: f32 = 1.1;
/// What single precision gets wrong in a distance, as a share of the largest coordinate.
pub(crate) const SINGLE_NOISE: f32 = 1e-6;
/// The share of the way to its neighbours that a vertex is moved, to part two sheets that met in an edge.
pub(crate) const PARTING: f64 = 0.01;
/// Two triangles at an edge lie folded on each other where the cosine between them is less. No crease is that sharp.
pub(crate) const FOLD_COSINE: f64 = -0.9;
/// The share of a field's area that its contour may lack or add when it becomes an object.
pub(crate) const CONTOUR_OF_AREA: f64 = 0.02;

// Combining exact surfaces.

/// Faces of two surfaces can coincide only where the cosine between them is more: about 0.1°. Those that cross at a
/// greater angle, as two contours of one curve do, are cut where they cross.
pub(crate) const COINCIDENT_COSINE: f64 = 1.0 - 1.5e-6;
/// A face that meets another at a cosine under this cuts off no rim that is narrower than the tolerance.
pub(crate) const STEEP_COSINE: f64 = 0.9;
/// The least tolerance between two surfaces, as a share of their size: a contour is found in single precision.
pub(crate) const GAP_OF_SIZE: f64 = 1e-6;

// Fields on a lattice. Lengths are in cells.

/// The margin around the model, as a share of its diagonal.
pub(crate) const LATTICE_PADDING: f64 = 0.01;
/// Faces closer than this share of a cell are fused whatever the gap, since only rounding can have parted them.
pub(crate) const ALWAYS_FUSED: f64 = 1e-7;
/// A span that is added for a fused node extends this far past it, so that it holds that node and no other.
pub(crate) const PAST_FUSED_NODE: f64 = 1e-3;
/// Two faces are the sides of one gap or layer if the cosine between their normals is below this: 120°.
pub(crate) const OPPOSED_COSINE: f32 = -0.5;
/// A line is taken to meet a face at no less than this sine. That bounds how far along a grazing line faces fuse.
pub(crate) const GRAZING_SINE: f32 = 1.0 / 64.0;
/// Half the width of a patch, in cells: small enough to meet one line only.
pub(crate) const PATCH_RADIUS: f64 = 0.25;

// Placing a contour's vertex in its cell.

/// The weight, against a plane's 1, that holds the vertex back in each step. Planes that are nearly parallel would
/// otherwise throw it far away.
pub(crate) const DAMPING: f32 = 0.1;
/// The share of the way at which a polygon is as long as the circle that it stands for.
pub(crate) const CURVED_SHARE: f32 = 2.0 / 3.0;
/// The variance of the normals from which a bend counts as sharp in full: that of two faces 37 degrees apart.
pub(crate) const SHARP_SPREAD: f32 = 0.1;
/// Planes do not meet in a feature if the best vertex keeps this share of the centre's squared distance to them.
pub(crate) const BLUNT_ERROR: f32 = 0.05;
/// One vertex can stand for a cell whose bend times its size is within this many misses. A parabola's sag is an eighth
/// of that product.
pub(crate) const BEND_OF_MISS: f32 = 8.0;
/// A node nearer than this to the surface has no direction to it, and takes the face's normal as its gradient.
pub(crate) const ON_SURFACE: f32 = 1e-12;
