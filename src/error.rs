//! The library's one error type.

use std::io;

/// Why a computation did not start or did not finish. The message names the cause.
///
/// A disagreement between the two routes is not an error: it is a
/// [`Status::Mismatch`](crate::Status::Mismatch).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed or has no meaning.
    #[error("{0}")]
    Input(String),
    /// The input is meaningful, but past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// One of the library's checks on its own work failed, before any value was claimed.
    #[error("an internal check failed, which is a bug in fprec: {0}")]
    Fault(String),
    /// Reading or writing failed.
    #[error("{action}: {source}")]
    #[non_exhaustive]
    Io {
        /// What was being done, such as `cannot write table.csv`.
        action: String,
        /// The system's own error.
        source: io::Error,
    },
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn io(action: impl Into<String>, source: io::Error) -> Self {
        Self::Io { action: action.into(), source }
    }

    /// Says where bad input came from, such as the flag or the line.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            Self::Limit(message) => Self::Limit(format!("{place}: {message}")),
            other => other,
        }
    }
}

/// A user's text in quotes, cut short and with control characters escaped, fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut shown = String::from("'");
    for c in text.chars().take(SHOWN) {
        if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown + "'"
}
