//! Products, paint systems and rules: what is to be painted with what.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::areas::{FACINGS, REACHES, rule_index};
use super::convert::{
    Constants, answer, array, copied, figure, given, given_text, none_of, nonzero, offer, optional, text_or_empty,
    texts, yes_or_no,
};
use super::grid::{NonNull, arest_grid, ask, with_grid};
use super::owned::{Buffers, hand_over};
use super::status::arest_status;
use crate::error::{Error, Result};
use crate::{Air, Along, Coat, Coating, CoatingId, ObjectId, PaintRule, Product, ProductId, Stripe};

/// Along: both edges and welds.
pub const AREST_ALONG_BOTH: u32 = 0;
/// Along: edges.
pub const AREST_ALONG_EDGES: u32 = 1;
/// Along: fillets and butts.
pub const AREST_ALONG_WELDS: u32 = 2;

/// Air: no filter.
pub const AREST_AIR_ANY: u32 = 0;
/// Air: the spaces around some points.
pub const AREST_AIR_AROUND: u32 = 1;
/// Air: the air around the model.
pub const AREST_AIR_OUTSIDE: u32 = 2;
/// Air: the enclosed spaces, or those of less than a volume.
pub const AREST_AIR_ENCLOSED: u32 = 3;

const ALONG: Constants<Along> = Constants(
    "AREST_ALONG",
    &[(AREST_ALONG_BOTH, Along::Both), (AREST_ALONG_EDGES, Along::Edges), (AREST_ALONG_WELDS, Along::Welds)],
);

/// A paint as it is bought. A figure of 0 is not known, and then nor is what follows from it; -1 says that it is zero.
#[repr(C)]
pub struct arest_product {
    /// sizeof(arest_product).
    pub size: usize,
    /// Its name in the order.
    pub name: *const c_char,
    /// The share of the wet paint that stays, from 0.01 to 1.
    pub solids: f64,
    /// The litres in one can.
    pub can: f64,
    /// For a litre.
    pub price: f64,
    /// In kilograms for a litre.
    pub density: f64,
    /// The grams of volatile compounds in a litre.
    pub voc: f64,
}

/// One coat of a system: a full coat, or with a width, a stripe coat.
#[repr(C)]
pub struct arest_layer {
    /// sizeof(arest_layer).
    pub size: usize,
    /// The id of its product. Without one it counts in the litres, but nothing is ordered for it.
    pub product: u64,
    /// The thickness when dry, in micrometres.
    pub dry_film: f64,
    /// As in arest_coat. It is ignored if there is a product.
    pub volume_solids: f64,
    /// The share of the paint that never reaches the surface, from 0 to 0.99.
    pub loss: f64,
    /// What is painted in an hour: square metres, or metres of a stripe.
    pub rate: f64,
    /// Of a stripe, in metres whatever the model's unit.
    pub width: f64,
    /// Where a stripe goes: an AREST_ALONG_ constant.
    pub along: u32,
}

/// A paint system: a coating whose coats may name products. It has a coating's id, and serves wherever one does.
#[repr(C)]
pub struct arest_system {
    /// sizeof(arest_system).
    pub size: usize,
    /// Its name in reports, or null.
    pub name: *const c_char,
    /// A pointer to each of its coats. Without any, it leaves a surface bare.
    pub layers: *const *const arest_layer,
    /// Their number.
    pub layer_count: usize,
    /// The dry litres that fill the roughness of a square metre, in the first coat.
    pub dead_volume: f64,
    /// The square metres that are prepared in an hour.
    pub preparation_rate: f64,
    /// The metres of edges and joints that are ground in an hour.
    pub grinding_rate: f64,
}

/// Says where a system goes: on the paint that passes all of its filters. A filter that is zero lets everything through.
/// Within a stage the later rule wins, and stages add up.
#[repr(C)]
pub struct arest_rule {
    /// sizeof(arest_rule).
    pub size: usize,
    /// Its name in reports, or null.
    pub name: *const c_char,
    /// The id of a system or of a coating.
    pub system: u64,
    /// The name of its stage. Null is the stage "", whose rules win over the coatings that were given directly.
    pub stage: *const c_char,
    /// The ids of some objects. Only null is no filter, here and in `zones`: an empty array lets nothing through.
    pub objects: *const u64,
    /// Their number.
    pub object_count: usize,
    /// The ids of some zones.
    pub zones: *const u64,
    /// Their number.
    pub zone_count: usize,
    /// Two numbers: the least and the greatest height along the up direction. Either may be infinite.
    pub heights: *const f64,
    /// For AREST_AIR_AROUND: three numbers for each point.
    pub points: *const f64,
    /// The number of those points.
    pub point_count: usize,
    /// For AREST_AIR_ENCLOSED: only spaces of less than this volume.
    pub volume: f64,
    /// Patterns for the names of tanks, up to a null pointer.
    pub tanks: *const *const c_char,
    /// An AREST_AIR_ constant.
    pub air: u32,
    /// The sum of 1 << AREST_FACING_UP and so on, for each facing that passes.
    pub facings: u32,
    /// An AREST_REACH_ constant.
    pub reach: u32,
    /// 1 for only the walls of bores, and -1 for all but those.
    pub bore: i32,
    /// 1 for only the hold-back, and -1 for all but that.
    pub hold_back: i32,
    /// If not 0, it coats the gross surface of whole parts, as a shop primer does. Then `objects` is its only filter.
    pub gross: u32,
    /// The part of the area that is coated, as for touch-up. The default is 1.
    pub share: f64,
}

/// A grid's products, systems and rules. Each can be copied, changed and passed back.
#[repr(C)]
pub struct arest_specification {
    /// The number of products.
    pub product_count: usize,
    /// Their ids.
    pub product_ids: *const u64,
    /// A pointer to each.
    pub products: *const *const arest_product,
    /// The number of systems, with the coatings.
    pub system_count: usize,
    /// Their ids.
    pub system_ids: *const u64,
    /// A pointer to each. Its stripe coats come after its full ones.
    pub systems: *const *const arest_system,
    /// The number of rules.
    pub rule_count: usize,
    /// A pointer to each, in their order.
    pub rules: *const *const arest_rule,
    /// The number of stages.
    pub stage_count: usize,
    /// Their names, of which the first is "".
    pub stages: *const *const c_char,
}

fn figure_for_c(figure: Option<f64>) -> f64 {
    figure.map_or(0.0, |number| if number == 0.0 { -1.0 } else { number })
}

impl arest_product {
    /// # Safety
    /// `product` is null or as its struct says.
    unsafe fn parse(product: *const Self) -> Result<Product> {
        // SAFETY: as the caller vouches.
        let Self { name, solids, can, price, density, voc, .. } = unsafe { given(product, "product") }?;
        let [can, price, density, voc] = [can, price, density, voc].map(figure);
        // SAFETY: as the caller vouches.
        Ok(Product { can, price, density, voc, ..Product::new(unsafe { given_text(name, "name") }?, solids) })
    }

    fn of(product: &Product, buffers: &mut Buffers) -> Self {
        let [can, price, density, voc] = [product.can, product.price, product.density, product.voc].map(figure_for_c);
        let name = buffers.text(&product.name);
        Self { size: size_of::<Self>(), name, solids: product.solids, can, price, density, voc }
    }
}

impl arest_system {
    /// # Safety
    /// `system` is null or as its struct says.
    unsafe fn parse(system: *const Self) -> Result<Coating> {
        // SAFETY: as the caller vouches.
        unsafe {
            let system = given(system, "system")?;
            let mut coating = Coating {
                dead_volume: system.dead_volume,
                preparation_rate: nonzero(system.preparation_rate),
                grinding_rate: nonzero(system.grinding_rate),
                ..Coating::new(text_or_empty(system.name, "name")?, Vec::new())
            };
            for &layer in array(system.layers, system.layer_count, "layers")? {
                let arest_layer { product, dry_film, volume_solids, loss, rate, width, along, .. } =
                    given(layer, "layer")?;
                let coat = Coat {
                    dry_film,
                    volume_solids,
                    loss,
                    product: nonzero(product).map(ProductId),
                    rate: nonzero(rate),
                };
                match (nonzero(width), ALONG.parse(along)?) {
                    (Some(width), along) => coating.stripes.push(Stripe { coat, width, along }),
                    (None, Along::Both) => coating.coats.push(coat),
                    _ => {
                        return Err(Error::InvalidArgument(
                            "a layer with `along` is a stripe; give its `width`".into(),
                        ));
                    }
                }
            }
            Ok(coating)
        }
    }

    fn of(coating: &Coating, buffers: &mut Buffers) -> Self {
        let full = coating.coats.iter().map(|coat| (coat, 0.0, Along::Both));
        let stripes = coating.stripes.iter().map(|stripe| (&stripe.coat, stripe.width, stripe.along));
        let layers = buffers.structs(full.chain(stripes), |(coat, width, along), _| arest_layer {
            size: size_of::<arest_layer>(),
            product: coat.product.map_or(0, |id| id.0),
            dry_film: coat.dry_film,
            volume_solids: coat.volume_solids,
            loss: coat.loss,
            rate: coat.rate.unwrap_or(0.0),
            width,
            along: ALONG.number(along),
        });
        Self {
            size: size_of::<Self>(),
            name: buffers.text(&coating.name),
            layers,
            layer_count: coating.coats.len() + coating.stripes.len(),
            dead_volume: coating.dead_volume,
            preparation_rate: coating.preparation_rate.unwrap_or(0.0),
            grinding_rate: coating.grinding_rate.unwrap_or(0.0),
        }
    }
}

impl arest_rule {
    /// # Safety
    /// `rule` is null or as its struct says.
    unsafe fn parse(rule: *const Self) -> Result<PaintRule> {
        // SAFETY: as the caller vouches.
        unsafe {
            let rule = given(rule, "rule")?;
            let ids = |ids: *const u64, count, name| -> Result<_> {
                let list = copied(array(ids, count, name)?, ObjectId, name)?;
                Ok((!ids.is_null()).then_some(list))
            };
            let points = copied(array(rule.points.cast(), rule.point_count, "points")?, |point| point, "points")?;
            let air = match (rule.air, points.is_empty(), nonzero(rule.volume)) {
                (AREST_AIR_ANY, true, None) => None,
                (AREST_AIR_AROUND, false, None) => Some(Air::Around(points)),
                (AREST_AIR_OUTSIDE, true, None) => Some(Air::Outside),
                (AREST_AIR_ENCLOSED, true, volume) => Some(Air::Enclosed(volume.unwrap_or(f64::INFINITY))),
                (..=AREST_AIR_ENCLOSED, ..) => {
                    return Err(Error::InvalidArgument(
                        "`points` or `volume` does not suit `air`; set what its constant names, and no more".into(),
                    ));
                }
                (unknown, ..) => return Err(none_of("AREST_AIR", unknown)),
            };
            let facings = (0..u32::BITS).filter(|bit| rule.facings >> bit & 1 == 1).map(|bit| {
                let refusal = || format!("`facings` is {}; add up 1 << AREST_FACING_UP and so on", rule.facings);
                FACINGS.parse(bit).ok().flatten().ok_or_else(|| Error::InvalidArgument(refusal()))
            });
            Ok(PaintRule {
                stage: text_or_empty(rule.stage, "stage")?.into(),
                objects: ids(rule.objects, rule.object_count, "objects")?,
                zones: ids(rule.zones, rule.zone_count, "zones")?,
                heights: optional(rule.heights.cast(), "heights")?,
                air,
                tanks: texts(rule.tanks, "tanks")?,
                facings: nonzero(facings.collect::<Result<Vec<_>>>()?),
                reach: REACHES.parse(rule.reach)?,
                bore: yes_or_no(rule.bore),
                hold_back: yes_or_no(rule.hold_back),
                gross: rule.gross != 0,
                share: nonzero(rule.share).unwrap_or(1.0),
                ..PaintRule::new(text_or_empty(rule.name, "name")?, CoatingId(rule.system))
            })
        }
    }

    fn of(rule: &PaintRule, buffers: &mut Buffers) -> Self {
        // A spare id at the end keeps an empty list from being null.
        let mut ids = |ids: &Option<Vec<ObjectId>>| match ids {
            Some(ids) => (buffers.array(ids.iter().map(|id| id.0).chain([0])), ids.len()),
            None => (std::ptr::null(), 0),
        };
        let ((objects, object_count), (zones, zone_count)) = (ids(&rule.objects), ids(&rule.zones));
        let (air, points, volume) = match &rule.air {
            None => (AREST_AIR_ANY, &[][..], 0.0),
            Some(Air::Around(points)) => (AREST_AIR_AROUND, &points[..], 0.0),
            Some(Air::Outside) => (AREST_AIR_OUTSIDE, &[][..], 0.0),
            Some(Air::Enclosed(volume)) => (AREST_AIR_ENCLOSED, &[][..], *volume),
        };
        let sign = |wanted: Option<bool>| wanted.map_or(0, |wanted| if wanted { 1 } else { -1 });
        Self {
            size: size_of::<Self>(),
            name: buffers.text(&rule.name),
            system: rule.coating.0,
            stage: buffers.text(&rule.stage),
            objects,
            object_count,
            zones,
            zone_count,
            heights: buffers.array(rule.heights).cast(),
            points: buffers.array(points.iter().copied()).cast(),
            point_count: points.len(),
            volume,
            tanks: buffers.texts(&rule.tanks),
            air,
            facings: rule.facings.iter().flatten().fold(0, |bits, &facing| bits | 1 << FACINGS.number(Some(facing))),
            reach: REACHES.number(rule.reach),
            bore: sign(rule.bore),
            hold_back: sign(rule.hold_back),
            gross: rule.gross.into(),
            share: rule.share,
        }
    }
}

/// Adds a product. Product ids count up from 1. Results stay valid when one is added, changed or removed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_product(
    grid: Option<NonNull<arest_grid>>,
    product: *const arest_product,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a product as its struct says.
        let product = unsafe { arest_product::parse(product) }?;
        answer(id, "id", || Ok(grid.add_product(product)?.0))
    })
}

/// Replaces a product, in all the systems that use it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_product(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    product: *const arest_product,
) -> arest_status {
    // SAFETY: the host passes a product as its struct says.
    with_grid(grid, |grid| grid.set_product(ProductId(id), unsafe { arest_product::parse(product) }?))
}

/// Removes a product. It is refused while a system uses it.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_remove_product(grid: Option<NonNull<arest_grid>>, id: u64) -> arest_status {
    with_grid(grid, |grid| grid.remove_product(ProductId(id)))
}

/// Adds a system, which nothing has yet. Its id is one of the coatings'. Results stay valid.
/// After any other change to systems or rules, compute again; that measures nothing anew.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_system(
    grid: Option<NonNull<arest_grid>>,
    system: *const arest_system,
    id: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a system as its struct says.
        let system = unsafe { arest_system::parse(system) }?;
        answer(id, "id", || Ok(grid.add_system(system)?.0))
    })
}

/// Replaces a system or a coating, wherever it is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_system(
    grid: Option<NonNull<arest_grid>>,
    id: u64,
    system: *const arest_system,
) -> arest_status {
    // SAFETY: the host passes a system as its struct says.
    with_grid(grid, |grid| grid.set_system(CoatingId(id), unsafe { arest_system::parse(system) }?))
}

/// Removes a system or a coating, and takes it from whatever was given it. It is refused while a rule uses it.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_remove_system(grid: Option<NonNull<arest_grid>>, id: u64) -> arest_status {
    with_grid(grid, |grid| grid.remove_system(CoatingId(id)))
}

/// Adds a rule after the others. Rules are numbered from 1 in their order. `number` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_add_rule(
    grid: Option<NonNull<arest_grid>>,
    rule: *const arest_rule,
    number: Option<&mut MaybeUninit<u64>>,
) -> arest_status {
    with_grid(grid, |grid| {
        // SAFETY: the host passes a rule as its struct says.
        let rule = unsafe { arest_rule::parse(rule) }?;
        grid.add_rule(rule).map(|index| offer(number, index as u64 + 1))
    })
}

/// Replaces a rule, which keeps its place in the order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_set_rule(
    grid: Option<NonNull<arest_grid>>,
    number: u64,
    rule: *const arest_rule,
) -> arest_status {
    // SAFETY: the host passes a rule as its struct says.
    with_grid(grid, |grid| grid.set_rule(rule_index(grid, number)?, unsafe { arest_rule::parse(rule) }?))
}

/// Removes a rule. The numbers of the later ones fall by one.
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_remove_rule(grid: Option<NonNull<arest_grid>>, number: u64) -> arest_status {
    with_grid(grid, |grid| grid.remove_rule(rule_index(grid, number)?))
}

/// Lists the products, systems, rules and stages. It needs no compute. Free the result with arest_free().
#[unsafe(no_mangle)]
pub extern "C" fn arest_grid_specification(
    grid: Option<&arest_grid>,
    specification: Option<&mut MaybeUninit<*const arest_specification>>,
) -> arest_status {
    ask(grid, specification, "specification", |grid| {
        let stages = grid.stages();
        Ok(hand_over(|buffers| arest_specification {
            product_count: grid.products().len(),
            product_ids: buffers.array(grid.products().map(|(id, _)| id.0)),
            products: buffers.structs(grid.products().map(|(_, product)| product), arest_product::of),
            system_count: grid.coatings().len(),
            system_ids: buffers.array(grid.coatings().map(|(id, _)| id.0)),
            systems: buffers.structs(grid.coatings().map(|(_, system)| system), arest_system::of),
            rule_count: grid.rules().len(),
            rules: buffers.structs(grid.rules(), arest_rule::of),
            stage_count: stages.len(),
            stages: buffers.text_array(stages),
        }))
    })
}
