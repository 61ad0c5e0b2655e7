//! The standard asks for keywords and enumerations in capitals, and the crates know no others.

use std::borrow::Cow;

use memchr::{memchr, memchr2, memmem};

use crate::error::Result;
use crate::io::reading::Reading;

/// The text with all that is outside strings and comments in capitals. It is copied only if that changes it.
pub(super) fn in_capitals<'t>(text: &'t str, reading: &Reading) -> Result<Cow<'t, str>> {
    let (bytes, mut changed, mut at) = (text.as_bytes(), Cow::Borrowed(text), 0);
    while at < bytes.len() {
        let end = memchr2(b'\'', b'/', &bytes[at..]).map_or(bytes.len(), |length| at + length);
        if bytes[at..end].iter().fold(false, |found, byte| found | byte.is_ascii_lowercase()) {
            if let Cow::Borrowed(_) = changed {
                reading.hold(text.len())?;
            }
            changed.to_mut()[at..end].make_ascii_uppercase();
        }
        let skipped = match &bytes[end..] {
            [b'\'', rest @ ..] => memchr(b'\'', rest).map(|length| length + 2),
            [b'/', b'*', rest @ ..] => memmem::find(rest, b"*/").map(|length| length + 4),
            _ => Some(1),
        };
        at = skipped.map_or(bytes.len(), |length| end + length);
    }
    Ok(changed)
}
