//! What the view tells surfaces and lines apart by.

use serde::Serialize;

/// What a surface or a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Painted,
    Hidden,
    /// A positive object's surface, under a method that cannot tell where it is hidden.
    Gross,
    Negative,
    /// The back of a one-sided sheet, or the patch over a hole.
    Unpainted,
    /// What a warning puts in doubt. It is there a second time, as painted or as hidden.
    Doubt,
    Edge,
    Fillet,
    Butt,
    /// Both an edge and a butt.
    Mitre,
}

/// All that some surfaces or lines have in common. An id of zero stands for none.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Class {
    pub kind: Kind,
    pub coating: u64,
    pub space: u64,
    /// In the order in which they were added.
    pub zones: Vec<u64>,
    /// The number of the paint rule that it falls under.
    pub rule: Option<u32>,
    /// Whether it is out of reach.
    pub beyond: bool,
    /// Of a doubt, the warning's place among the summary's.
    pub warning: Option<usize>,
}

impl From<Kind> for Class {
    fn from(kind: Kind) -> Self {
        Self { kind, coating: 0, space: 0, zones: Vec::new(), rule: None, beyond: false, warning: None }
    }
}

impl Kind {
    pub(super) fn is_line(self) -> bool {
        matches!(self, Self::Edge | Self::Fillet | Self::Butt | Self::Mitre)
    }
}
