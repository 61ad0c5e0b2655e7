//! The tables of an estimate: products, rules, groups and joints.

use std::io;

use super::Page;
use super::table::Table;
use super::text::grouped;
use crate::report::summary::Estimate;
use crate::takeoff::LineLengths;

/// The pairs that a page lists.
const JOINTS: usize = 10_000;

impl Page<'_> {
    pub(super) fn estimate(&mut self) -> io::Result<()> {
        self.summary.estimate.iter().try_for_each(|estimate| self.order(estimate))?;
        self.lengths()?;
        self.groups()
    }

    fn order(&mut self, estimate: &Estimate) -> io::Result<()> {
        let cost = estimate.cost.map(|cost| format!("They cost <b>{}</b> in all. ", grouped(cost, 2)));
        let mass = estimate.dry_mass.zip(estimate.centre_of_gravity).map(|(mass, [x, y, z])| {
            let [x, y, z] = [x, y, z].map(|at| (at * 1e3).round() / 1e3 + 0.0);
            format!("The dry paint weighs <b>{} kg</b>, with its centre at {x:.3}, {y:.3}, {z:.3} m.", grouped(mass, 1))
        });
        Table::of(&estimate.products)
            .text("Product", |product| product.data.name.as_str())
            .numbers("Litres", 1, |product| product.order.litres)
            .numbers("Can, litres", 1, |product| product.data.can)
            .numbers("Cans", 0, |product| product.order.cans.map(|cans| cans as f64))
            .numbers("Cost", 2, |product| product.order.cost)
            .numbers("Dry mass kg", 1, |product| product.order.dry_mass)
            .numbers("VOC kg", 1, |product| product.order.voc_mass)
            .write(self.out, "Products to order", &String::from_iter(cost.into_iter().chain(mass)))?;
        let table = Table::of(estimate.paint.iter().enumerate())
            .link(|(number, _)| format!("rule={number}"))
            .text("Rule", |(_, rule)| rule.name)
            .text("System", |(_, rule)| rule.system)
            .numbers("Paint m²", self.decimals, |(_, rule)| rule.paint_area);
        with_lengths(table, |(_, rule)| rule.work.lengths)
            .numbers("Litres", 1, |(_, rule)| rule.litres)
            .numbers("Hours", 1, |(_, rule)| rule.hours)
            .write(self.out, "Paint rules", "Where rules overlap, the later one has the paint.")
    }

    fn lengths(&mut self) -> io::Result<()> {
        let angle = self.summary.crease_angle.unwrap_or_default();
        let note = format!(
            "On the painted surface. A crease turns by more than {angle}°, and a mitre is both an edge and a butt."
        );
        with_lengths(Table::of(self.summary.lengths), |lengths| Some(*lengths)).write(
            self.out,
            "Edges and joints",
            &note,
        )?;
        let mut joints = Vec::from_iter(self.summary.joints.iter().flatten());
        joints.sort_by(|a, b| (b.fillet + b.butt).total_cmp(&(a.fillet + a.butt)));
        let left_out = joints.split_off(joints.len().min(JOINTS)).len();
        let note = match left_out {
            0 => "The longest come first.".into(),
            _ => format!("The longest {JOINTS}. The workbook, the CSV and the JSON have the other {left_out} too."),
        };
        Table::of(joints)
            .link(|joint| format!("object={},{}", joint.ids[0], joint.ids[1]))
            .text("Object", |joint| super::named(joint.names[0], "Object", joint.ids[0]))
            .text("Other object", |joint| super::named(joint.names[1], "Object", joint.ids[1]))
            .numbers("Fillet m", 3, |joint| joint.fillet)
            .numbers("Butt m", 3, |joint| joint.butt)
            .write(self.out, "Joints by pair", &note)
    }

    fn groups(&mut self) -> io::Result<()> {
        let table = Table::of(self.summary.groups.iter().flatten())
            .text("By", |group| group.by)
            .text("Group", |group| group.shown_name().to_owned())
            .numbers("Objects", 0, |group| group.objects as f64)
            .numbers("Paint m²", self.decimals, |group| group.paint_area);
        with_lengths(table, |group| group.work.lengths)
            .numbers("Litres", 1, |group| group.litres)
            .numbers("Volume m³", self.decimals + 2, |group| group.volume)
            .numbers("Area over volume, 1/m", 1, |group| group.area_over_volume)
            .write(self.out, "Groups", "An assembly's figures hold those of the assemblies within it.")
    }
}

fn with_lengths<'a, T: 'a>(table: Table<'a, T>, of: fn(&T) -> Option<LineLengths>) -> Table<'a, T> {
    table
        .numbers("Edge m", 2, move |row| of(row).map(|lengths| lengths.edge))
        .numbers("Fillet m", 2, move |row| of(row).map(|lengths| lengths.fillet))
        .numbers("Butt m", 2, move |row| of(row).map(|lengths| lengths.butt))
}
