//! Which cells a reader may change, and the formulas that follow them.
//!
//! A rule's area goes to its system, a system's to its coats, and the coats' litres to the products. Every other row
//! has its litres from its own area and lengths, by the systems' and the layers' litres for a square metre or a metre.

use super::layout::{Layout, Sheet};
use crate::report::tables::Column::{self, *};
use crate::report::tables::sections::{COATS, PRODUCTS, RULE_PRODUCTS, RULES, STAGE_PRODUCTS, STAGES, SYSTEMS};
use crate::report::tables::{Cell, Line, Row, Section, Term};

/// Whether a column is there only for formulas, and so is hidden.
pub(super) fn is_helper(section: &Section, column: Column) -> bool {
    match column {
        Id => section.title == COATS.title,
        Centre => section == PRODUCTS,
        WithinId | StageId | SystemId | LayerId | ProductId | Deposited => true,
        _ => false,
    }
}

/// One row of a sheet.
pub(super) struct At<'s, 'r, 'a> {
    pub layout: &'s Layout<'r, 'a>,
    pub sheet: &'s Sheet<'r, 'a>,
    pub line: Line<'r, 'a>,
    /// As a formula counts it.
    pub number: u32,
}

impl At<'_, '_, '_> {
    /// Whether the order follows a cell, which is then blue if it holds no formula itself.
    pub fn is_input(&self, column: Column) -> bool {
        match column {
            Paint => self.sheet.listing.section == RULES,
            // A system's lengths do not follow a share.
            Part => {
                self.stripes().next().is_none() && self.system().is_some_and(|own| own.cell(GrindingRate).is_none())
            }
            Given | Solids | Can | Price | Density | Voc | Film | CoatSolids | Loss | DeadVolume | StripeWidth
            | Rate | PreparationRate | GrindingRate => true,
            _ => false,
        }
    }

    /// `None` for a cell that is a plain figure.
    pub fn formula(&self, column: Column) -> Option<String> {
        let (section, own) = (self.sheet.listing.section, |column| self.own(column));
        let is_named_stage = |row| self.line.cell(row).is_some_and(|id| matches!(id, Cell::Number(id) if *id > 0.0));
        match column {
            _ if section == PRODUCTS => self.of_product(column),
            _ if section == SYSTEMS => self.of_system(column),
            _ if section.title == COATS.title => self.of_layer(column),
            Coated => Some(format!("{}*{}", own(Paint)?, own(Part)?)),
            Paint | Litres | Hours if section == STAGES && is_named_stage(Id) => {
                self.lookup(RULES, (StageId, Id), column)
            }
            Litres if section == STAGE_PRODUCTS && is_named_stage(WithinId) => {
                let range = |column| self.layout.range(RULE_PRODUCTS, column, 0);
                let (stage, product) = ((range(StageId)?, own(WithinId)?), (range(ProductId)?, own(ProductId)?));
                Some(format!("SUMIFS({},{},{},{},{})", range(Litres)?, stage.0, stage.1, product.0, product.1))
            }
            Litres => self.by_mix(),
            Hours if section == RULES => self.hours_of_rule(),
            _ => None,
        }
    }

    fn of_product(&self, column: Column) -> Option<String> {
        let own = |column| self.own(column);
        Some(match column {
            Litres => self.lookup(COATS, (ProductId, Id), Litres)?,
            Cans => format!("ROUNDUP({}/{}*(1-1E-9),0)", own(Litres)?, own(Can)?),
            Bought => own(Cans).zip(own(Can)).map(|(cans, can)| format!("{cans}*{can}")).or_else(|| own(Litres))?,
            Cost => format!("{}*{}", own(Bought)?, own(Price)?),
            DryMass => {
                format!("{}*({}-{}/1000)", self.lookup(COATS, (ProductId, Id), Deposited)?, own(Density)?, own(Voc)?)
            }
            VocMass => format!("{}*{}/1000", own(Litres)?, own(Voc)?),
            _ => return None,
        })
    }

    fn of_system(&self, column: Column) -> Option<String> {
        let (own, of_layers) = (|column| self.own(column), |column| self.lookup(COATS, (WithinId, Id), column));
        let hours = |amount: Option<String>, rate| Some(format!("{}/{}", amount?, own(rate)?));
        match column {
            Paint => sum([own(Given), self.lookup(RULES, (SystemId, Id), Coated)]),
            Litres => of_layers(Litres),
            Usage => {
                let range = |column| self.layout.range(COATS, column, 0);
                Some(format!("SUMIFS({},{},{},{},\"Coat*\")", range(Usage)?, range(WithinId)?, own(Id)?, range(Name)?))
            }
            Hours => sum([hours(own(Paint), PreparationRate), hours(self.lengths(), GrindingRate), of_layers(Hours)]),
            _ => None,
        }
    }

    fn of_layer(&self, column: Column) -> Option<String> {
        let own = |column| self.own(column);
        let amount = || own(Striped).or_else(|| own(Paint));
        Some(match column {
            CoatSolids if self.layout.line(PRODUCTS, self.line.row.number(ProductId)?).is_some() => {
                self.lookup(PRODUCTS, (Id, ProductId), Solids)?
            }
            Paint => self.lookup(SYSTEMS, (Id, WithinId), Paint)?,
            Usage => {
                let dry = sum([Some(format!("{}/1000", own(Film)?)), own(DeadVolume)])?;
                let width = own(StripeWidth).map_or(String::new(), |width| format!("{width}/1000*"));
                format!("{width}({dry})/{}/(1-{})", own(CoatSolids)?, own(Loss)?)
            }
            Litres => format!("{}*{}", amount()?, own(Usage)?),
            Deposited => format!("{}*(1-{})", own(Litres)?, own(Loss)?),
            Hours => format!("{}/{}", amount()?, own(Rate)?),
            _ => return None,
        })
    }

    /// Each step of the work that has a rate takes the rule's area or lengths.
    fn hours_of_rule(&self) -> Option<String> {
        let (system, area) = (self.system()?, self.own(Coated));
        let of_system = |amount: Option<String>, rate| {
            system.cell(rate)?;
            Some(format!("{}/{}", amount?, self.lookup(SYSTEMS, (Id, SystemId), rate)?))
        };
        let ground = self.lengths().zip(self.own(Part)).map(|(lengths, share)| format!("{lengths}*{share}"));
        let length: f64 = [Edge, Fillet, Butt].into_iter().filter_map(|column| self.line.row.number(column)).sum();
        let of_layer = |layer: &Row| {
            let number = layer.number(Rate).and(layer.number(LayerId))?;
            let amount = match self.stripes().find(|&(own, _)| own as f64 == number) {
                Some((_, metres)) => format!("{}*{}", self.lengths()?, metres / length),
                None => layer.get(Paint).and(area.clone())?,
            };
            Some(format!("{amount}/{}", self.layout.lookup(COATS, (LayerId, &number.to_string()), Rate)?))
        };
        let layers = system.row.tables.iter().flat_map(|table| &table.rows).map(of_layer);
        sum([of_system(area.clone(), PreparationRate), of_system(ground, GrindingRate)].into_iter().chain(layers))
    }

    /// The row of a rule's system.
    fn system(&self) -> Option<Line<'_, '_>> {
        self.layout.line(SYSTEMS, self.line.row.number(SystemId)?)
    }

    /// The row's stripe coats, each by its layer's number and with its metres.
    fn stripes(&self) -> impl Iterator<Item = (u64, f64)> {
        let terms = if let Some(Cell::Mix(terms)) = self.line.row.get(Mix) { &terms[..] } else { &[] };
        terms
            .iter()
            .filter_map(|term| if let Term::Stripe(layer, metres) = *term { Some((layer, metres)) } else { None })
    }

    /// Each term is the share of the row's area or lengths that a system or a layer has, times its usage.
    fn by_mix(&self) -> Option<String> {
        let Cell::Mix(terms) = self.line.row.get(Mix)? else { return None };
        let (row, parent) = (self.line.within.unwrap_or(self.line.row), self.sheet.listing.parent);
        let figure =
            |column| parent.map_or_else(|| self.own(column), |parent| self.lookup(parent, (Id, WithinId), column));
        let share = |amount: f64, columns: &[Column]| {
            let whole: f64 = columns.iter().filter_map(|&column| row.number(column)).sum();
            let cells = sum(columns.iter().map(|&column| figure(column))).filter(|_| whole > 0.0)?;
            let cells = if columns.len() > 1 { format!("({cells})") } else { cells };
            Some(if (amount / whole - 1.0).abs() < 1e-12 { cells } else { format!("{cells}*{}", amount / whole) })
        };
        let area = |amount| [Coated, Paint, Gross].into_iter().find_map(|column| share(amount, &[column]));
        let usage = |section, key, number: u64| self.layout.lookup(section, (key, &number.to_string()), Usage);
        let term = |term: &Term| match *term {
            Term::System(id, amount) => Some((area(amount)?, usage(SYSTEMS, Id, id)?)),
            Term::Coat(layer, amount) => Some((area(amount)?, usage(COATS, LayerId, layer)?)),
            Term::Stripe(layer, amount) => Some((share(amount, &[Edge, Fillet, Butt])?, usage(COATS, LayerId, layer)?)),
        };
        let terms = terms.iter().map(|own| term(own).map(|(amount, usage)| format!("{amount}*{usage}")));
        sum(terms.collect::<Option<Vec<_>>>()?.into_iter().map(Some))
    }

    /// The name of one of the row's cells, if it is filled.
    fn own(&self, column: Column) -> Option<String> {
        self.line.cell(column).and(self.sheet.letter(column, 0)).map(|letter| format!("{letter}{}", self.number))
    }

    fn lengths(&self) -> Option<String> {
        sum([Edge, Fillet, Butt].map(|column| self.own(column))).map(|cells| format!("({cells})"))
    }

    /// The sum of another table's column, over the rows whose `key` is what this row has under `value`.
    fn lookup(&self, section: &Section, (key, value): (Column, Column), column: Column) -> Option<String> {
        self.layout.lookup(section, (key, &self.own(value)?), column)
    }
}

/// The formula of one of the summary's totals.
pub(super) fn of_total(layout: &Layout, column: Column, axis: usize) -> Option<String> {
    let range = |section, column| layout.range(section, column, 0);
    match column {
        Litres | Hours => Some(format!("SUM({})", range(SYSTEMS, column)?)),
        Bought => {
            let (bought, used) = (range(PRODUCTS, Bought)?, range(PRODUCTS, Litres)?);
            Some(format!("SUM({})+SUM({bought})-SUM({used})", range(SYSTEMS, Litres)?))
        }
        Cans | Cost | DryMass | VocMass => Some(format!("SUM({})", range(PRODUCTS, column)?)),
        Centre => {
            let mass = range(PRODUCTS, DryMass)?;
            Some(format!("SUMPRODUCT({mass},{})/SUM({mass})", layout.range(PRODUCTS, Centre, axis)?))
        }
        _ => None,
    }
}

/// Of the terms that there are.
fn sum(terms: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    terms.into_iter().flatten().reduce(|sum, term| format!("{sum}+{term}"))
}
