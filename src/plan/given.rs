//! Values with the places where they were written.

use std::fmt;
use std::ops::Range;

use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use toml::Spanned;

use super::source::Source;
use super::values::{Parsed, Value};
use crate::error::{Error, Result};

/// A value, or why its text is none. A job's values are refused when it is run, and not when it is read.
#[derive(Clone, Debug)]
pub struct Given<T> {
    value: Parsed<T>,
    span: Option<Range<usize>>,
}

/// One value or several.
#[derive(Clone, Debug)]
pub struct Many<T>(pub Vec<Given<T>>);

impl<T> From<T> for Given<T> {
    fn from(value: T) -> Self {
        Self { value: Ok(value), span: None }
    }
}

impl<T> Default for Many<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Given<T> {
    pub fn value(&self) -> Option<&T> {
        self.value.as_ref().ok()
    }

    pub(super) fn of_table(table: Spanned<T>) -> Self {
        Self { span: Some(table.span()), value: Ok(table.into_inner()) }
    }

    pub(super) fn start(&self) -> usize {
        self.span.as_ref().map_or(0, |span| span.start)
    }
}

impl Source {
    /// Puts a value to some use. A failure names its line.
    pub(super) fn with<'a, T, U>(&self, given: &'a Given<T>, apply: impl FnOnce(&'a T) -> Result<U>) -> Result<U> {
        let value = given.value.as_ref().map_err(|why| Error::InvalidArgument(why.clone()));
        value.and_then(apply).map_err(|error| self.locate(given.span.clone(), error))
    }

    pub(super) fn get<'a, T>(&self, given: &'a Given<T>) -> Result<&'a T> {
        self.with(given, Ok)
    }

    pub(super) fn maybe<T: Clone>(&self, given: &Option<Given<T>>) -> Result<Option<T>> {
        given.as_ref().map(|given| self.get(given).cloned()).transpose()
    }

    pub(super) fn all<T: Clone>(&self, many: &Many<T>) -> Result<Vec<T>> {
        many.0.iter().map(|given| self.get(given).cloned()).collect()
    }

    /// A value that will not do.
    pub(super) fn refusal<T>(&self, given: &Given<T>, why: impl Into<String>) -> Error {
        self.locate(given.span.clone(), Error::InvalidArgument(why.into()))
    }
}

impl<'de, T: Value> Deserialize<'de> for Given<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Spanned::deserialize(deserializer).map(|word| read(&word))
    }
}

impl<'de, T: Value> Deserialize<'de> for Many<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let word = Spanned::<Word>::deserialize(deserializer)?;
        Ok(Self(if let Word::List(items) = word.get_ref() {
            items.iter().map(read).collect()
        } else {
            vec![read(&word)]
        }))
    }
}

/// Reads a list of tables, each with its place.
pub(super) fn tables<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> std::result::Result<Vec<Given<T>>, D::Error> {
    Ok(Vec::<Spanned<T>>::deserialize(from)?.into_iter().map(Given::of_table).collect())
}

fn read<T: Value>(word: &Spanned<Word>) -> Given<T> {
    Given { value: word.get_ref().spelt().and_then(|text| T::read(&text)), span: Some(word.span()) }
}

/// A value of TOML's that is no table.
enum Word {
    Text(String),
    List(Vec<Spanned<Word>>),
}

impl Word {
    /// As an option of the command spells it: numbers with commas between them, and points with colons.
    fn spelt(&self) -> Parsed<String> {
        let items = match self {
            Self::Text(text) => return Ok(text.clone()),
            Self::List(items) => items.iter().map(|item| item.get_ref().spelt()).collect::<Parsed<Vec<_>>>()?,
        };
        match items.iter().filter(|item| item.contains(',')).count() {
            0 => Ok(items.join(",")),
            count if count == items.len() && items.iter().all(|item| item.matches(',').count() > 1) => {
                Ok(items.join(":"))
            }
            _ if items.len() == 1 => Ok(items.concat()),
            _ => Err("a number in this list has a decimal comma; write its decimals with a point".into()),
        }
    }
}

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self::List(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Word {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a text in quotes, a number, or a list of those")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Self, E> {
        Ok(Self::Text(text.into()))
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> std::result::Result<Self, E> {
        Ok(Self::Text(truth.to_string()))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> std::result::Result<Self, E> {
        Ok(Self::Text(number.to_string()))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> std::result::Result<Self, E> {
        Ok(Self::Text(number.to_string()))
    }

    /// The parser hands over a date as a table of one text.
    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> std::result::Result<Self, A::Error> {
        match map.next_key::<String>()? {
            Some(key) if key.contains("private_datetime") => map.next_value().map(Self::Text),
            _ => Err(de::Error::invalid_type(de::Unexpected::Map, &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Self, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<std::result::Result<_, _>>().map(Self::List)
    }
}
