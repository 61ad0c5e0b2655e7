//! The painted surface as a graph whose links know where they lie, so that any slab of it can be taken by itself.
//!
//! A wall keeps only its regions. Here the bodies that a slab's side may pass through are walked again, and each of their
//! cells is a node. Slivers are left out of all links.

use glam::DVec3;

use super::atlas::Atlas;
use super::cells::Cells;
use super::contacts::Contacts;
use super::creases::Sharpness;
use super::sums::Sums;
use super::walk::{Lead, Notes, Setting};
use super::wall::{Wall, placed};
use crate::error::Result;
use crate::geometry::Mapped;
use crate::margins::LINK_OF_RADIUS;
use crate::scene::{Instance, World};
use crate::work::Task;

/// About what the nodes and links of one facet take.
const BYTES_PER_FACET: usize = 1200;

#[derive(Debug)]
pub(crate) enum Node {
    /// Its corners in the model's coordinates.
    Cell(Vec<DVec3>),
    Region(Box<Sums>),
}

#[derive(Debug, Default)]
pub(crate) struct Network {
    pub nodes: Vec<Node>,
    /// Two nodes that touch the same air, and the stretch along which they meet. Two regions have none.
    pub links: Vec<([usize; 2], Option<[DVec3; 2]>)>,
}

/// One body's share of a network.
#[derive(Default)]
struct Share {
    nodes: Vec<Node>,
    /// For each node.
    slivers: Vec<bool>,
    /// Tells a point's cell, if the nodes are cells.
    atlas: Option<Atlas>,
    seams: Vec<([usize; 2], [DVec3; 2])>,
    leads: Vec<(Lead, [DVec3; 2])>,
}

impl Network {
    /// `links` are those of one wall: its own region, and the slot and the region of the other.
    pub(super) fn new<'a>(
        wall: impl Fn(usize) -> Option<&'a Wall> + Sync,
        links: impl Fn(usize) -> Vec<(u32, u32, u32)>,
        chosen: impl Fn(&Instance) -> bool + Sync,
        sharpness: Sharpness,
        world: &World,
        task: &Task,
    ) -> Result<Self> {
        let bodies = &world.bodies;
        let size = |instance: &Instance| if chosen(instance) { instance.body().facets.len() } else { 1 };
        let bytes = bodies.instances().map(size).sum::<usize>() * BYTES_PER_FACET;
        let _network = task.claim(bytes as f64, "finding the ends", "give their positions")?;
        let setting = Setting { bodies, sharpness, is_made: &|_| true };
        let shares = task.map_with(bodies.slots(), Default::default, |workspace, slot| {
            Ok(match bodies.get(slot).zip(wall(slot)) {
                Some((instance, wall)) if chosen(instance) => {
                    Share::of_cells(instance, wall, setting, workspace, task)?
                }
                Some((_, wall)) => Share {
                    nodes: wall.regions.iter().map(|region| Node::Region(region.sums.into())).collect(),
                    slivers: wall.regions.iter().map(|region| region.is_sliver).collect(),
                    ..Share::default()
                },
                None => Share::default(),
            })
        })?;
        let mut firsts = vec![0];
        shares.iter().for_each(|share| firsts.push(firsts[firsts.len() - 1] + share.nodes.len()));
        let node = |slot: usize, number: usize| (!shares[slot].slivers[number]).then(|| firsts[slot] + number);
        let mut network = Self::default();
        for (slot, share) in shares.iter().enumerate() {
            task.check()?;
            let mut link = |own: usize, (other, number): (usize, usize), ends| {
                network.links.extend(node(slot, own).zip(node(other, number)).map(|(a, b)| ([a, b], ends)));
            };
            share.seams.iter().for_each(|&([own, other], ends)| link(own, (slot, other), Some(ends)));
            for &(Lead { region, to, point, radius, .. }, ends) in &share.leads {
                let (other, body) = (to.slot as usize, to.instance(world).body());
                let atlas = shares[other].atlas.as_ref().or(wall(other).map(|wall| &wall.atlas));
                let slack = 0.5 * radius + body.bounds.size().max_element() * f64::from(f32::EPSILON);
                let met = atlas.and_then(|atlas| atlas.region_at(body, to.facet as usize, point));
                if let Some((number, _)) = met.filter(|&(_, outside)| outside <= slack) {
                    link(region as usize, (other, number as usize), Some(ends));
                }
            }
            for (own, other, number) in links(slot) {
                if share.atlas.is_none() && shares[other as usize].atlas.is_none() {
                    link(own as usize, (other as usize, number as usize), None);
                }
            }
        }
        network.nodes = shares.into_iter().flat_map(|share| share.nodes).collect();
        Ok(network)
    }
}

impl Share {
    fn of_cells<'a>(
        instance: &'a Instance,
        wall: &Wall,
        setting: Setting<'a>,
        (cells, notes): &mut (Cells<'a>, Notes),
        task: &Task,
    ) -> Result<Self> {
        let (body, contacts) = (instance.body(), Contacts::of(instance, setting.bodies, 0.0, task)?);
        cells.cut(&contacts, |facet| wall.atlas.known(facet), task)?;
        notes.take(&contacts, cells, setting, task)?;
        notes.regions.finish(cells, body);
        let (regions, count, mut corners) = (&notes.regions, cells.list.len(), Vec::new());
        let in_model = |ends: [DVec3; 2]| ends.map(|end| end.mapped(instance.to_world()));
        let is_sure = |&&(lead, ends): &&(Lead, [DVec3; 2])| {
            lead.length >= LINK_OF_RADIUS * lead.radius && regions.is_wide_at(lead.region as usize, ends, cells, body)
        };
        let seams = regions.seams(cells, body).filter(|&(.., is_passable)| is_passable);
        Ok(Self {
            nodes: (0..count)
                .map(|cell| Node::Cell(placed(cells, cell, instance, &mut corners).corners.into()))
                .collect(),
            slivers: regions.of_cell.iter().map(|&region| regions.slivers[region as usize]).collect(),
            atlas: Some(Atlas::new(cells, &Vec::from_iter(0..count as u32), body, task)?),
            seams: seams.map(|(pair, ends, _)| (pair, in_model(ends))).collect(),
            leads: notes.leads.iter().filter(is_sure).map(|&(lead, ends)| (lead, in_model(ends))).collect(),
        })
    }
}
