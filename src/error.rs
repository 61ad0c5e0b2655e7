//! The ways in which a call can fail.

/// Why a call failed. Each message names the cause and, where there is one, the cure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting or another argument is out of range.
    #[error("{0}")]
    InvalidArgument(String),
    /// Coordinates, indices, dimensions or a transform describe no usable shape.
    #[error("{0}")]
    InvalidGeometry(String),
    /// No object, zone, space or coating has this id.
    #[error("{0}")]
    NotFound(String),
    /// A result was asked for before a compute, or after a change.
    #[error("there are no results for the model as it stands; compute first, and again after each change")]
    NotComputed,
    /// The method that ran cannot answer the query. The message says which one can.
    #[error("{0}")]
    Unsupported(String),
    /// The work does not fit the memory limit, or the system has no memory for it.
    #[error("{0}")]
    OutOfMemory(String),
    /// The input is past one of the documented limits.
    #[error("{0}")]
    Limit(String),
    /// The host cancelled the call.
    #[error("cancelled; the model is unchanged")]
    Cancelled,
    /// A file could not be opened, read or written.
    #[error("{0}")]
    Io(String),
    /// A file is damaged, ambiguous or of a format that is not supported.
    #[error("{0}")]
    Format(String),
    /// A bug in the library stopped the call. The grid keeps its objects and settings.
    #[error("a bug in arest stopped the call ({0}); the model is unchanged. Please report it")]
    Internal(String),
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The same kind of error, with the place that it arose in before its message.
    pub(crate) fn within(mut self, place: &str) -> Self {
        use Error::{Format, InvalidArgument, InvalidGeometry, Io, Limit, NotFound, OutOfMemory, Unsupported};
        if let InvalidArgument(why) | InvalidGeometry(why) | NotFound(why) | Unsupported(why) | OutOfMemory(why)
        | Limit(why) | Io(why) | Format(why) = &mut self
        {
            *why = format!("{place}: {why}");
        }
        self
    }
}
