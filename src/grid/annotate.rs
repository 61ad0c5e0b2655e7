//! Writing results into a copy of an IFC file.

use std::collections::BTreeMap;
use std::path::Path;

use super::Grid;
use super::sources::{IfcSource, Source};
use crate::error::{Error, Result};
use crate::io::{Property, annotated, write_atomically};
use crate::scene::{Method, ObjectId, Role};
use crate::takeoff::Query;

/// The name of the property set.
const SET: &str = "Arest_Paint";

impl Grid {
    /// Writes a copy of the loaded IFC file, in which each painted element has the property set `Arest_Paint`.
    ///
    /// The set has `PaintArea`. Where there are any, it also has `PaintSystem`, `PaintVolume`, `Litres`, `EdgeLength`,
    /// `FilletLength` and `ButtLength`. Measures are in the file's own units, and lengths need the exact method. Sets of
    /// that name that the file had are removed, and every other byte stays as it is.
    ///
    /// The positive objects have to come from exactly one IFC file, beside any in other formats. That file has to be
    /// unchanged since it was loaded by its path, and must not be zipped. The copy is written whole or not at all, and
    /// never over a file that was loaded.
    pub fn annotate(&self, path: impl AsRef<Path>) -> Result<()> {
        self.inputs.check(path.as_ref())?;
        let copy = self.annotated()?;
        write_atomically(path.as_ref(), |out| out.write_all(&copy))
    }

    /// The bytes that [`annotate`](Self::annotate) writes.
    pub(crate) fn annotated(&self) -> Result<Vec<u8>> {
        let (source, ifc, path) = self.annotatable()?;
        let mut elements = BTreeMap::<_, Vec<_>>::new();
        for (id, _) in self.objects().filter(|(id, object)| source.ids.contains(id) && object.role() == Role::Positive)
        {
            elements.entry(ifc.records[(id.0 - source.ids.start().0) as usize]).or_default().push(id);
        }
        let sets = elements.into_iter().map(|(record, parts)| Ok((record, self.properties(&parts)?)));
        let sets = sets.collect::<Result<_>>()?;
        self.run(|task| annotated(path, ifc.digest, SET, &sets, task))
    }

    /// Refuses a model that has no one IFC file to annotate. It needs no results.
    pub(crate) fn check_annotatable(&self) -> Result<()> {
        self.annotatable().map(drop)
    }

    fn annotatable(&self) -> Result<(&Source, &IfcSource, &Path)> {
        let positive = self.objects().filter(|(_, object)| object.role() == Role::Positive);
        let sources = positive.filter_map(|(id, _)| self.sources.of(id));
        let mut files: Vec<_> = sources.filter_map(|source| Some((source, source.ifc.as_ref()?))).collect();
        files.dedup_by_key(|(source, _)| source.ids.start());
        let refused = |why: String| Error::InvalidArgument(format!("the model cannot be annotated, since {why}"));
        match files[..] {
            [] => Err(refused("none of its painted objects is from an IFC file; write a report instead".into())),
            [(source, ifc)] => Ok((
                source,
                ifc,
                ifc.path
                    .as_deref()
                    .ok_or_else(|| refused(format!("{} was loaded from memory; load it by its path", source.name)))?,
            )),
            [(first, _), (second, _), ..] => Err(refused(format!(
                "its painted objects are from {} IFC files, such as {} and {}; annotate one at a time, and load the \
                 others as negative",
                files.len(),
                first.name,
                second.name
            ))),
        }
    }

    /// The results of one element, which is several objects if it was split.
    fn properties(&self, parts: &[ObjectId]) -> Result<Vec<(&'static str, Property)>> {
        let queries = || parts.iter().map(|&id| Query::paint().object(id));
        let area = queries().map(|query| self.area(query)).sum::<Result<f64>>()?;
        let mut properties = vec![("PaintArea", Property::Area(area * self.unit().powi(2)))];

        let (mut systems, mut litres) = (Vec::new(), 0.0);
        for (id, coating) in self.coatings() {
            for query in queries().map(|query| query.coating(id)) {
                let own = self.litres(query)?;
                litres += own;
                if (own > 0.0 || self.area(query)? > 0.0) && !systems.contains(&&*coating.name) {
                    systems.push(&*coating.name);
                }
            }
        }
        properties.extend((!systems.is_empty()).then(|| ("PaintSystem", Property::Text(systems.join(", ")))));
        if litres > 0.0 {
            properties
                .extend([("PaintVolume", Property::Volume(litres / 1000.0)), ("Litres", Property::Number(litres))]);
        }

        if self.method()? == Method::Exact {
            let sum = queries().try_fold(Default::default(), |sum, query| self.lengths(query).map(|own| own + sum))?;
            let lengths = [("EdgeLength", sum.edge), ("FilletLength", sum.fillet), ("ButtLength", sum.butt)];
            let lengths = lengths.into_iter().filter(|&(_, length)| length > 0.0);
            properties.extend(lengths.map(|(name, length)| (name, Property::Length(length * self.unit()))));
        }
        Ok(properties)
    }
}
