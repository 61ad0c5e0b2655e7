//! The paint specification: all the products, systems and rules of one grid.

use std::ops::BitOr;

use super::coating::Coating;
use super::product::{Product, ProductId};
use super::register::Register;
use super::rule::PaintRule;
use crate::error::{Error, Result};
use crate::geometry::MAX_COORDINATE;
use crate::scene::{Band, CoatingId, ObjectId};
use crate::takeoff::Place;

/// Each piece of paint is tried against each rule, and each stage takes a table of its own.
const MOST_RULES: usize = 2000;
const MOST_STAGES: usize = 32;

/// A change that is refused leaves it as it was.
#[derive(Clone, Debug)]
pub(crate) struct Specification {
    products: Register<Product>,
    systems: Register<Coating>,
    /// The places that have a coating, in the order in which they were given it.
    pub places: Vec<(Place, CoatingId)>,
    rules: Vec<PaintRule>,
    /// For each rule, the number of its stage and its heights as a band.
    derived: Vec<(usize, Option<Band>)>,
    /// The one without a name, and then the others in the order of their first rules.
    stages: Vec<Stage>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stage {
    pub name: String,
    /// Their numbers, in order.
    pub rules: Vec<usize>,
    /// Those that take whole objects, from the first on the gross surface on. They decide on the hidden area.
    pub whole_rules: Vec<usize>,
    needs: Needs,
}

/// What has to be known of the paint to tell its coating.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    pub spaces: bool,
    pub reach: bool,
    pub bore: bool,
    pub hold_back: bool,
}

impl BitOr for Needs {
    type Output = Self;

    fn bitor(self, Self { spaces, reach, bore, hold_back }: Self) -> Self {
        Self {
            spaces: self.spaces || spaces,
            reach: self.reach || reach,
            bore: self.bore || bore,
            hold_back: self.hold_back || hold_back,
        }
    }
}

impl Default for Specification {
    fn default() -> Self {
        let (products, systems) = (Register::of("product"), Register::of("coating"));
        let (places, rules, derived) = Default::default();
        Self { products, systems, places, rules, derived, stages: vec![Stage::default()] }
    }
}

impl Specification {
    pub fn product(&self, id: ProductId) -> Result<&Product> {
        self.products.get(id.0)
    }

    pub fn products(&self) -> impl ExactSizeIterator<Item = (ProductId, &Product)> {
        self.products.items.iter().map(|(&id, product)| (ProductId(id), product))
    }

    /// Replaces a product or adds one. The coats of it follow.
    pub fn put_product(&mut self, id: Option<ProductId>, product: Product) -> Result<ProductId> {
        product.validate()?;
        let solids = product.solids;
        let id = ProductId(self.products.put(id.map(|id| id.0), product)?);
        let coats = self.systems.items.values_mut().flat_map(Coating::all_coats_mut);
        coats.filter(|coat| coat.product == Some(id)).for_each(|coat| coat.volume_solids = solids);
        Ok(id)
    }

    pub fn remove_product(&mut self, id: ProductId) -> Result<()> {
        let user = self.systems().find(|(_, system)| system.layers().any(|layer| layer.coat.product == Some(id)));
        in_use(&self.product(id)?.name, "system", user.map(|(_, system)| &system.name))?;
        self.products.items.remove(&id.0);
        Ok(())
    }

    pub fn system(&self, id: CoatingId) -> Result<&Coating> {
        self.systems.get(id.0)
    }

    pub fn systems(&self) -> impl ExactSizeIterator<Item = (CoatingId, &Coating)> {
        self.systems.items.iter().map(|(&id, system)| (CoatingId(id), system))
    }

    /// Replaces a system or adds one.
    pub fn put_system(&mut self, id: Option<CoatingId>, mut system: Coating) -> Result<CoatingId> {
        for coat in system.all_coats_mut() {
            coat.volume_solids =
                coat.product.map_or(Ok(coat.volume_solids), |id| self.product(id).map(|own| own.solids))?;
        }
        system.validate()?;
        self.systems.put(id.map(|id| id.0), system).map(CoatingId)
    }

    pub fn remove_system(&mut self, id: CoatingId) -> Result<()> {
        let user = self.rules.iter().find(|rule| rule.coating == id);
        in_use(&self.system(id)?.name, "rule", user.map(|rule| &rule.name))?;
        self.systems.items.remove(&id.0);
        self.places.retain(|&(_, coating)| coating != id);
        Ok(())
    }

    pub fn rules(&self) -> &[PaintRule] {
        &self.rules
    }

    /// A rule, the number of its stage, and its heights.
    pub fn rule(&self, number: usize) -> Result<(&PaintRule, usize, Option<&Band>)> {
        let count = self.rules.len();
        let unknown = || Error::NotFound(format!("there is no rule {number}; there are {count}, counted from 0"));
        let (stage, band) = self.derived.get(number).ok_or_else(unknown)?;
        Ok((&self.rules[number], *stage, band.as_ref()))
    }

    pub fn add_rule(&mut self, mut rule: PaintRule) -> Result<usize> {
        let (number, known) = (self.rules.len(), self.stages.iter().position(|stage| stage.name == rule.stage));
        rule.validate()?;
        self.system(rule.coating)?;
        if number == MOST_RULES || (known.is_none() && self.stages.len() > MOST_STAGES) {
            let why = format!("there are at most {MOST_RULES} rules in {MOST_STAGES} stages; let one rule choose more");
            return Err(Error::InvalidArgument(why));
        }
        [&mut rule.objects, &mut rule.zones].into_iter().flatten().for_each(|ids| ids.sort_unstable());
        let index = known.unwrap_or(self.stages.len());
        self.stages.extend(known.is_none().then(|| Stage { name: rule.stage.clone(), ..Stage::default() }));
        let stage = &mut self.stages[index];
        stage.rules.push(number);
        stage
            .whole_rules
            .extend((rule.gross || !stage.whole_rules.is_empty() && rule.takes_whole_objects()).then_some(number));
        let (reach, bore, hold_back) = (rule.reach.is_some(), rule.bore.is_some(), rule.hold_back.is_some());
        stage.needs = stage.needs | Needs { spaces: rule.needs_spaces(), reach, bore, hold_back };
        let heights = rule.heights.map(|both| both.map(|at| at.clamp(-4.0 * MAX_COORDINATE, 4.0 * MAX_COORDINATE)));
        self.derived.push((index, heights.map(|[low, high]| Band { id: ObjectId(0), low, high })));
        self.rules.push(rule);
        Ok(number)
    }

    pub fn set_rules(&mut self, rules: impl IntoIterator<Item = PaintRule>) -> Result<()> {
        let (products, systems, places) = (self.products.clone(), self.systems.clone(), self.places.clone());
        let mut draft = Self { products, systems, places, ..Self::default() };
        rules.into_iter().try_for_each(|rule| draft.add_rule(rule).map(drop))?;
        *self = draft;
        Ok(())
    }

    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The rule that coats an object's hidden faces in a stage: the last that takes all of it, if that is a rule on the
    /// gross surface.
    pub fn primer(&self, stage: usize, object: ObjectId) -> Option<usize> {
        let chooses =
            |&own: &usize| self.rules[own].objects.as_ref().is_none_or(|ids| ids.binary_search(&object).is_ok());
        self.stages[stage].whole_rules.iter().copied().rfind(chooses).filter(|&own| self.rules[own].gross)
    }

    /// What the coatings of one stage need, or those of all.
    pub fn needs(&self, stage: Option<usize>) -> Needs {
        let places = self.places.iter().filter(|_| stage.unwrap_or(0) == 0).map(|&(place, _)| {
            let (reach, bore) = (place == Place::OutOfReach, place == Place::Bores);
            Needs { spaces: !reach && !bore, reach, bore, hold_back: false }
        });
        let stages = stage.map_or(&self.stages[..], |stage| &self.stages[stage..=stage]);
        places.chain(stages.iter().map(|stage| stage.needs)).fold(Needs::default(), BitOr::bitor)
    }

    pub fn needs_lengths(&self) -> bool {
        self.systems().any(|(_, system)| system.needs_lengths())
    }
}

fn in_use(name: &str, noun: &str, user: Option<&String>) -> Result<()> {
    let refusal = |user| format!("{name:?} is in use by the {noun} {user:?}; change or remove that first");
    user.map_or(Ok(()), |user| Err(Error::InvalidArgument(refusal(user))))
}
