//! The library's error, and one whose remedy each front end spells for itself.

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
pub type Result<T, E = Error> = std::result::Result<T, E>;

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

/// An argument of a call. Each front end has its own name for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// The index at which a series starts.
    FirstIndex,
    /// The index at which a sum ends.
    LastIndex,
    /// The parameter of that name in a summand.
    Parameter(String),
}

/// An [`Error`] that may end by proposing a value for an [`Argument`].
///
/// Converted to a plain error, it spells the argument as the command line's flag.
#[derive(Debug)]
pub struct Refusal {
    error: Error,
    /// The argument, a value for it, and the words that close the message.
    remedy: Option<(Argument, String, &'static str)>,
}

impl Refusal {
    /// Bad input, whose message is the `opening`, the argument with the value, and the `closing`.
    pub(crate) fn proposing(
        opening: String,
        argument: Argument,
        value: String,
        closing: &'static str,
    ) -> Self {
        Self { error: Error::Input(opening), remedy: Some((argument, value, closing)) }
    }

    /// The error, in which `spell` has written the argument with its proposed value.
    pub fn spelled(self, spell: impl FnOnce(&Argument, &str) -> String) -> Error {
        match (self.error, self.remedy) {
            (Error::Input(opening), Some((argument, value, closing))) => {
                Error::Input(format!("{opening} {}{closing}", spell(&argument, &value)))
            }
            (error, _) => error,
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self { error, remedy: None }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        refusal.spelled(|argument, value| match argument {
            Argument::FirstIndex => format!("--from {value}"),
            Argument::LastIndex => format!("--to {value}"),
            Argument::Parameter(name) if name == "mu" || name == "nu" => {
                format!("--{name} {value}")
            }
            Argument::Parameter(name) => format!("--set {name}={value}"),
        })
    }
}

/// A user's text in quotes, cut short and with control characters escaped, fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    // Half a line, which leaves the other half for the cause.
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
