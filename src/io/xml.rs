//! XML, as a stream of tags or as a tree, within limits on depth and entities.
//!
//! Names lose their namespace prefixes. Only the five predefined entities and character references are expanded: a
//! document that declares entities is refused, and nothing outside it is ever opened.

use std::borrow::Cow;
use std::fmt::Display;

use encoding_rs::Encoding;
use quick_xml::escape::unescape;
use quick_xml::events::Event as Token;
use quick_xml::events::attributes::Attributes;

use super::encoding::{line_number, unicode};
use super::reading::{AGAIN, Reading};
use crate::error::{Error, Result};

/// How deep elements may nest. It makes recursion over a tree safe.
const MAX_DEPTH: usize = 128;
/// The most attributes of one element.
const MAX_ATTRIBUTES: usize = 256;

/// The text of an XML file.
pub(super) struct Xml<'a> {
    text: Cow<'a, str>,
    reading: &'a Reading<'a>,
}

/// An element. In a stream it has neither children nor text.
#[derive(Clone, Debug, Default)]
pub(super) struct Element<'t> {
    pub name: &'t str,
    /// Names as they are written, prefixes included, and their values.
    pub attributes: Vec<(&'t str, Cow<'t, str>)>,
    pub children: Vec<Element<'t>>,
    /// The text directly within it, less the white space before it.
    pub text: Cow<'t, str>,
    /// Where it starts, for [`Xml::fault`].
    pub offset: usize,
}

/// One step through a document. An empty element gives a start and an end.
pub(super) enum Event<'e, 't> {
    Start(&'e Element<'t>),
    Text(Cow<'t, str>),
    End(&'t str),
}

impl<'t> Element<'t> {
    /// The value of the attribute with this name, under any prefix.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| local(key) == name && !key.starts_with("xmlns")).map(|(_, text)| &**text)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn children_named(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }
}

impl<'a> Xml<'a> {
    /// Decodes Unicode in any form, or else the encoding that the user gave or the file declares.
    pub fn new(bytes: &'a [u8], reading: &'a Reading) -> Result<Self> {
        let text = match unicode(bytes, reading)? {
            Some(Cow::Owned(text)) => String::from_utf8(text).map_err(|error| reading.fault(error))?.into(),
            Some(Cow::Borrowed(text)) => reading.decode_all(text, None)?,
            None => reading.decode_all(bytes, declared_encoding(bytes))?,
        };
        Ok(Self { text, reading })
    }

    /// The line, counted from 1, of an element's offset. It is counted anew each time.
    pub fn line(&self, offset: usize) -> usize {
        line_number(self.text.as_bytes(), offset.min(self.text.len()))
    }

    /// A fault at an element's offset.
    pub fn fault(&self, offset: usize, message: impl Display) -> Error {
        self.reading.fault(format_args!("line {}: {message}", self.line(offset)))
    }

    /// The root element with all that is in it, counted against the memory limit.
    pub fn tree(&self) -> Result<Element<'_>> {
        let mut open = vec![Element::default()];
        self.walk(|event| {
            let last = open.len() - 1;
            match event {
                Event::Start(element) => {
                    self.reading.hold(size_of::<Element>() + size_of_val(&element.attributes[..]))?;
                    open.push(element.clone());
                }
                Event::Text(text) if open[last].text.is_empty() => {
                    open[last].text =
                        if let Cow::Borrowed(text) = text { text.trim_ascii_start().into() } else { text };
                }
                Event::Text(text) => {
                    self.reading.hold(2 * text.len())?;
                    open[last].text.to_mut().push_str(&text);
                }
                Event::End(_) => {
                    let mut element = open.swap_remove(last);
                    element.children.shrink_to_fit();
                    open[last - 1].children.try_reserve(1).map_err(|_| crate::work::exhausted("an XML tree"))?;
                    open[last - 1].children.push(element);
                }
            }
            Ok(())
        })?;
        Ok(open.swap_remove(0).children.swap_remove(0))
    }

    /// Shows `visit` the whole document, which has one root, in order. Nothing is kept.
    pub fn walk<'t>(&'t self, mut visit: impl FnMut(Event<'_, 't>) -> Result<()>) -> Result<()> {
        let text: &'t str = &self.text;
        let mut reader = quick_xml::Reader::from_str(text);
        let (mut element, mut open, mut rooted) = (Element::default(), Vec::new(), false);
        loop {
            self.reading.task.check()?;
            let start = reader.buffer_position() as usize;
            let token = reader.read_event().map_err(|error| self.malformed(start, error))?;
            let written = &text[start..reader.buffer_position() as usize];
            match token {
                Token::Start(ref tag) | Token::Empty(ref tag) => {
                    if open.is_empty() && std::mem::replace(&mut rooted, true) {
                        return Err(self.malformed(start, "there is a second root element"));
                    }
                    if open.len() == MAX_DEPTH {
                        return Err(self.past_limit(start, format_args!("elements nest deeper than {MAX_DEPTH}")));
                    }
                    self.read_tag(&written[1..=tag.len()], start, &mut element)?;
                    visit(Event::Start(&element))?;
                    if matches!(token, Token::Empty(_)) {
                        visit(Event::End(element.name))?
                    } else {
                        open.push(element.name)
                    }
                }
                Token::End(_) => visit(Event::End(open.pop().unwrap_or_default()))?,
                Token::DocType(_) if written.contains("<!ENTITY") => {
                    return Err(self.past_limit(start, "entities are declared, and none may be"));
                }
                Token::Eof if rooted && open.is_empty() => return Ok(()),
                Token::Eof => return Err(self.fault(start, format_args!("the file is cut short; {AGAIN}"))),
                _ if open.is_empty() => {}
                Token::Text(_) => visit(Event::Text(written.into()))?,
                Token::CData(_) => visit(Event::Text(written["<![CDATA[".len()..written.len() - "]]>".len()].into()))?,
                Token::GeneralRef(_) => visit(Event::Text(unescape(written).unwrap_or(written.into())))?,
                _ => {}
            }
        }
    }

    /// Fills `element` from what stands between a tag's angle brackets.
    fn read_tag<'t>(&self, tag: &'t str, offset: usize, element: &mut Element<'t>) -> Result<()> {
        let length = tag.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(tag.len());
        (element.name, element.offset) = (local(&tag[..length]), offset);
        element.attributes.clear();
        for attribute in Attributes::new(tag, length).with_checks(false) {
            let attribute = attribute.map_err(|error| self.malformed(offset, error))?;
            if element.attributes.len() == MAX_ATTRIBUTES {
                return Err(self.past_limit(offset, format_args!("an element has over {MAX_ATTRIBUTES} attributes")));
            }
            let value = match attribute.value {
                Cow::Borrowed(value) => unescape(value).unwrap_or(value.into()),
                owned => owned,
            };
            element.attributes.push((attribute.key.0, value));
        }
        Ok(())
    }

    fn malformed(&self, offset: usize, why: impl Display) -> Error {
        let why: String = why.to_string().chars().take(200).collect();
        self.fault(offset, format_args!("the XML is damaged or cut short ({why}); {AGAIN}"))
    }

    fn past_limit(&self, offset: usize, what: impl Display) -> Error {
        self.reading.past_limit(format_args!("line {}: {what}; export the file again as plain XML", self.line(offset)))
    }
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?;
    Encoding::for_label_no_replacement(label).filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::work::Task;

    /// The root's name, its attribute `name`, its text and the number of its children.
    fn root(bytes: impl AsRef<[u8]>) -> Result<String> {
        let task = Task::unwatched();
        let reading = Reading::new("part", None, &task);
        let xml = Xml::new(bytes.as_ref(), &reading)?;
        let root = xml.tree()?;
        Ok(format!("{}|{}|{}|{}", root.name, root.attribute("name").unwrap_or(""), root.text, root.children.len()))
    }

    #[test]
    fn prefixes_references_and_encodings_leave_the_same_tree() {
        let text =
            "<!DOCTYPE a><o:a xmlns:name='u' o:name='K&#xF6;li &amp; Киль'>\n 1 &lt; <![CDATA[<2>]]><b/><b></b></o:a>";
        let declared = format!("<?xml version='1.0' encoding=\"windows-1251\"?>{text}");
        let utf16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        for file in [text.into(), encoding_rs::WINDOWS_1251.encode(&declared).0.into_owned(), utf16] {
            assert_eq!(root(file).unwrap(), "a|Köli & Киль|1 < <2>|2");
        }
        assert!((0..text.len()).all(|length| root(&text.as_bytes()[..length]).is_err()));
        assert!(["<a></b>", "<a/><a/>", "</a>", "<a b></a>"].iter().all(|text| root(text).is_err()));
    }

    #[test]
    fn depth_attributes_and_entities_are_limited() {
        let nested = |depth| "<a>".repeat(depth) + &"</a>".repeat(depth);
        let wide = |count| format!("<a{}/>", " b=''".repeat(count));
        assert!(root(nested(MAX_DEPTH)).is_ok() && root(wide(MAX_ATTRIBUTES)).is_ok());
        for text in [nested(MAX_DEPTH + 1), wide(MAX_ATTRIBUTES + 1), "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>".into()]
        {
            assert!(matches!(root(text), Err(Error::Limit(why)) if why.starts_with("part: line 1: ")));
        }
    }
}
