//! How a command ended, and its exit status.

use std::io::ErrorKind;

use super::terminal::log::Log;
use crate::error::{Error, Result};

/// The exit status for bad input, and for any other error.
pub const BAD_INPUT: u8 = 2;

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    Good,
    /// A mismatch, or another negative answer.
    Bad,
}

impl Conclusion {
    pub fn good_if(condition: bool) -> Self {
        if condition { Self::Good } else { Self::Bad }
    }

    /// Keeps the conclusion if writing failed only because the reader left, as `head` does.
    pub fn despite_closed_pipe<T>(self, written: Result<T>) -> Result<Self> {
        match written {
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => Ok(self),
            written => written.map(|_| self),
        }
    }
}

pub fn exit_status(outcome: Result<Conclusion>, log: &mut Log) -> u8 {
    match outcome {
        Ok(Conclusion::Good) => 0,
        Ok(Conclusion::Bad) => 1,
        // The reader has all that it wanted, as with `| head`.
        Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => 0,
        Err(error) => {
            log.warn(format_args!("error: {error}"));
            BAD_INPUT
        }
    }
}
