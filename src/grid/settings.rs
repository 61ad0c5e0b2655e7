//! Settings. Lengths are in the model's unit.

use std::sync::OnceLock;

use glam::DVec3;

use super::Grid;
use crate::error::{Error, Result};
use crate::scene::{AdfSettings, CroftonSettings, LatticeSize, Method, Settings, within};
use crate::work::default_limit;

/// The most threads of one grid.
const MAX_THREADS: usize = 1024;

impl Grid {
    /// Chooses the method. The default is [`Method::Auto`].
    pub fn set_method(&mut self, method: Method) {
        self.settings.method = method;
        self.results.outdate();
    }

    /// Sets the number of cells across the box of all objects, padded by 1% of its diagonal.
    /// It takes the place of any cell size.
    pub fn set_resolution(&mut self, cells: [u32; 3]) -> Result<()> {
        self.configure(Settings { cells: Some(LatticeSize::Resolution(cells)), ..self.settings })
    }

    /// Sets the length of a cell. It takes the place of any resolution.
    pub fn set_cell_size(&mut self, length: f64) -> Result<()> {
        self.configure(Settings { cells: Some(LatticeSize::Size(length)), ..self.settings })
    }

    /// Sets the widest gap that is too narrow to paint. The default is 0.1 mm. What is used is never less than the
    /// rounding of the coordinates concerned.
    pub fn set_tolerance(&mut self, length: f64) -> Result<()> {
        self.configure(Settings { tolerance: Some(length), ..self.settings })
    }

    /// The tolerance that is set, or its default.
    pub fn tolerance(&self) -> f64 {
        self.settings.lengths().tolerance
    }

    /// Says how many metres the model's unit is: 0.001 for millimetres. Coordinates are not changed, and areas stay
    /// in the square of that unit.
    pub fn set_unit(&mut self, metres: f64) -> Result<()> {
        self.configure(Settings { unit: metres, ..self.settings })
    }

    /// The model's unit in metres.
    pub fn unit(&self) -> f64 {
        self.settings.unit
    }

    /// Sets the direction that is up, for facing and for height bands. The default is +z.
    pub fn set_up(&mut self, direction: [f64; 3]) -> Result<()> {
        let refusal =
            || Error::InvalidArgument(format!("the up direction is {direction:?}; it must be finite and not zero"));
        self.configure(Settings { up: DVec3::from(direction).try_normalize().ok_or_else(refusal)?, ..self.settings })
    }

    /// Sets how far, in degrees, a normal may be from the up direction or its opposite for the face to be up or down:
    /// from 0.5 to 90. The default is 45. A small angle tells a hull's flat bottom from its bilge.
    pub fn set_facing_angle(&mut self, degrees: f64) -> Result<()> {
        self.configure(Settings { facing_angle: degrees, ..self.settings })
    }

    /// Sets the diameter of a ball, or takes it away. Between spaces, whatever that ball cannot pass is closed: drain
    /// holes, penetrations, gaps. Within 20% of that size a way may count as either. Paint area does not change.
    pub fn set_opening(&mut self, diameter: Option<f64>) -> Result<()> {
        diameter.map(|diameter| within("opening", diameter, 0.0..=1e12)).transpose()?;
        self.opening = diameter;
        self.results.outdate();
        Ok(())
    }

    /// The opening that is set.
    pub fn opening(&self) -> Option<f64> {
        self.opening
    }

    /// Sets the length of the free line that a spray gun needs, or takes it away. [`Reach`](crate::Reach) says more.
    pub fn set_clearance(&mut self, length: Option<f64>) -> Result<()> {
        length.map(|length| within("clearance", length, 1e-12..=1e12)).transpose()?;
        self.clearance = length;
        self.results.outdate_tables();
        Ok(())
    }

    /// The clearance that is set.
    pub fn clearance(&self) -> Option<f64> {
        self.clearance
    }

    /// Sets how far, as a share, the area of a primitive's facets may be from its true area: from 10⁻⁶ to 0.1.
    /// The default is 10⁻⁴.
    pub fn set_facet_accuracy(&mut self, share: f64) -> Result<()> {
        self.configure(Settings { facet_accuracy: share, ..self.settings })
    }

    /// Says whether every facet is taken as given. By default, two parts that follow one curved surface from opposite
    /// sides are in contact over all of it, however each was faceted.
    pub fn set_faceted(&mut self, faceted: bool) {
        self.settings.faceted = faceted;
        self.results.outdate();
    }

    /// Sets how far, in degrees, neighbouring facets may turn and still be a curve's: from 1 to 61. The default, 30, is
    /// twelve facets to the turn. Pipes of eight facets need 46.
    pub fn set_curve_angle(&mut self, degrees: f64) -> Result<()> {
        self.configure(Settings { curve_angle: degrees, ..self.settings })
    }

    /// The curve angle, in degrees.
    pub fn curve_angle(&self) -> f64 {
        self.settings.curve_angle
    }

    /// States the step that all coordinates were rounded to; 0 says that they are exact. With `None`, the default,
    /// rounding is found from the coordinates. What an object [states for itself](crate::Object::with_rounding) holds
    /// in either case.
    pub fn set_rounding(&mut self, step: impl Into<Option<f64>>) -> Result<()> {
        self.configure(Settings { rounding: step.into(), ..self.settings })
    }

    /// Sets how far [`Method::Adf`] refines.
    pub fn set_adf(&mut self, adf: AdfSettings) -> Result<()> {
        self.configure(Settings { adf, ..self.settings })
    }

    /// Sets how [`Method::Crofton`] draws its lines.
    pub fn set_crofton(&mut self, crofton: CroftonSettings) -> Result<()> {
        self.configure(Settings { crofton, ..self.settings })
    }

    /// Sets the number of threads, up to 1024. The default, 0, is one for each core; 1 is the caller's thread alone.
    /// Results stay valid.
    pub fn set_threads(&mut self, count: usize) -> Result<()> {
        within("number of threads", count, 0..=MAX_THREADS)?;
        (self.resources.threads, self.resources.workers) = (count, OnceLock::new());
        Ok(())
    }

    /// Sets about how many bytes the grid may use. Work that would need more is refused before it starts. The
    /// default, 0, is three quarters of the machine's or the container's memory on Unix, and 16 GiB elsewhere.
    /// Results stay valid.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.resources.memory_limit = if bytes == 0 { default_limit() } else { bytes };
    }

    pub(crate) fn threads(&self) -> usize {
        self.resources.threads
    }

    pub(crate) fn memory_limit(&self) -> usize {
        self.resources.memory_limit
    }

    fn configure(&mut self, settings: Settings) -> Result<()> {
        settings.validate()?;
        self.settings = settings;
        self.results.outdate();
        Ok(())
    }
}
