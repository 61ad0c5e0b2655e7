//! Running a method, and keeping what it found for as long as it holds.

use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::tables::Tables;
use crate::air::{NearlyClosed, Spaces};
use crate::error::{Error, Result};
use crate::field::{Fields, Lattice};
use crate::methods::{Areas, FacetMethod, adf, crofton, field, lattice};
use crate::scene::{Instance, LatticeSize, Method, ObjectId, Role, Scene, Settings, World};
use crate::surface::{NarrowGaps, PaintedSurface};
use crate::takeoff::solids::Combined;
use crate::takeoff::{Classifier, Coatings, Takeoff, Warning};
use crate::work::Task;

/// The cells along the longest side of the model, where the host has set none.
pub(super) const DEFAULT_CELLS: f64 = 256.0;

/// What the last compute found.
#[derive(Clone, Debug, Default)]
pub(crate) struct Results {
    /// Whether they hold for the model as it stands.
    pub current: bool,
    /// The settings that they were found with. With those, the exact method can bring them up to date.
    settings: Option<Settings>,
    pub areas: Areas,
    /// `None` under the methods that cannot say where the paint is.
    pub method: Option<FacetMethod>,
    pub takeoff: OnceLock<Arc<Takeoff>>,
    /// Made when it is first asked for, and from then on kept up through edits.
    pub surface: OnceLock<Arc<PaintedSurface>>,
    /// The zones that had a coating when the take-off was last brought up to date.
    coated_zones: BTreeSet<ObjectId>,
    pub derived: Derived,
}

/// What is made when it is first asked for, and dropped at any change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Derived {
    pub spaces: OnceLock<Arc<Spaces>>,
    pub gaps: OnceLock<Arc<NarrowGaps>>,
    pub nearly_closed: OnceLock<Vec<NearlyClosed>>,
    pub tables: Tables,
    pub fields: OnceLock<Arc<Fields>>,
    /// The exact surface of each of the five solids.
    pub combined: [OnceLock<Arc<Combined>>; 5],
    pub warnings: OnceLock<Vec<Warning>>,
}

impl Results {
    pub fn outdate(&mut self) {
        (self.current, self.derived) = (false, Derived::default());
    }

    /// For a change of coating or of clearance, which leaves the spaces and the fields as they are.
    pub fn outdate_tables(&mut self) {
        self.current = false;
        self.derived.tables = Tables::default();
    }

    pub fn bytes(&self) -> usize {
        let Derived { spaces, tables, fields, combined, .. } = &self.derived;
        self.takeoff.get().map_or(0, |takeoff| takeoff.bytes())
            + self.surface.get().map_or(0, |surface| surface.bytes())
            + tables.bytes()
            + spaces.get().map_or(0, |spaces| spaces.bytes())
            + fields.get().map_or(0, |fields| fields.bytes())
            + combined.iter().filter_map(OnceLock::get).map(|solid| solid.bytes()).sum::<usize>()
    }

    pub fn update(&mut self, scene: &Scene, world: &World, settings: &Settings, task: &Task) -> Result<()> {
        let zoned = !world.zones.is_empty() || !world.bands.is_empty();
        let classifier = Classifier::new(world, settings, Coatings::new(scene.coatings()), None, task)?;
        let until = if zoned { 0.8 } else { 1.0 };
        let unedited = world.changes.objects.is_empty();
        if self.settings.as_ref() == Some(settings)
            && !world.changes.everything
            && (unedited || self.method == Some(FacetMethod::Exact))
        {
            let touched = if unedited { Vec::new() } else { self.areas.update(world, until, task)? };
            self.update_takeoff(touched, scene, &classifier, task)?;
            if !unedited {
                self.update_surface(world, task)?;
            }
        } else {
            *self = Self::default();
            (self.areas, self.method) = measure(world, settings.method(), settings, until, task)?;
            self.settings = Some(*settings);
            self.coated_zones = scene.coatings().keys().copied().filter(|&id| is_zone(scene, id)).collect();
        }
        if let Some(method) = self.method.filter(|_| zoned) {
            cached(&self.takeoff, || Takeoff::of(&classifier, method, &self.areas, task))?;
        }
        Ok(())
    }

    /// Writes the paint area of each of a body's facets, if the exact method has measured it.
    pub fn paint_of(&self, instance: &Instance, areas: &mut Vec<f64>) {
        if self.method == Some(FacetMethod::Exact) && instance.is_painted() {
            areas.extend(self.areas.of_facets(instance));
        }
    }

    /// If there is no room for that, the surface is left for the next query that needs it.
    fn update_surface(&mut self, world: &World, task: &Task) -> Result<()> {
        let Some(surface) = self.surface.take().map(Arc::unwrap_or_clone) else { return Ok(()) };
        match surface.updated(world, &|instance, areas| self.paint_of(instance, areas), task) {
            Ok(surface) => self.surface = Arc::new(surface).into(),
            Err(Error::OutOfMemory(_)) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Makes anew the rows of the objects that were `touched` by edits, and of those in the zones that have changed.
    /// Any other change of coating only relabels rows.
    fn update_takeoff(
        &mut self,
        mut touched: Vec<ObjectId>,
        scene: &Scene,
        classifier: &Classifier,
        task: &Task,
    ) -> Result<()> {
        let (world, changes) = (classifier.world, &classifier.world.changes);
        let is_coated = |id: ObjectId| is_zone(scene, id) && scene.coatings().contains_key(&id);
        let candidates = scene.recoated.iter().chain(&changes.objects).copied();
        let switched: BTreeSet<_> = candidates.filter(|&id| is_coated(id) != self.coated_zones.contains(&id)).collect();
        if switched.iter().any(|id| world.bands.contains_key(id)) {
            self.takeoff = OnceLock::new();
        }
        if let (Some(takeoff), Some(method)) = (self.takeoff.get_mut().map(Arc::make_mut), self.method) {
            let zones = switched.iter().filter_map(|id| world.parts.get(id)).flat_map(Instance::all_of);
            for region in zones.map(|zone| zone.oriented_bounds()).chain(changes.zone_regions.iter().copied()) {
                world.bodies.for_each_in(&region, |instance| touched.push(instance.part.id));
            }
            touched.extend(&changes.objects);
            takeoff.update(touched, classifier, method, &self.areas, task)?;
            let of_zone = scene.recoated.iter().any(|id| self.coated_zones.contains(id));
            takeoff.recoat((!of_zone).then_some(&scene.recoated), &classifier.coatings);
        }
        switched.into_iter().for_each(|id| _ = self.coated_zones.remove(&id) || self.coated_zones.insert(id));
        Ok(())
    }
}

fn is_zone(scene: &Scene, id: ObjectId) -> bool {
    scene.get(id).is_ok_and(|object| object.role() == Role::Zone)
}

/// Runs one method, and takes the progress to `until`.
pub(super) fn measure(
    world: &World,
    method: Method,
    settings: &Settings,
    until: f64,
    task: &Task,
) -> Result<(Areas, Option<FacetMethod>)> {
    let method = match method {
        Method::Auto | Method::Exact => FacetMethod::Exact,
        Method::Grid => {
            let cell = lattice(world, settings)?.cell;
            lattice::check_size(world, cell)?;
            FacetMethod::Lattice(cell)
        }
        Method::Adf => return Ok((adf::measure(world, &settings.adf, until, task)?, None)),
        Method::Crofton => return Ok((crofton::measure(world, &settings.crofton, until, task)?, None)),
        Method::Field => {
            let fields = field::fields(world, lattice(world, settings)?, settings, task)?;
            return Ok((field::measure(world, &fields, task)?, None));
        }
    };
    Ok((Areas::measure(world, method, until, task)?, Some(method)))
}

/// The lattice that the settings ask for.
pub(super) fn lattice(world: &World, settings: &Settings) -> Result<Lattice> {
    let bounds = world.bounds();
    Ok(match settings.cells {
        Some(LatticeSize::Resolution(counts)) => Lattice::with_resolution(&bounds, counts)?,
        Some(LatticeSize::Size(length)) => Lattice::with_cell_size(&bounds, length)?,
        None => Lattice::with_cell_size(&bounds, (bounds.size().max_element() / DEFAULT_CELLS).max(1e-12))?,
    })
}

/// What `cell` holds, made first if need be. No lock is held meanwhile, so two threads may both make it.
pub(super) fn cached<T, S: From<T> + Borrow<T>>(cell: &OnceLock<S>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known.borrow()),
        None => make().map(|made| cell.get_or_init(|| made.into()).borrow()),
    }
}
