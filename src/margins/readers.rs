//! The margins of the readers that build shapes from a description.

/// OCX's. Lengths are in metres.
#[cfg(feature = "ocx")]
pub(crate) mod ocx {
    // Lengths that hold throughout.

    /// How far a chord may stand off its curve.
    pub const SAG: f64 = 2e-4;
    /// The most that a chord may turn through, which keeps a small circle's length within 0.1%.
    pub const TURN: f64 = 7.5_f64.to_radians();
    /// Points this near to a line are on it. Files give metres to five decimals.
    pub const STRAIGHT: f64 = 2e-5;
    /// Lengths that differ by less than this differ only by arithmetic.
    pub const EXACT: f64 = 1e-9;
    /// How far a patch's facets may stand off it.
    pub const PATCH_SAG: f64 = 2.5e-4;
    /// How far the edges of a doubly curved plate's triangles may stand off those facets.
    pub const SHEET_SAG: f64 = 5e-4;
    /// Places this near to each other are the same in the design. It is the tolerance that exporters state.
    pub const SAME: f64 = 1e-3;
    /// What faceting and [`SAME`] can add up to. It is the widest gap between parts that is closed, unless another is set.
    pub const JOINT_GAP: f64 = 2.5e-3;
    /// How far a contour may be from the surface that it is said to lie on. Exports facet the two differently.
    pub const ASTRAY: f64 = 0.025;
    /// The widest gap between two curves of one contour or trace that is bridged.
    pub const BRIDGE: f64 = 1e-2;
    /// Corners nearer to each other than this are one, and a region narrower than this is dropped.
    pub const HAIR: f64 = 1e-6;

    // Contours and surfaces.

    /// A contour crosses itself if the loops that this makes have more than this share of its area.
    pub const CROSSED_SHARE: f64 = 0.01;
    /// A control net is read by columns only if that makes it shorter than this share of its length by rows.
    pub const SHORTER_NET: f64 = 0.99;
    /// How far a plane among other patches extends from its origin, if nothing bounds it. No ship is longer.
    pub const BOUNDLESS: f64 = 2000.0;
    /// The longest step along a trimming curve, which is straight in space but not in its patch's parameters.
    pub const TRIM_STEP: f64 = 0.25;
    /// How far apart the edges of two patches may be, if they were rounded or faceted apart.
    pub const STITCH: f64 = SAME / 2.0;
    /// The same, for edges that were computed to coincide.
    pub const FINE_STITCH: f64 = 2.0 * HAIR;
    /// How far past edge-on the surface may be seen at the contour, as a cosine. Facets alone lean this much.
    pub const DRAPE_GRAZING: f64 = 0.05;
    /// A contour that turns by more than this cosine, seen along a prism's axis, is on its way back.
    pub const TURNS_BACK: f64 = -0.9;
    /// Axes at less than this sine to each other are one.
    pub const SAME_AXIS: f64 = 0.01;
    /// A contour's ways out and back over a prism's profile may differ in length by this share, as their chords differ.
    pub const PRISM_SLACK: f64 = 0.01;
    /// A prism is a tube if the ends of its profile are within this share of its length.
    pub const TUBE_GAP: f64 = 0.02;
    /// Through how many points of its contour a missing surface is spanned.
    pub const SPAN_POINTS: f64 = 160.0;
    /// Those points are at least this far apart, which is enough for any plate's curvature.
    pub const SPAN_SPACING: f64 = 0.05;
    /// A point within this share of the spacing from another is left out, or rounding would make the surface ripple.
    pub const SPAN_CROWDING: f64 = 0.4;
    /// A trace or a contour can guide a spanned surface where it is this near to the surface through the contour alone.
    pub const GUIDE_DISTANCE: f64 = 0.25;
    /// It must also lean from that surface by less than this sine. Otherwise it is on its way to somewhere else.
    pub const GUIDE_LEAN: f64 = 0.35;

    // Plates.

    /// The longest side of a contour on a doubly curved surface, which keeps the triangles beside it well shaped.
    pub const LONGEST_CONTOUR_SIDE: f64 = 0.2;
    /// A longer edge of a curved plate is split even if its middle is on the surface, which may wave to either side.
    pub const LONGEST_EDGE: f64 = 1.0;
    /// A shorter edge is never split. If it strays from the surface, it lies across a knuckle.
    pub const SHORTEST_EDGE: f64 = 0.015;
    /// No point is added within this share of a contour's side from that side. The contour may be a little off the
    /// surface, and triangles between the two would stand on edge.
    pub const CLEAR_OF_SIDE: f64 = 0.1;
    /// How firmly the direction of a plate's thickness is held to a curved surface's normal, against that of its facets.
    pub const HOLD_ON_CURVE: f64 = 0.01;
    /// The same on a surface of flat faces. They are exact, so it takes little.
    pub const HOLD_ON_FACES: f64 = 1e-4;
    /// By what share the rim of a piece of such a surface may be longer or shorter than the plate's contour.
    pub const RIM_WITHIN: f64 = 0.02;
    /// The longest side of a hole in a curved plate.
    pub const LONGEST_HOLE_SIDE: f64 = 0.05;
    /// How far a hole cuts either way in a curved panel, beyond its own radius. Farther on, it might meet the panel again.
    pub const HOLE_DEPTH: f64 = 0.25;
    /// A hole whose axis meets a plate at less than this sine runs beside it.
    pub const HOLE_GRAZING: f64 = 0.1;
    /// A curved plate stays within this share of its contour's diagonal from the contour's middle.
    pub const PLATE_BULGE: f64 = 0.75;
    /// A bracket's contour has a corner where it turns by more than this cosine: 20°.
    pub const CORNER_COSINE: f64 = 0.94;

    // Bars.

    /// The most that a chord of a bulb's small radii turns through.
    pub const FILLET_TURN: f64 = 2.0 * TURN;
    /// The paths of a section's corner along two chords cross too far away to tell where, if at less than this sine.
    pub const PARALLEL_RAILS: f64 = 0.05;
    /// The most twist between two stations. More would fold a tall web's faces.
    pub const TWIST_STEP: f64 = 1.0_f64.to_radians();
    /// Less twist than this is the rounding of directions.
    pub const LEAST_TWIST: f64 = 0.1_f64.to_radians();
    /// A trace that turns by more than this cosine nearly doubles back, and its mitre is cut short.
    pub const SHARPEST_MITRE: f64 = -0.9;
    /// A web's direction says nothing of the twist if it is at less than this sine to the trace.
    pub const WEB_ACROSS: f64 = 0.01;
    /// A web that turns by more than this from one inclination to the next was written back to front.
    pub const BACK_TO_FRONT: f64 = 135.0_f64.to_radians();
    /// A web within this cosine of a plate's normal is as near to it as the facets can tell.
    pub const UPRIGHT: f64 = 0.998;
    /// A web at less than this cosine to an axis does not tell which way along that it is meant.
    pub const ASIDE: f64 = 0.1;
    /// An angle this near to none or to a right angle, in radians, is a square end.
    pub const SQUARE_END: f64 = 0.005;
    /// How far from a trace a plate's face is looked for. No hull plate is thicker.
    pub const THICKEST: f64 = 0.15;
    /// The longest step between the places along a trace at which that is done.
    pub const SEAT_STEP: f64 = 0.25;
    /// The least share of those places that have to be on a plate. The rest may be over holes.
    pub const LEAST_SEATED: f64 = 0.25;
    /// A face that a web or an end meets at less than this sine does not carry it.
    pub const SHALLOWEST: f64 = 0.4;

    // Joints.

    /// Two plates that share an edge are one surface if their normals there have this cosine: 10°, a little over the
    /// half turns of a chord on either side.
    pub const SEAM_COSINE: f64 = 0.985;
    /// The same if one is spanned between its edges: 25°. Such a surface flattens out towards its contour.
    pub const SPANNED_SEAM_COSINE: f64 = 0.906;
    /// How far a welded edge or end that has to move goes into the other part, so that rounding leaves no gap.
    pub const BITE: f64 = 1e-4;
    /// The deepest wedge that is filled under it. A deeper one is under a flange that stands askew, and is real.
    pub const DEEPEST_WEDGE: f64 = 0.025;
    /// The steepest that a face may slope across a weld and still carry the part: 55°.
    pub const SLOPE_ACROSS: f64 = 1.43;
    /// The same along the weld: 10°.
    pub const SLOPE_ALONG: f64 = 0.18;
    /// The least share of an edge that has to be carried, so that a long one does not move for something that it passes.
    pub const LEAST_CARRIED: f64 = 0.2;
    /// A facet carries nothing if less of it lies before an edge than this share of the square of the edge's width.
    pub const LEAST_CARRIER: f64 = 1e-4;

    // Compartments and cells.

    /// The share of a compartment's walls that may be missing, to judge by their vector area. It allows for cracks.
    pub const MOST_OPEN: f64 = 0.002;
    /// Planes at less than this sine to each other are parallel.
    pub const PARALLEL_WALLS: f64 = 1e-4;
    /// A vertex is not moved onto a plane that is at less than this sine to those that it is on already.
    pub const SHALLOW_WALL: f64 = 0.05;
}

/// IFC's.
#[cfg(feature = "ifc")]
pub(crate) mod ifc {
    use std::f64::consts::TAU;

    // Precision.

    /// A point is far beyond this many metres along x or y, where single precision has steps of 0.008 mm.
    pub const FAR: f64 = 100.0;
    /// The coarsest rounding that a body is accepted with, in metres. Thin plates collapse beyond it.
    pub const COARSEST: f64 = 1e-3;
    /// The ifc-lite crates cut on a grid of this step.
    pub const SNAP: f64 = 1.0 / 65536.0;
    /// They drop corners from round outlines within 10 mm. Told that the unit is this much longer, they keep to 0.1 mm.
    pub const FINER: f64 = 100.0;
    /// They take an outline for round if no side is longer than this share of its size.
    pub const ROUND_SIDE: f64 = 0.101;
    /// The radius that a cone's tip is given, as a share of that of its base.
    pub const CONE_TIP: f64 = 1e-5;
    /// Openings whose places in their elements agree to this, in metres, are alike.
    pub const ALIKE: f64 = 1e-9;
    /// The range that a file's precision is held to, in metres. Some exporters state it in another unit than the file's.
    pub const PRECISION: [f64; 2] = [1e-5, 1e-3];
    /// A layer that a cut leaves is removed if it is within the precision and thinner than this, in metres.
    pub const FOIL: f64 = 1e-4;
    /// A thicker one is removed only from a body that is this many times as thick.
    pub const STOUT: f64 = 20.0;
    /// Two faces are the sides of such a layer if their normals have less than this cosine.
    pub const BACK_TO_BACK: f64 = -0.99;
    /// A map projection's own scale is within this of 1. The rest of a stated scale is a ratio of units.
    pub const MAP_SCALE_WITHIN: f64 = 0.01;

    // Curves.

    /// Points nearer than this are one, in millimetres.
    pub const SAME: f64 = 1e-3;
    /// The most that a path or a face turns from one facet to the next, in radians.
    pub const FACET_TURN: f64 = TAU / 48.0;
    /// How far a chord may lie from its arc, in millimetres.
    pub const SAG: f64 = 0.5;
    /// The most chords of one arc.
    pub const MAX_CHORDS: f64 = 256.0;
    /// A span of a spline that turns by less than this is one chord, in radians.
    pub const STRAIGHT_SPLINE: f64 = 1e-4;
    /// The step of the circles that the crates make, in radians. A pin then fits its hole, whoever made each.
    pub const PROFILE_TURN: f64 = TAU / 36.0;
    /// The share of a profile's area that the chords of one arc may cut off. Half a circle loses this much at that step.
    pub const PROFILE_LOSS: f64 = 0.0026;
    /// The fewest chords of a curved edge. A face between a shallow arc and its chord then loses 0.4%.
    pub const LEAST_CHORDS: f64 = 16.0;
    /// The widest gap between two segments that is taken for rounding: in millimetres, or as a share of a segment.
    pub const SEGMENT_GAP: (f64, f64) = (1.0, 0.01);
    /// A curve is closed if its ends are within this share of its length.
    pub const CLOSED_CURVE: f64 = 1e-6;
    /// A trim takes all of a closed curve if it is within this of the curve's range of parameters.
    pub const WHOLE_CURVE: f64 = 1e-5;

    // Sweeps.

    /// A sweep over this share of its path, or a revolution through this share of a turn, is over all of it.
    pub const WHOLE_SWEEP: f64 = 0.9999;
    /// A revolved profile crosses its axis if it extends past it by this share of its radius.
    pub const PAST_AXIS: f64 = 1e-3;
    /// A taper's side is twisted, and needs more than one facet, if its two ends differ by this angle, in radians.
    pub const TWISTED_SIDE: f64 = 0.01;
    /// Directions that differ by less than this are the same.
    pub const ALIGNED: f64 = 1e-3;
    /// A path doubles back at a corner that is sharper than this, in radians.
    pub const DOUBLES_BACK: f64 = 0.02;

    // Curved faces, which are meshed on a grid of cells.

    /// How far a bound may lie from its surface: in millimetres, or as a share of the bound's size.
    pub const ASTRAY: (f64, f64) = (1.0, 0.01);
    /// The points of a line that runs all along a pole or round a surface.
    pub const POINTS_AROUND: f64 = 48.0;
    /// A bound goes all round a closed surface if it spans this share of it.
    pub const ALL_AROUND: f64 = 0.999;
    /// How long a direction in which the surface is straight is taken to be, in cells.
    pub const STRAIGHT_CELLS: f64 = 0.25;
    /// The most cells in one direction.
    pub const MAX_CELLS: f64 = 256.0;
    /// No point is added nearer than this to a bound, in cells.
    pub const CLEAR_OF_BOUND: f64 = 0.4;
    /// Places are multiples of this, so that moving them by a period is exact.
    pub const GRAIN: f64 = 1.0 / (1u64 << 30) as f64;

    // Stated sizes.

    /// The least share of a hollow section's area that is outside.
    pub const OUTSIDE: f64 = 0.45;
    /// A body has a volume to check if its vector area is less than this share of its area.
    pub const CLOSED_BODY: f64 = 1e-3;
    /// A face may be one of a member's ends if its normal has this cosine to an axis.
    pub const END_COSINE: f64 = 0.99;
}
