//! Which coating a piece of paint gets.

use std::collections::BTreeMap;

use super::rules::{Cover, Rules};
use super::table::Key;
use crate::air::{Reach, Space, SpaceId};
use crate::scene::{CoatingId, ObjectId};

/// Paint that is selected by the air in front of it. Like an object or a zone, it can be given a coating.
///
/// Where several coatings could apply, and no rule does, the first of these does:
///
/// 1. that of [`Bores`](Self::Bores), and then that of what is [`OutOfReach`](Self::OutOfReach);
/// 2. that of [`EnclosedBelow`](Self::EnclosedBelow), unless the space has one of its own;
/// 3. the face's and then the object's, so that a galvanised ladder stays so in a coated tank;
/// 4. that of the [`Space`](Self::Space);
/// 5. that of the coated zone that was added last;
/// 6. that of the [`Outside`](Self::Outside).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// The space around this point, whatever its id is after an edit.
    Space([f64; 3]),
    /// The air around the model.
    Outside,
    /// Every enclosed space of less than this volume, such as the insides of hollow sections. Of several, the least
    /// volume that holds a space wins.
    EnclosedBelow(f64),
    /// What is out of reach at the clearance that is set.
    OutOfReach,
    /// The walls of bores, such as the insides of pipes and hollow sections.
    Bores,
}

/// The coatings that a space brings, by their rank in [`Place`].
#[derive(Clone, Copy, Debug, Default)]
struct OfSpace {
    hollow: Option<CoatingId>,
    own: Option<CoatingId>,
    outside: Option<CoatingId>,
}

/// All that has been given a coating.
#[derive(Debug)]
pub(crate) struct Coatings<'a> {
    /// Of objects and of zones.
    by_id: &'a BTreeMap<ObjectId, CoatingId>,
    pub by_face: Option<&'a BTreeMap<(ObjectId, u32), CoatingId>>,
    /// In the order of the spaces' ids.
    by_space: Vec<OfSpace>,
    out_of_reach: Option<CoatingId>,
    bores: Option<CoatingId>,
    /// These win over all the others.
    pub rules: Rules<'a>,
}

impl<'a> Coatings<'a> {
    /// Those of objects and zones alone.
    pub fn new(by_id: &'a BTreeMap<ObjectId, CoatingId>) -> Self {
        Self { by_id, by_face: None, by_space: Vec::new(), out_of_reach: None, bores: None, rules: Rules::default() }
    }

    /// With those of places. Each comes with the space that its point is in, if it has a point.
    pub fn with_places(mut self, places: &[(Place, Option<SpaceId>, CoatingId)], spaces: &[Space]) -> Self {
        let of_space = |space: &Space| {
            let last = |test: &dyn Fn(Place, Option<SpaceId>) -> bool| {
                places.iter().rev().find(|&&(place, at, _)| test(place, at)).map(|&(.., coating)| coating)
            };
            let limits = places.iter().filter_map(|&(place, _, coating)| match place {
                Place::EnclosedBelow(limit) if space.volume.is_some_and(|volume| volume < limit) => {
                    Some((limit, coating))
                }
                _ => None,
            });
            let own = last(&|_, at| at == Some(space.id));
            OfSpace {
                hollow: limits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, coating)| coating).filter(|_| own.is_none()),
                own,
                outside: last(&|place, _| place == Place::Outside && space.id == SpaceId::OUTSIDE),
            }
        };
        self.by_space = spaces.iter().map(of_space).collect();
        let of = |wanted| places.iter().find(|(place, ..)| *place == wanted).map(|&(.., coating)| coating);
        (self.out_of_reach, self.bores) = (of(Place::OutOfReach), of(Place::Bores));
        self
    }

    pub(super) fn covers(&self, zone: ObjectId) -> bool {
        self.by_id.contains_key(&zone)
    }

    /// The key with the coating that its paint gets.
    pub(super) fn apply(&self, key: Key) -> Key {
        let space = key.space.and_then(|id| self.by_space.get(id.0 as usize - 1)).copied().unwrap_or_default();
        let of = |id: ObjectId| self.by_id.get(&id).copied();
        let out_of_reach = self.out_of_reach.filter(|_| key.reach == Some(Reach::Beyond));
        let given = self.bores.filter(|_| key.bore == Some(true)).or(out_of_reach).or(space.hollow);
        let given = given.or_else(|| self.by_face?.get(&(key.object, key.face)).copied());
        let given = given.or_else(|| of(key.object)).or(space.own).or_else(|| key.coated_zone.and_then(of));
        let given = given.or(space.outside);
        // What was given belongs to the first stage, and shows through a later one that does not cover it.
        let rule = key.rule.and_then(|number| self.rules.numbered(number));
        let rule = rule.filter(|rule| rule.stage == 0 || rule.cover == Cover::Full || given.is_none());
        Key { coating: rule.map(|rule| rule.coating).or(given), rule: rule.map(|rule| rule.number), ..key }
    }
}
