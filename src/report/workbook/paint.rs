//! The sheets of products, systems and coats, which all litres and costs in the workbook are formulas on.
//!
//! A row finds another by its number and never by its place, so that every sheet can be sorted.

use super::sheet::{Book, Cell, FINE, HUNDREDTHS, PERCENT, TENTHS, THOUSANDTHS, Table, WHOLE};
use crate::error::Result;
use crate::estimate::Extent;
use crate::report::summary::{Coatings, Product, Work};

const SQUARE_METRE: Extent = Extent { area: 1.0, length: 0.0 };
const METRE: Extent = Extent { area: 0.0, length: 1.0 };

/// The litres of some paint, from the systems' litres for a square metre and for a metre.
pub(super) fn litres(work: &Work, litres: Option<f64>) -> Cell<'static> {
    let amounts = work.extents.iter().flat_map(|(id, extent)| [(id, extent.area, 'E'), (id, extent.length, 'F')]);
    let terms = amounts.filter(|&(_, amount, _)| amount > 0.0);
    let terms =
        terms.map(|(id, amount, column)| format!("{amount:e}*SUMIF(Systems!$A:$A,{id},Systems!${column}:${column})"));
    match Vec::from_iter(terms) {
        terms if terms.is_empty() => litres.into(),
        terms => litres.map(|litres| Cell::Formula(terms.join("+"), litres)).into(),
    }
}

pub(super) fn products<'a>(book: &mut Book, products: &'a [Product<'a>]) -> Result<()> {
    let input = |figure: Option<f64>| figure.map(Cell::Input);
    let formula = |text: &str, value: Option<f64>| value.map(|value| Cell::Formula(text.into(), value));
    let cost = |product: &Product| if product.data.can.is_some() { "I#*D#*E#" } else { "H#*E#" };
    let centre =
        |axis: usize| move |(_, product): &(u64, &Product)| product.centre_of_gravity.map(|centre| centre[axis]);
    Table::fixed((1..).zip(products))
        .column("No.", WHOLE, |&(number, _): &(u64, _)| number)
        .text("Product", |(_, product)| product.data.name.as_str())
        .column("Volume solids", PERCENT, |(_, product)| Cell::Input(product.data.solids))
        .column("Can, l", HUNDREDTHS, move |(_, product)| input(product.data.can))
        .column("Price of a litre", HUNDREDTHS, move |(_, product)| input(product.data.price))
        .column("Density, kg/l", HUNDREDTHS, move |(_, product)| input(product.data.density))
        .column("VOC, g/l", WHOLE, move |(_, product)| input(product.data.voc))
        .column("Litres", TENTHS, move |(_, product)| {
            formula("SUMIF(Coats!$D:$D,A#,Coats!$O:$O)", Some(product.order.litres))
        })
        .column("Cans", WHOLE, move |(_, product)| {
            formula("ROUNDUP(H#/D#*(1-1E-9),0)", product.order.cans.map(|cans| cans as f64))
        })
        .column("Cost", HUNDREDTHS, move |(_, product)| formula(cost(product), product.order.cost))
        .column("Dry mass, kg", TENTHS, move |(_, product)| {
            formula("SUMIF(Coats!$D:$D,A#,Coats!$N:$N)*(F#-G#/1000)", product.order.dry_mass)
        })
        .column("VOC, kg", TENTHS, move |(_, product)| formula("H#*G#/1000", product.order.voc_mass))
        .column("Centre x, m", THOUSANDTHS, centre(0))
        .column("Centre y, m", THOUSANDTHS, centre(1))
        .column("Centre z, m", THOUSANDTHS, centre(2))
        .write(book, "Products")
}

pub(super) fn systems<'a>(book: &mut Book, all: &'a Coatings<'a>) -> Result<()> {
    let has_coats = all.coatings.iter().any(|system| system.layers().next().is_some());
    let of_coats = move |column: char, value: f64| match has_coats {
        true => Cell::Formula(format!("SUMIF(Coats!$A:$A,A#,Coats!${column}:${column})"), value),
        false => value.into(),
    };
    Table::fixed(&all.coatings)
        .column("No.", WHOLE, |system| system.id)
        .text("System", |system| system.name)
        .column("Paint, m²", HUNDREDTHS, |system| system.paint_area)
        .column("Edges and joints, m", HUNDREDTHS, |system| system.lengths.map(|lengths| lengths.sum()))
        .column("Coats, l/m²", FINE, move |system| of_coats('K', system.system.litres_for(SQUARE_METRE)))
        .column("Stripes, l/m", FINE, move |system| of_coats('L', system.system.litres_for(METRE)))
        .column("Litres", TENTHS, |system| Cell::Formula("C#*E#+D#*F#".into(), system.litres))
        .column("Preparing, m²/h", TENTHS, |system| system.system.preparation_rate.map(Cell::Input))
        .column("Grinding, m/h", TENTHS, |system| system.system.grinding_rate.map(Cell::Input))
        .column("Hours", TENTHS, move |system| {
            let applying = if has_coats { "+SUMIF(Coats!$A:$A,A#,Coats!$Q:$Q)" } else { "" };
            system.hours.map(|hours| Cell::Formula(format!("IF(H#>0,C#/H#,0)+IF(I#>0,D#/I#,0){applying}"), hours))
        })
        .write(book, "Systems")?;
    coats(book, all)
}

fn coats<'a>(book: &mut Book, all: &'a Coatings<'a>) -> Result<()> {
    let layers =
        all.coatings.iter().flat_map(|system| system.layers().map(move |(number, coat)| (system, number, coat)));
    Table::fixed(layers)
        .column("System no.", WHOLE, |(system, ..)| system.id)
        .text("System", |(system, ..)| system.name)
        .text("Layer", |(_, number, coat)| format!("{} {number}", coat.kind()))
        .column("Product no.", WHOLE, |(.., coat)| coat.layer.coat.product.map(|number| number as u64 + 1))
        .text("Product", |(.., coat)| coat.product)
        .column("Volume solids", PERCENT, |(.., coat)| match coat.product {
            Some(_) => Cell::Formula("SUMIF(Products!$A:$A,D#,Products!$C:$C)".into(), coat.volume_solids),
            None => Cell::Input(coat.volume_solids),
        })
        .column("Dry film, µm", WHOLE, |(.., coat)| Cell::Input(coat.dry_film_um))
        .column("Dead volume, l/m²", THOUSANDTHS, |(.., coat)| coat.dead_volume.map(Cell::Input))
        .column("Width, mm", WHOLE, |(.., coat)| coat.width.map(|width| Cell::Input(width * 1000.0)))
        .column("Loss", PERCENT, |(.., coat)| Cell::Input(coat.loss))
        .column("l/m²", FINE, |(.., coat)| {
            coat.width
                .is_none()
                .then(|| Cell::Formula("(G#/1000+H#)/F#/(1-J#)".into(), coat.layer.litres(SQUARE_METRE)))
        })
        .column("l/m", FINE, |(.., coat)| {
            coat.width.map(|_| Cell::Formula("I#/1000*G#/1000/F#/(1-J#)".into(), coat.layer.litres(METRE)))
        })
        .column("m², or m of stripe", HUNDREDTHS, |(system, _, coat)| {
            let (column, amount) =
                if coat.width.is_some() { ('D', system.extent().length) } else { ('C', system.paint_area) };
            Cell::Formula(format!("SUMIF(Systems!$A:$A,A#,Systems!${column}:${column})"), amount)
        })
        .column("Deposited, l", TENTHS, |(system, _, coat)| {
            Cell::Formula("O#*(1-J#)".into(), coat.layer.deposited(system.extent()))
        })
        .column("Litres", TENTHS, |(.., coat)| Cell::Formula("M#*(K#+L#)".into(), coat.litres))
        .column("Rate, m² or m/h", TENTHS, |(.., coat)| coat.layer.coat.rate.map(Cell::Input))
        .column("Hours", TENTHS, |(.., coat)| coat.hours.map(|hours| Cell::Formula("M#/P#".into(), hours)))
        .write(book, "Coats")
}
