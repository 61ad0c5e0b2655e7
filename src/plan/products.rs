//! A plan's products, systems and coatings.

use std::collections::BTreeMap;

use toml::Spanned;

use super::given::Given;
use super::schema::{self, Plan};
use super::values::BARE;
use crate::scene::within;
use crate::{Coat, Coating, CoatingId, Error, Grid, Place, Product, ProductId, Result, Stripe};

impl Plan {
    /// Adds the products and the systems, in place of any of their names, and gives the systems by name.
    pub(super) fn add_systems(&self, grid: &mut Grid) -> Result<BTreeMap<&str, CoatingId>> {
        let (mut products, mut systems) = (BTreeMap::new(), BTreeMap::new());
        for (name, said) in in_order(&self.product) {
            let (product, known) = (self.product(name, said)?, grid.products().find(|(_, own)| own.name == name));
            let id = match known.map(|(id, _)| id) {
                Some(id) => grid.set_product(id, product).map(|()| id),
                None => grid.add_product(product),
            };
            products.insert(name, id?);
        }
        let wants_bare = self
            .paint
            .iter()
            .any(|rule| rule.value().and_then(|rule| rule.system.value()).is_some_and(|name| name == BARE));
        let (none, mut all) = (schema::System::default(), in_order(&self.system));
        all.extend((wants_bare && all.iter().all(|&(name, _)| name != BARE)).then_some((BARE, &none)));
        for (name, said) in all {
            let system = self.system(name, said, &products, grid.unit())?;
            let id = match coating_named(grid, name) {
                Ok(id) => grid.set_system(id, system).map(|()| id),
                Err(_) => grid.add_system(system),
            };
            systems.insert(name, id?);
        }
        Ok(systems)
    }

    pub(super) fn add_coatings(&self, grid: &mut Grid) -> Result<()> {
        for coating in &self.more.coatings {
            if coating_named(grid, &coating.name).is_ok() {
                let cure = "give all its coats in one --coating, with commas between them";
                return Err(Error::InvalidArgument(format!("the coating {:?} is given twice; {cure}", coating.name)));
            }
            grid.add_coating(coating.clone())?;
        }
        Ok(())
    }

    pub(super) fn assign_places(&self, grid: &mut Grid) -> Result<()> {
        for own in &self.more.place_assignments {
            for place in own.places(grid.unit()) {
                if place == Place::OutOfReach && grid.clearance().is_none() {
                    return Err(Error::InvalidArgument(format!(
                        "{}=unreachable needs a clearance; add --clearance",
                        own.0
                    )));
                }
                grid.set_place_coating(place, coating_named(grid, &own.0)?)?;
            }
        }
        Ok(())
    }

    /// Gives objects and zones their coatings.
    pub(super) fn assign(&self, grid: &mut Grid) -> Result<()> {
        for own in &self.more.assignments {
            let (coating, chosen) = (coating_named(grid, &own.0)?, Vec::from_iter(grid.objects_named(&own.1)));
            if chosen.is_empty() {
                let cure = "put * for the text around it";
                return Err(Error::NotFound(format!(
                    "the pattern {:?} matches no object's or zone's name; {cure}",
                    own.1
                )));
            }
            chosen.into_iter().try_for_each(|id| grid.set_coating(id, coating))?;
        }
        Ok(())
    }

    /// What a name stands for among those that the job defines.
    pub(super) fn defined<T: Copy>(&self, given: &Given<String>, noun: &str, all: &BTreeMap<&str, T>) -> Result<T> {
        let name = self.source.get(given)?;
        all.get(name.as_str()).copied().ok_or_else(|| {
            let known = Vec::from_iter(all.keys().take(20).copied()).join(", ");
            let cure = if known.is_empty() { String::new() } else { format!(", or use one of {known}") };
            self.source.refusal(given, format!("there is no {noun} {name:?}; define it under [{noun}.{name}]{cure}"))
        })
    }

    fn product(&self, name: &str, said: &schema::Product) -> Result<Product> {
        let mut product = Product::new(name, self.source.get(&said.solids)?.0);
        self.source.with(&said.solids, |_| product.validate())?;
        self.set(&mut product, &said.can, |own, can| own.can = Some(can), Product::validate)?;
        self.set(&mut product, &said.price, |own, price| own.price = Some(price), Product::validate)?;
        self.set(&mut product, &said.density, |own, density| own.density = Some(density), Product::validate)?;
        self.set(&mut product, &said.voc, |own, voc| own.voc = Some(voc), Product::validate)?;
        Ok(product)
    }

    fn system(
        &self,
        name: &str,
        said: &schema::System,
        products: &BTreeMap<&str, ProductId>,
        metres: f64,
    ) -> Result<Coating> {
        let (source, mut system) = (&self.source, Coating::new(name, []));
        for coat in &said.coats {
            if coat.width.is_some() || coat.on.is_some() {
                return Err(
                    source.refusal(&coat.film, "a full coat has no width and is on no lines; list it under stripes")
                );
            }
            system.coats.push(self.coat(coat, products)?);
        }
        for said in &said.stripes {
            let lack = || source.refusal(&said.film, "a stripe needs a width, as in width = \"50mm\"");
            let (width, coat) = (said.width.as_ref().ok_or_else(lack)?, self.coat(said, products)?);
            let along = source.maybe(&said.on)?.unwrap_or_default();
            let stripe = Stripe { coat, width: source.get(width)?.in_unit(metres) * metres, along };
            system.stripes.push(source.with(width, |_| stripe.validate().map(|()| stripe))?);
        }
        self.set(&mut system, &said.dead_volume, |own, volume| own.dead_volume = volume, Coating::validate)?;
        self.set(
            &mut system,
            &said.preparation_rate,
            |own, rate| own.preparation_rate = Some(rate),
            Coating::validate,
        )?;
        self.set(&mut system, &said.grinding_rate, |own, rate| own.grinding_rate = Some(rate), Coating::validate)?;
        Ok(system)
    }

    fn coat(&self, said: &schema::Coat, products: &BTreeMap<&str, ProductId>) -> Result<Coat> {
        let product = self.defined(&said.product, "product", products)?;
        let mut coat = self.source.with(&said.film, |film| {
            within("dry film, in µm,", film.0, 1.0..=1e6).and_then(|()| Coat::of_product(product, film.0, 0.0))
        })?;
        self.set(&mut coat, &said.loss, |own, loss| own.loss = loss.0, Coat::validate)?;
        self.set(&mut coat, &said.rate, |own, rate| own.rate = Some(rate), Coat::validate)?;
        Ok(coat)
    }

    /// Changes one figure if it is given, and checks the whole at once, so that a refusal names that figure's line.
    pub(super) fn set<T, V: Clone>(
        &self,
        whole: &mut T,
        given: &Option<Given<V>>,
        change: impl Fn(&mut T, V),
        check: fn(&T) -> Result<()>,
    ) -> Result<()> {
        let Some(given) = given else { return Ok(()) };
        change(whole, self.source.get(given)?.clone());
        self.source.with(given, |_| check(whole))
    }
}

fn coating_named(grid: &Grid, name: &str) -> Result<CoatingId> {
    let unknown = || Error::NotFound(format!("there is no coating {name:?}; give its coats with --coating"));
    grid.coatings().find(|(_, coating)| coating.name == name).map(|(id, _)| id).ok_or_else(unknown)
}

/// The entries of a table as they stand in the file.
fn in_order<T>(table: &BTreeMap<Spanned<String>, T>) -> Vec<(&str, &T)> {
    let mut entries = Vec::from_iter(table);
    entries.sort_by_key(|(name, _)| name.span().start);
    entries.into_iter().map(|(name, entry)| (name.get_ref().as_str(), entry)).collect()
}
