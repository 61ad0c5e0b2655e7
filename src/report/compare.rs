//! What changed between two revisions of a model, from their JSON reports.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::hash::Hash;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::work::{check_headroom, contain};

/// Of the comparison's JSON.
const FORMAT: u32 = 1;
/// Figures that differ by less than this share are the same. Moving a model changes them by less.
const SAME: f64 = 1e-6;

/// The keys that are compared. The first release has them all but `attributes` and those of a job.
#[derive(Deserialize)]
struct Report {
    #[serde(default)]
    title: String,
    method: String,
    tolerance: f64,
    #[serde(default)]
    skipped_parts: u64,
    objects: Vec<Object>,
    #[serde(default)]
    paint: Vec<Named>,
    #[serde(default)]
    products: Vec<Named>,
    #[serde(default)]
    coatings: Vec<Named>,
    #[serde(default)]
    zones: Vec<Named>,
    paint_area: f64,
    gross_area: f64,
    litres: Option<f64>,
    cost: Option<f64>,
    dry_mass: Option<f64>,
    hours: Option<f64>,
    lengths: Option<BTreeMap<String, f64>>,
}

#[derive(Deserialize)]
struct Object {
    name: String,
    role: String,
    paint_area: f64,
    gross_area: f64,
    litres: Option<f64>,
    #[serde(default)]
    attributes: Identity,
}

#[derive(Default, Deserialize)]
struct Identity {
    #[serde(default)]
    guid: String,
}

#[derive(Deserialize)]
struct Named {
    name: String,
    paint_area: Option<f64>,
    litres: Option<f64>,
    cans: Option<f64>,
    cost: Option<f64>,
}

#[derive(Serialize)]
pub(super) struct Comparison<'a> {
    pub format: u32,
    pub old_title: &'a str,
    pub new_title: &'a str,
    pub totals: BTreeMap<&'a str, Change>,
    pub paint: Vec<Row<'a>>,
    pub products: Vec<Row<'a>>,
    pub coatings: Vec<Row<'a>>,
    pub zones: Vec<Row<'a>>,
    pub notes: Vec<String>,
    pub unchanged: usize,
    pub added: Vec<Row<'a>>,
    pub removed: Vec<Row<'a>>,
    pub changed: Vec<Row<'a>>,
}

/// A figure in both reports. There is no change where one of them has the thing but not the figure.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Change {
    pub old: Option<f64>,
    pub new: Option<f64>,
    pub change: Option<f64>,
}

#[derive(Serialize)]
pub(super) struct Row<'a> {
    pub name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub old_name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guid: Option<&'a str>,
    #[serde(flatten)]
    pub figures: BTreeMap<&'a str, Change>,
}

/// The old and the new revision of something, of which one may be missing.
type Pair<'a, T> = [Option<&'a T>; 2];
/// A key, and how its figure is read.
type Figure<T> = (&'static str, fn(&T) -> Option<f64>);

/// Compares two JSON reports of any release, and gives as JSON the objects that were added, removed and changed, and
/// the change in area and paint.
///
/// Objects are matched by GUID, and else by name. The reports are UTF-8, or UTF-16 with a byte-order mark.
pub fn compare_reports(old: &[u8], new: &[u8]) -> Result<String> {
    with_comparison(old, new, |all| {
        serde_json::to_string_pretty(all).map(|json| json + "\n").map_err(|error| Error::Internal(error.to_string()))
    })
}

pub(super) fn with_comparison<T>(old: &[u8], new: &[u8], show: impl FnOnce(&Comparison) -> Result<T>) -> Result<T> {
    check_headroom(3 * (old.len() + new.len()), "comparing the reports")?;
    contain(|| show(&Comparison::of(&Report::read(old, "old")?, &Report::read(new, "new")?)))
}

impl Report {
    fn read(bytes: &[u8], which: &str) -> Result<Self> {
        let refusal = |why: String| {
            Error::Format(format!("the {which} report is not one of arest's in JSON: {why}; write it anew with --json"))
        };
        match encoding_rs::UTF_8.decode(bytes) {
            (_, _, true) => Err(refusal("it is not in UTF-8".into())),
            (text, ..) => serde_json::from_str(&text).map_err(|error| refusal(error.to_string())),
        }
    }

    fn length(&self, kind: &str) -> Option<f64> {
        self.lengths.as_ref()?.get(kind).copied()
    }
}

impl Object {
    fn guid(&self) -> Option<&str> {
        Some(self.attributes.guid.as_str()).filter(|guid| !guid.is_empty())
    }
}

impl<'a> Comparison<'a> {
    fn of(old: &'a Report, new: &'a Report) -> Self {
        let totals: [Figure<Report>; 9] = [
            ("paint_area", |all| Some(all.paint_area)),
            ("gross_area", |all| Some(all.gross_area)),
            ("litres", |all| all.litres),
            ("cost", |all| all.cost),
            ("dry_mass", |all| all.dry_mass),
            ("hours", |all| all.hours),
            ("edge", |all| all.length("edge")),
            ("fillet", |all| all.length("fillet")),
            ("butt", |all| all.length("butt")),
        ];
        let mut all = Self {
            format: FORMAT,
            old_title: &old.title,
            new_title: &new.title,
            totals: changes([Some(old), Some(new)], &totals),
            paint: named(&old.paint, &new.paint),
            products: named(&old.products, &new.products),
            coatings: named(&old.coatings, &new.coatings),
            zones: named(&old.zones, &new.zones),
            notes: notes(old, new),
            unchanged: 0,
            added: Vec::new(),
            removed: Vec::new(),
            changed: Vec::new(),
        };
        matched(&old.objects, &new.objects).into_iter().for_each(|pair| all.add(pair));
        let size = |row: &Row| row.figures["paint_area"].change.unwrap_or(0.0).abs();
        for rows in [&mut all.added, &mut all.removed, &mut all.changed] {
            rows.sort_by(|a, b| size(b).total_cmp(&size(a)));
        }
        all
    }

    fn add(&mut self, pair @ [old, new]: Pair<'a, Object>) {
        let figures: [Figure<Object>; 3] = [
            ("paint_area", |own| Some(own.paint_area)),
            ("gross_area", |own| Some(own.gross_area)),
            ("litres", |own| own.litres),
        ];
        let Some(latest) = new.or(old) else { return };
        let old_name = old.map(|old| old.name.as_str()).filter(|&name| name != latest.name);
        let row = Row { name: &latest.name, old_name, guid: latest.guid(), figures: changes(pair, &figures) };
        match (old, new) {
            (None, _) => self.added.push(row),
            (_, None) => self.removed.push(row),
            (Some(old), Some(new))
                if old.role == new.role && old_name.is_none() && row.figures.values().all(Change::is_none) =>
            {
                self.unchanged += 1;
            }
            _ => self.changed.push(row),
        }
    }
}

impl Change {
    fn is_none(&self) -> bool {
        self.old.zip(self.new).is_none_or(|(old, new)| is_same(old, new))
    }
}

fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME * a.abs().max(b.abs()).max(SAME)
}

fn changes<T>(pair: Pair<T>, figures: &[Figure<T>]) -> BTreeMap<&'static str, Change> {
    let change = |&(key, figure): &Figure<T>| {
        let [old, new] = pair.map(|side| side.and_then(figure));
        let [from, to] = pair.map(|side| side.map_or(Some(0.0), figure));
        old.or(new).map(|_| (key, Change { old, new, change: from.zip(to).map(|(from, to)| to - from) }))
    };
    figures.iter().filter_map(change).collect()
}

/// Every row of a table that either report has, matched by name.
fn named<'a>(old: &'a [Named], new: &'a [Named]) -> Vec<Row<'a>> {
    let figures: [Figure<Named>; 4] = [
        ("paint_area", |row| row.paint_area),
        ("litres", |row| row.litres),
        ("cans", |row| row.cans),
        ("cost", |row| row.cost),
    ];
    let mut matching = Matching::new(old, new);
    matching.pair_by(|row| Some(row.name.as_str()), |_, _| true);
    let row = |pair @ [old, new]: Pair<'a, Named>| {
        Some(Row { name: &new.or(old)?.name, old_name: None, guid: None, figures: changes(pair, &figures) })
    };
    matching.finish().into_iter().filter_map(row).collect()
}

/// Of several objects with one GUID or name, those that are the same in area are paired first.
fn matched<'a>(old: &'a [Object], new: &'a [Object]) -> Vec<Pair<'a, Object>> {
    let rounded = |area: f64| format!("{area:.5e}");
    let mut matching = Matching::new(old, new);
    let pair_by = |matching: &mut Matching<'a, Object>,
                   key: fn(&'a Object) -> Option<&'a str>,
                   may: &dyn Fn(&Object, &Object) -> bool| {
        matching.pair_by(|own| Some((key(own)?, rounded(own.gross_area), rounded(own.paint_area))), may);
        matching.pair_by(|own| Some((key(own)?, rounded(own.gross_area))), may);
        matching.pair_by(key, may);
    };
    pair_by(&mut matching, Object::guid, &|_, _| true);
    // Some programs give new GUIDs at each export. Otherwise two that differ are two parts, whatever their names.
    let guids_last = !matching.pairs.is_empty();
    pair_by(&mut matching, |own| Some(&own.name), &|old, new| {
        !guids_last || old.guid().is_none() || new.guid().is_none()
    });
    matching.finish()
}

/// Two lists, from which pairs are taken.
struct Matching<'a, T> {
    old: Vec<Option<&'a T>>,
    new: Vec<Option<&'a T>>,
    pairs: Vec<Pair<'a, T>>,
}

impl<'a, T> Matching<'a, T> {
    fn new(old: &'a [T], new: &'a [T]) -> Self {
        Self { old: old.iter().map(Some).collect(), new: new.iter().map(Some).collect(), pairs: Vec::new() }
    }

    /// Pairs each new item with the first old one that has its key, if the two `may` be paired.
    fn pair_by<K: Hash + Eq>(&mut self, key: impl Fn(&'a T) -> Option<K>, may: impl Fn(&T, &T) -> bool) {
        let mut waiting = HashMap::<K, VecDeque<&mut Option<&'a T>>>::new();
        for old in &mut self.old {
            old.and_then(&key)
                .into_iter()
                .zip([old])
                .for_each(|(key, old)| waiting.entry(key).or_default().push_back(old));
        }
        for new in &mut self.new {
            let Some((item, queue)) = new.and_then(|item| Some((item, waiting.get_mut(&key(item)?)?))) else {
                continue;
            };
            if let Some(old) = queue.pop_front_if(|old| old.is_some_and(|old| may(old, item))) {
                self.pairs.push([old.take(), new.take()]);
            }
        }
    }

    fn finish(mut self) -> Vec<Pair<'a, T>> {
        self.pairs.extend(self.new.into_iter().flatten().map(|new| [None, Some(new)]));
        self.pairs.extend(self.old.into_iter().flatten().map(|old| [Some(old), None]));
        self.pairs
    }
}

/// What besides the model may have changed the figures.
fn notes(old: &Report, new: &Report) -> Vec<String> {
    let methods = (old.method != new.method).then(|| format!("the methods differ: {} and {}", old.method, new.method));
    let [before, after] = [old, new].map(|report| (report.tolerance * 1e9).round() / 1e6);
    let tolerances = (before != after).then(|| format!("the tolerances differ: {before} mm and {after} mm"));
    let skipped = [("old", old), ("new", new)].into_iter().filter(|(_, report)| report.skipped_parts > 0).map(
        |(which, report)| format!("the {which} report lacks parts that could not be built: {}", report.skipped_parts),
    );
    methods.into_iter().chain(tolerances).chain(skipped).collect()
}
