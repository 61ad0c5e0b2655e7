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
    /// The number of the paint rule that lies on top of it.
    pub rule: Option<u32>,
    /// What it gets in each stage. It is empty where `coating` and `rule` say all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<Coated>,
    /// The number of its object's block.
    #[serde(skip_serializing_if = "is_default")]
    pub block: u32,
    /// Whether it is held back.
    #[serde(skip_serializing_if = "is_default")]
    pub held: bool,
    /// Whether it is out of reach.
    pub beyond: bool,
    /// Of a doubt, the warning's place among the summary's.
    pub warning: Option<usize>,
}

/// The id of a coating or zero, and the number of the rule that gives it.
pub(crate) type Coated = (u64, Option<u32>);

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl From<Kind> for Class {
    fn from(kind: Kind) -> Self {
        let (coating, space, zones, rule, stages, block, held, beyond, warning) = Default::default();
        Self { kind, coating, space, zones, rule, stages, block, held, beyond, warning }
    }
}

impl Kind {
    pub(super) fn is_line(self) -> bool {
        matches!(self, Self::Edge | Self::Fillet | Self::Butt | Self::Mitre)
    }
}
