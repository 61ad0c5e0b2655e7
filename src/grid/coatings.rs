//! The paint specification: products, systems, rules, and the coatings that objects and places are given.

use super::Grid;
use super::queries::check_points;
use crate::error::{Error, Result};
use crate::estimate::{Coating, PaintRule, Product, ProductId};
use crate::scene::{CoatingId, ObjectId, Role, within};
use crate::takeoff::Place;

impl Grid {
    /// Adds a product, for the coats of [systems](Self::add_system) to name. Results stay valid.
    pub fn add_product(&mut self, product: Product) -> Result<ProductId> {
        self.specification.put_product(None, product)
    }

    /// Changes a product, and with it the volume solids of its coats. Results stay valid.
    pub fn set_product(&mut self, id: ProductId, product: Product) -> Result<()> {
        self.specification.put_product(Some(id), product).map(drop)
    }

    /// Removes a product that no system uses. Results stay valid.
    pub fn remove_product(&mut self, id: ProductId) -> Result<()> {
        self.specification.remove_product(id)
    }

    /// One product.
    pub fn product(&self, id: ProductId) -> Result<&Product> {
        self.specification.product(id)
    }

    /// The products, in the order in which they were added.
    pub fn products(&self) -> impl ExactSizeIterator<Item = (ProductId, &Product)> {
        self.specification.products()
    }

    /// Adds a coating whose coats may name this grid's products. Nothing has it yet. Results stay valid.
    pub fn add_system(&mut self, system: Coating) -> Result<CoatingId> {
        self.specification.put_system(None, system)
    }

    /// Like [`add_system`](Self::add_system), but the coats forget their products, so it may be another grid's.
    pub fn add_coating(&mut self, mut coating: Coating) -> Result<CoatingId> {
        coating.all_coats_mut().for_each(|coat| coat.product = None);
        self.add_system(coating)
    }

    /// Changes a system or a coating, wherever it is given.
    pub fn set_system(&mut self, id: CoatingId, system: Coating) -> Result<()> {
        self.specification.put_system(Some(id), system).map(|_| self.results.outdate_tables())
    }

    /// Removes a system or a coating that no rule gives. The objects, zones and places that had it lose it.
    pub fn remove_system(&mut self, id: CoatingId) -> Result<()> {
        self.specification.remove_system(id)?;
        self.results.outdate_tables();
        self.face_coatings.retain(|_, coating| *coating != id);
        let owners = self.scene.coatings().iter().filter(|&(_, &coating)| coating == id);
        Vec::from_iter(owners.map(|(&owner, _)| owner)).into_iter().try_for_each(|owner| self.scene.coat(owner, None))
    }

    /// One system or coating.
    pub fn coating(&self, id: CoatingId) -> Result<&Coating> {
        self.specification.system(id)
    }

    /// The systems and coatings, in the order in which they were added.
    pub fn coatings(&self) -> impl ExactSizeIterator<Item = (CoatingId, &Coating)> {
        self.specification.systems()
    }

    /// Gives an object or a zone a coating, or takes it away.
    ///
    /// An object's own coating wins over any zone's. Where coated zones overlap, the zone added last wins. A rule wins
    /// over both, and a [warning](Self::warnings) tells of a coating that rules leave nothing.
    pub fn set_coating(&mut self, id: ObjectId, coating: impl Into<Option<CoatingId>>) -> Result<()> {
        let coating = coating.into();
        coating.map(|coating| self.coating(coating)).transpose()?;
        self.scene.coat(id, coating)?;
        self.results.outdate_tables();
        Ok(())
    }

    /// The coating that an object or a zone was given.
    pub fn coating_of(&self, id: ObjectId) -> Result<Option<CoatingId>> {
        self.scene.get(id).map(|_| self.scene.coatings().get(&id).copied())
    }

    /// Gives a [`Place`] a coating, or takes it away. A coating without coats leaves the place bare. Places need the
    /// exact method.
    pub fn set_place_coating(&mut self, place: Place, coating: impl Into<Option<CoatingId>>) -> Result<()> {
        let coating = coating.into();
        coating.map(|coating| self.coating(coating)).transpose()?;
        match place {
            Place::Space(point) => check_points(&[point])?,
            Place::EnclosedBelow(volume) => within("volume", volume, 0.0..=f64::INFINITY)?,
            Place::Outside | Place::OutOfReach | Place::Bores => {}
        }
        self.specification.places.retain(|(known, _)| *known != place);
        self.specification.places.extend(coating.map(|coating| (place, coating)));
        self.results.outdate_tables();
        Ok(())
    }

    /// The places that have a coating, in the order in which they were given it.
    pub fn place_coatings(&self) -> &[(Place, CoatingId)] {
        &self.specification.places
    }

    /// Adds a rule after the others, and gives its number. There may be 2,000, in 32 named stages.
    ///
    /// ```
    /// use arest::{Coat, Coating, Facing, Grid, Mesh, Object, PaintRule, Product, Query};
    ///
    /// let mut grid = Grid::new();
    /// grid.add(Object::mesh(Mesh::cuboid([0.0; 3], [5.0, 2.0, 1.0])?))?;
    /// let mut alkyd = Product::new("alkyd", 0.5);
    /// (alkyd.can, alkyd.price) = (Some(2.5), Some(4.0));
    /// let coat = Coat::of_product(grid.add_product(alkyd)?, 100.0, 0.0)?;
    /// let mut rule = PaintRule::new("Deck", grid.add_system(Coating::new("deck", [coat]))?);
    /// rule.facings = Some(vec![Facing::Up]);
    /// grid.add_rule(rule)?;
    /// grid.compute()?;
    /// let order = grid.order(Query::paint())?;
    /// assert_eq!((order.cans, order.cost), (Some(1), Some(10.0)));
    /// # Ok::<(), arest::Error>(())
    /// ```
    pub fn add_rule(&mut self, rule: PaintRule) -> Result<usize> {
        self.check_rule(&rule)?;
        self.specification.add_rule(rule).inspect(|_| self.results.outdate_tables())
    }

    /// Changes a rule.
    pub fn set_rule(&mut self, number: usize, rule: PaintRule) -> Result<()> {
        self.check_rule(&rule)?;
        self.replace_rule(number, Some(rule))
    }

    /// Removes a rule. The later ones move up.
    pub fn remove_rule(&mut self, number: usize) -> Result<()> {
        self.replace_rule(number, None)
    }

    /// The rules, whose numbers count from 0.
    pub fn rules(&self) -> &[PaintRule] {
        self.specification.rules()
    }

    /// The names of the stages, whose numbers count from 0. The first is the stage without a name, and the others are
    /// in the order of their first rules.
    pub fn stages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.specification.stages().iter().map(|stage| stage.name.as_str())
    }

    pub(crate) fn clear_rules(&mut self) -> Result<()> {
        self.specification.set_rules([]).map(|()| self.results.outdate_tables())
    }

    fn replace_rule(&mut self, number: usize, rule: Option<PaintRule>) -> Result<()> {
        self.specification.rule(number)?;
        let mut rules = self.rules().to_vec();
        rules.splice(number..=number, rule);
        self.specification.set_rules(rules).map(|()| self.results.outdate_tables())
    }

    fn check_rule(&self, rule: &PaintRule) -> Result<()> {
        check_points(rule.points())?;
        for (ids, wants_zones) in [(&rule.objects, false), (&rule.zones, true)] {
            for &id in ids.iter().flatten() {
                let role = self.scene.get(id)?.role();
                if role != Role::Absent && (role == Role::Zone) != wants_zones {
                    let (label, list) = (self.scene.label(id), if wants_zones { "zones" } else { "objects" });
                    return Err(Error::InvalidArgument(format!("{label} cannot be among a rule's {list}")));
                }
            }
        }
        Ok(())
    }
}
