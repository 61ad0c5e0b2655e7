//! What paint takes: litres, cans, cost and hours.

use std::mem::MaybeUninit;

use super::areas::arest_query;
use super::convert::each_sized;
use super::grid::{arest_grid, ask};
use super::owned::hand_over;
use super::status::arest_status;
use crate::error::Result;

/// What is needed of one product. A figure that is not known is NaN.
#[repr(C)]
pub struct arest_purchase {
    /// The product's id.
    pub product: u64,
    /// The litres that are used.
    pub litres: f64,
    /// The litres in whole cans, or those used if the can is not known.
    pub litres_bought: f64,
    /// A whole number.
    pub cans: f64,
    /// Of the litres bought.
    pub cost: f64,
    /// The kilograms of the dry film.
    pub dry_mass: f64,
    /// The kilograms of volatile compounds.
    pub voc_mass: f64,
}

/// What some paint takes in all. The figures are those of arest_purchase, and one that is not known is NaN.
#[repr(C)]
pub struct arest_order {
    /// Of all coats, with or without a product.
    pub litres: f64,
    /// The litres in whole cans.
    pub litres_bought: f64,
    /// A whole number.
    pub cans: f64,
    /// Of the litres bought.
    pub cost: f64,
    /// The kilograms of the dry film.
    pub dry_mass: f64,
    /// The kilograms of volatile compounds.
    pub voc_mass: f64,
    /// Of preparing, grinding and painting.
    pub hours: f64,
    /// The number of products that are used.
    pub product_count: usize,
    /// A pointer to what is needed of each.
    pub products: *const *const arest_purchase,
}

/// What the paint takes that an array of queries selects, each with its size set. One query serves for the whole model, an
/// object, a stage or a rule; several, for a tank's spaces or a block's objects. Their litres are added up, and then rounded
/// up to cans. Free the result with arest_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn arest_grid_query_order(
    grid: Option<&arest_grid>,
    queries: *const arest_query,
    count: usize,
    order: Option<&mut MaybeUninit<*const arest_order>>,
) -> arest_status {
    let known = |figure: Option<f64>| figure.unwrap_or(f64::NAN);
    ask(grid, order, "order", |grid| {
        // SAFETY: the host passes `count` queries, each as its struct says.
        let queries = unsafe { each_sized(queries, count, "queries")?.map(|query| query?.parse(grid)) };
        let order = grid.order_of(&queries.collect::<Result<Vec<_>>>()?)?;
        Ok(hand_over(|buffers| arest_order {
            litres: order.litres,
            litres_bought: order.litres_bought,
            cans: known(order.cans.map(|cans| cans as f64)),
            cost: known(order.cost),
            dry_mass: known(order.dry_mass),
            voc_mass: known(order.voc_mass),
            hours: known(order.hours),
            product_count: order.products.len(),
            products: buffers.structs(&order.products, |purchase, _| arest_purchase {
                product: purchase.product.0,
                litres: purchase.litres,
                litres_bought: purchase.litres_bought,
                cans: known(purchase.cans.map(|cans| cans as f64)),
                cost: known(purchase.cost),
                dry_mass: known(purchase.dry_mass),
                voc_mass: known(purchase.voc_mass),
            }),
        }))
    })
}
