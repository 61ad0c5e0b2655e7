//! The names of the elements that the reader understands, by which it finds those that it would pass over.

use std::collections::{BTreeSet, HashSet};
use std::sync::LazyLock;

use super::document::{Document, Kind};
use crate::error::Result;
use crate::io::xml::Element;

/// Elements whose content is read.
const READ: &str = "ComposedOf StiffenedBy CutBy PlateCutBy OuterContour InnerContour PlateMaterial SectionRef \
    UnboundedGeometry SurfaceCollection Plane3D NURBSSurface ExtrudedSurface Cylinder3D Cone3D Sphere3D \
    SurfaceRef UnboundedSurfaceRef Hole2DContour SlotContour HoleRef Transformation \
    Ellipse ParametricCircle RectangularHole RectangularMickeyMouseEars SuperElliptical SymmetricalHole \
    BulbFlat FlatBar HalfRoundBar HexagonBar IBar LBar LBarOF LBarOW OctagonBar RectangularTube RoundBar SquareBar \
    TBar Tube UBar ZBar Inclination EndCutEnd1 EndCutEnd2 FeatureCope Penetration SlotParameters \
    BracketParameters FlangeEdgeReinforcement Arrangement CompartmentFace Cell";

/// Elements that are not looked into. They are quantities, or curves, which refuse what they do not know, or are
/// judged on their own, or do not bear on shape.
const CLOSED: &str = "Panel Plate Bracket Stiffener Pillar EdgeReinforcement Equipment Compartment PhysicalSpace \
    Circle3D CircumArc3D CircumCircle3D CompositeCurve3D Ellipse3D FreeEdgeCurve3D Line3D NURBS3D PolyLine3D \
    BaseCurve Contour FaceBoundaryCurve Sweep SweepCurve TraceLine UserDefinedBarSection \
    ControlPtList U_NURBSproperties UknotVector V_NURBSproperties VknotVector \
    ArmLengthU ArmLengthV Axis BaseRadius BulbAngle BulbBottomRadius BulbInnerRadius BulbOuterRadius BulbTopRadius \
    ConnectionLength CopeHeight CopeLength CopeRadius CutbackDistance Diameter Displacement FilletRadius \
    FlangeCutBackAngle FlangeDirection FlangeNoseHeight FlangeThickness FlangeWidth FreeEdgeRadius Height \
    LowerRadius MajorDiameter MinorDiameter Normal Offset OffsetDirection OffsetU OffsetV Origin Overshoot Point3D \
    PointOnSurface Position PrimaryAxis Radius SecondaryAxis Thickness Tip TipRadius UDirection Unose UpperRadius \
    VDirection Vnose WebCutBackAngle WebDirection WebNoseHeight WebThickness Width \
    BracketRef CellBoundary EdgeCurveRef GridRef HoleContourRef LugPlateRef MaterialRef PanelRef PillarRef PlateRef \
    StiffenerRef UnboundedGridRef ReferenceLocation \
    Area BoundingBox ContourBounds CurveLength CustomProperties Description ExternalGeometryRef LimitedBy NetArea \
    MassProperties PhysicalProperties SplitBy ConnectionConfiguration SingleBracket DoubleBracket WebStiffener \
    WebStiffenerWithSingleBracket WebStiffenerWithDoubleBracket RenewalThickness FlangeRenewalThickness \
    WebRenewalThickness VoluntaryThicknessAddition VoluntaryFlangeThicknessAddition VoluntaryWebThicknessAddition \
    CompartmentProperties CrossFlow BulkCargo GaseousCargo LiquidCargo UnitCargo \
    AngleTolerance BuilderInformation ClassificationData CoordinateSystem DesignView DistanceTolerance \
    ReferenceSurfaces ShipDesignation StatutoryData TonnageData BarSection Hole2D Unit \
    XRefPlanes YRefPlanes ZRefPlanes";

static NAMES: LazyLock<[HashSet<&str>; 2]> = LazyLock::new(|| [READ, CLOSED].map(|all| all.split(' ').collect()));

impl<'a> Document<'a> {
    /// The names of the unknown elements in a part, a panel, a space or a vessel, and in what that refers to.
    pub fn unknown_in(&self, owner: &'a Element<'a>) -> Result<BTreeSet<&'a str>> {
        let [read, closed] = &*NAMES;
        let (mut unknown, mut ahead, mut followed) = (BTreeSet::new(), vec![owner], HashSet::new());
        while let Some(element) = ahead.pop() {
            self.task.check()?;
            let kind = match element.name {
                "SectionRef" => Some(Kind::Section),
                "HoleRef" => Some(Kind::HoleShape),
                "SurfaceRef" | "UnboundedSurfaceRef" => Some(Kind::Surface),
                _ => None,
            };
            let target = kind.and_then(|kind| self.resolve(element, kind).ok());
            ahead.extend(target.filter(|target| followed.insert(target.offset)));
            for child in element.children.iter().filter(|child| !closed.contains(child.name)) {
                if read.contains(child.name) {
                    ahead.push(child);
                } else {
                    unknown.insert(child.name);
                }
            }
        }
        Ok(unknown)
    }
}
