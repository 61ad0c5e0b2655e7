//! A copy of an IFC file in which elements have a further property set.
//!
//! The new records follow the file's last one. The records of an earlier set of the same name are left out, and every
//! other byte is kept.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use ifc_lite_core::{DecodedEntity, IfcType};
use rustc_hash::FxHashSet;

use super::file::{File, digest, references};
use super::lanes::Lanes;
use super::spelling::in_capitals;
use crate::error::{Error, Result};
use crate::io::encoding::{UTF8_MARK, unicode};
use crate::io::input::load;
use crate::io::model::{Property, Sets};
use crate::io::reading::Reading;
use crate::work::Task;

/// About how many bytes one new record takes, without its texts.
const RECORD_BYTES: usize = 200;
/// The most characters in an `IfcLabel`.
const LONGEST_LABEL: usize = 255;

/// The file at `path` with the sets, which are all called `name`. It has to have the digest that it was `loaded` with.
pub(crate) fn annotated(path: &Path, loaded: u64, name: &str, sets: &Sets, task: &Task) -> Result<Vec<u8>> {
    let shown = path.to_string_lossy();
    let ((whole, _claim), reading) = (load(path, task)?, Reading::new(&shown, None, task));
    let refused = |why: &str| Err(Error::InvalidArgument(format!("{shown}: it cannot be annotated, since {why}")));
    let bytes = whole.strip_prefix(UTF8_MARK).unwrap_or(&whole);
    if bytes.starts_with(b"PK") {
        return refused("it is a zip archive; unpack it, and load the IFC file that it holds");
    } else if unicode(bytes, &reading)?.is_some_and(|text| *text != *bytes) {
        return refused("it is in UTF-16 or UTF-32, which IFC does not allow; save it as UTF-8");
    } else if digest(bytes) != loaded {
        return refused("it has changed since it was loaded; load it again");
    }
    // Whatever the encoding, each byte stays one character, so that places in the text are places in the file.
    reading.hold(bytes.len())?;
    let text: String = bytes.iter().map(|&byte| if byte.is_ascii() { char::from(byte) } else { '?' }).collect();
    let text = in_capitals(&text, &reading)?;
    let (dropped, end, added) = Lanes::start(&reading)?.run(|| {
        let file = File::index(&text, &reading)?;
        let spans = file.spans();
        let (dropped, last) = earlier_sets(&file, &spans, name, &reading)?;
        let end = spans.last().map_or(0, |(_, span)| with_line_end(&text, span).end);
        let mut writer = Writer { file: &file, text: String::new(), last, line_end: line_end(&text[..end]) };
        for (&element, properties) in sets {
            task.check()?;
            reading.hold(2 * RECORD_BYTES * (properties.len() + 2))?;
            writer.set(element, name, properties);
        }
        if writer.last > u64::from(u32::MAX) {
            return Err(reading.past_limit("new records would be numbered past 4,294,967,295; number the records anew"));
        }
        Ok((dropped, end, writer.text))
    })?;
    let (mut copy, mut from) = (reading.vector(whole.len() + added.len())?, 0);
    copy.extend(&whole[..whole.len() - bytes.len()]);
    for span in dropped.iter().map(|span| with_line_end(&text, span)) {
        copy.extend(&bytes[from..span.start]);
        from = span.end;
    }
    [&bytes[from..end], added.as_bytes(), &bytes[end..]].into_iter().for_each(|part| copy.extend(part));
    Ok(copy)
}

/// The places of the sets with this name, of their relationships, and of the properties that only they have. With
/// them comes the highest number that the other records have or refer to.
fn earlier_sets(
    file: &File,
    spans: &[(u32, Range<usize>)],
    name: &str,
    reading: &Reading,
) -> Result<(Vec<Range<usize>>, u64)> {
    let (decoder, quoted) = (file.decoder(), format!("'{name}'"));
    let written = |id| file.written(id).unwrap_or_default();
    let named = spans.iter().filter(|(id, _)| written(*id).contains(&quoted));
    let is_ours = |set: &DecodedEntity| set.ifc_type == IfcType::IfcPropertySet && set.get_string(2) == Some(name);
    let sets: Vec<_> = named.filter_map(|(id, _)| file.record(*id, &decoder)).filter(is_ours).collect();
    let mut dropped: FxHashSet<u32> = sets.iter().map(|set| set.id).collect();
    for &id in file.relationships.iter().filter(|_| !sets.is_empty()) {
        reading.task.check()?;
        let relation = file.record(id, &decoder).filter(|it| it.ifc_type == IfcType::IfcRelDefinesByProperties);
        if relation.and_then(|relation| relation.get_ref(5)).is_some_and(|set| dropped.contains(&set)) {
            dropped.insert(id);
        }
    }
    // The sets' properties and their units go too, unless another program has made other records share them.
    let properties = sets.iter().flat_map(|set| references(set.get(4)));
    let mut members: FxHashSet<u32> = properties.flat_map(|id| numbers(written(id))).collect();
    let staying = spans.iter().map(|(id, _)| *id).filter(|id| !dropped.contains(id) && !members.contains(id));
    let (mut waiting, mut last): (Vec<_>, _) = (staying.collect(), 0);
    while let Some(id) = waiting.pop() {
        reading.task.check_at(waiting.len())?;
        for number in numbers(written(id)) {
            if dropped.contains(&number) {
                return Err(reading.fault(format_args!(
                    "the earlier set {name} cannot be replaced, since #{id} refers to it; annotate the original file"
                )));
            }
            waiting.extend(members.take(&number));
            last = last.max(u64::from(number));
        }
    }
    let gone = spans.iter().filter(|(id, _)| dropped.contains(id) || members.contains(id));
    Ok((gone.map(|(_, span)| span.clone()).collect(), last))
}

/// A record's own number, and those that it refers to. It need not be sound.
fn numbers(record: &str) -> impl Iterator<Item = u32> {
    let mut rest = record;
    std::iter::from_fn(move || {
        loop {
            let (sign, after) = rest[rest.find(['#', '\'', '/'])?..].split_at(1);
            rest = match sign {
                "'" => after.split_once('\'')?.1,
                "/" => after.strip_prefix('*').map_or(Some(after), |comment| Some(comment.split_once("*/")?.1))?,
                _ => after.trim_start_matches(|letter: char| letter.is_ascii_digit()),
            };
            if let ("#", Ok(number)) = (sign, after[..after.len() - rest.len()].parse()) {
                return Some(number);
            }
        }
    })
}

/// A record's place, and the rest of its line if that is blank.
fn with_line_end(text: &str, span: &Range<usize>) -> Range<usize> {
    let rest = text[span.end..].trim_start_matches([' ', '\t']);
    let after = ["\r\n", "\n", "\r"].into_iter().find_map(|end| rest.strip_prefix(end));
    span.start..after.map_or(span.end, |after| text.len() - after.len())
}

/// How the last line of some text ends.
fn line_end(text: &str) -> &'static str {
    let lines = &text[..text.rfind(['\r', '\n']).map_or(0, |at| at + 1)];
    ["\r\n", "\r"].into_iter().find(|end| lines.ends_with(end)).unwrap_or("\n")
}

/// Writes new records, one to a line.
struct Writer<'a> {
    file: &'a File<'a>,
    text: String,
    /// The highest number in use.
    last: u64,
    line_end: &'static str,
}

impl Writer<'_> {
    /// Adds a record, and gives a reference to it.
    fn add(&mut self, record: std::fmt::Arguments) -> String {
        self.last += 1;
        _ = write!(self.text, "#{}={record};{}", self.last, self.line_end);
        format!("#{}", self.last)
    }

    fn set(&mut self, element: u32, name: &str, properties: &[(&str, Property)]) {
        let (file, decoder) = (self.file, self.file.decoder());
        // IFC 2x3 asks for an owner history.
        let owners = std::iter::once(&element).chain(&file.projects).filter_map(|&id| file.record(id, &decoder));
        let history = owners.filter_map(|owner| owner.get_ref(1)).next().map_or("$".into(), |id| format!("#{id}"));
        let members: Vec<_> = properties.iter().map(|(name, value)| self.property(name, value)).collect();
        let own = file.record(element, &decoder);
        let own = own.as_ref().and_then(|own| own.get_string(0)).unwrap_or_default();
        let [first, second] = ["set", "relationship"].map(|role| guid(&format!("{role} {element} {own} {name}")));
        let set = self.add(format_args!("IFCPROPERTYSET('{first}',{history},'{name}',$,({}))", members.join(",")));
        self.add(format_args!("IFCRELDEFINESBYPROPERTIES('{second}',{history},$,$,(#{element}),{set})"));
    }

    fn property(&mut self, name: &str, value: &Property) -> String {
        let (value, unit) = match value {
            Property::Text(text) if text.chars().count() > LONGEST_LABEL => {
                (format!("IFCTEXT({})", string(text)), None)
            }
            Property::Text(text) => (format!("IFCLABEL({})", string(text)), None),
            Property::Number(number) => (format!("IFCREAL({})", real(*number)), None),
            Property::Length(metres) => self.measure("LENGTH", "METRE", *metres),
            Property::Area(metres) => self.measure("AREA", "SQUARE_METRE", *metres),
            Property::Volume(metres) => self.measure("VOLUME", "CUBIC_METRE", *metres),
        };
        self.add(format_args!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},{})", unit.as_deref().unwrap_or("$")))
    }

    /// A measure in the file's unit of that `kind`. If the file has none, it stays in `si`, and comes with that unit.
    fn measure(&mut self, kind: &str, si: &str, value: f64) -> (String, Option<String>) {
        let scale = self.file.units.resolved_for_unit_type(&format!("{kind}UNIT")).map(|unit| unit.si_scale);
        let scale = scale.filter(|&scale| scale > 0.0 && (value / scale).is_finite());
        let unit = scale.is_none().then(|| self.add(format_args!("IFCSIUNIT(*,.{kind}UNIT.,$,.{si}.)")));
        (format!("IFC{kind}MEASURE({})", real(value / scale.unwrap_or(1.0))), unit)
    }
}

/// A real number has to have a point.
fn real(number: f64) -> String {
    if number.fract() == 0.0 { format!("{number}.") } else { number.to_string() }
}

/// Text in quotes, in printable ASCII, with the escapes of ISO 10303-21.
fn string(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '\'' | '\\' => format!("{letter}{letter}"),
        ' '..='~' => letter.into(),
        ..='\u{FFFF}' => format!("\\X2\\{:04X}\\X0\\", u32::from(letter)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(letter)),
    });
    format!("'{}'", escaped.collect::<String>())
}

/// A GlobalId that depends on `seed` alone: its FNV-1a hash, as a UUID of version 8, in IFC's 22 digits.
fn guid(seed: &str) -> String {
    const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
    const BASIS: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    let hash = seed.bytes().fold(BASIS, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME));
    let uuid = hash & !(0xF << 76 | 0b11 << 62) | 8 << 76 | 0b10 << 62;
    (0..22).rev().map(|digit| char::from(DIGITS[(uuid >> (6 * digit)) as usize % 64])).collect()
}
