//! The lines above the values: titles, and perhaps a header.

use super::between_rows::BetweenRows;
use super::header::Shape;
use super::line_kinds::{self, has_decimal};
use super::number::{self, GivenValue};
use super::records::Records;
use super::table_start::{
    is_data, is_number, is_plain_header, is_under_header, known, separators, words,
};
use super::text::Characters;
use crate::error::{Error, Result, quoted};

/// The most lines of titles, not counting comments, above a table.
const MAX_TITLES: usize = 1000;

#[derive(Clone)]
pub struct Line {
    pub number: u64,
    pub text: String,
}

/// The lines of words above the values. The last may be their header.
#[derive(Default)]
pub struct Preamble {
    pub titles: Vec<Line>,
    /// The last comment that names a column.
    pub comment: Option<Line>,
}

impl Preamble {
    /// Reads up to the first line that could be data.
    pub fn read(mut text: Characters) -> Result<(Self, Records)> {
        let (mut found, mut between) = (Self::default(), BetweenRows::new(is_data));
        loop {
            text.fill()?;
            let (line, number) = (text.rest_of_line().0, text.line);
            if let Some(comment) = line_kinds::comment(line).filter(|text| known(text) > 0) {
                found.comment = Some(Line { number, text: comment.into() });
            }
            if line_kinds::equation(line).is_some() || line_kinds::position(line).is_some() {
                break;
            }
            if line_kinds::is_rule(line) {
                text.skip_line()?;
            } else if !between.pass_line(&mut text)? && !between.pass_prefix(&mut text)? {
                let line = text.rest_of_line().0;
                let under = |above: &Line| is_under_header(line, &above.text);
                let below_comment = has_decimal(line) && found.last().is_some_and(under);
                let below = below_comment || found.titles.last().is_some_and(under);
                if line.is_empty() || is_data(line) || below {
                    break;
                }
                found.titles.push(Line { number, text: line.into() });
                text.take(line.len());
                between.gap = None;
                if found.titles.len() > MAX_TITLES {
                    return Err(found.without_table("numbers"));
                }
                text.skip_line()?;
            }
        }
        let header = found.last().map_or("", |line| &line.text);
        let separators = separators(text.rest(), header);
        Ok((found, Records::new(text, between, separators)))
    }

    /// The last line that may be the header, be it a title or a comment.
    pub fn last(&self) -> Option<&Line> {
        self.titles.last().into_iter().chain(&self.comment).max_by_key(|line| line.number)
    }

    pub fn without_table(&self, wanted: &str) -> Error {
        Error::Input(match self.titles.first() {
            None => "there are no rows".into(),
            Some(_) if self.titles.last().is_some_and(|line| is_plain_header(&line.text)) => {
                "there is a header and no rows".into()
            }
            Some(Line { number, text }) => {
                format!("found no table of {wanted}; line {number} is {}", quoted(text))
            }
        })
    }

    /// Without a header nothing marks where the table starts, so no title may resemble a row.
    pub fn refuse_damaged_rows(&self, shape: Shape) -> Result<()> {
        let like_a_row = |Line { text, .. }: &&Line| {
            let ends_in_a_value = text
                .rsplit_once([',', ';', '\t', '=', ':'])
                .is_some_and(|(_, last)| has_decimal(last) && GivenValue::parse(last).is_ok());
            let long_decimal = |word: &str| {
                word.split_once('.').is_some_and(|(_, decimals)| {
                    decimals.trim_start_matches('0').bytes().take_while(u8::is_ascii_digit).count()
                        > 2
                })
            };
            let numbers = || words(text).filter(|word| is_number(word));
            let enough = numbers().count() > shape.indices().len();
            ends_in_a_value
                || (enough && words(text).last().is_some_and(is_value))
                || words(text).any(long_decimal)
                || text.starts_with(|c: char| c.is_ascii_digit() || c == '#')
        };
        self.refuse(like_a_row).and(self.refuse_rows(shape))
    }

    /// Even above a header, no title may hold a whole row.
    pub fn refuse_rows(&self, shape: Shape) -> Result<()> {
        self.refuse(|line| {
            let words: Vec<_> = words(&line.text).collect();
            words.windows(shape.indices().len() + 1).any(|row| {
                row.split_last().is_some_and(|(value, indices)| {
                    is_value(value) && indices.iter().all(|index| number::index(index).is_ok())
                })
            })
        })
    }

    fn refuse(&self, like_a_row: impl Fn(&&Line) -> bool) -> Result<()> {
        self.titles.iter().find(like_a_row).map_or(Ok(()), |Line { number, text }| {
            Err(Error::Input(format!(
                "line {number}, {}, may be a damaged row or a title; mend it, or start it with #",
                quoted(text)
            )))
        })
    }

    pub fn note(&self) -> Option<String> {
        let (first, last) = (self.titles.first()?.number, self.titles.last()?.number);
        Some(match self.titles.len() {
            1 => format!("line {first} is taken as a title"),
            _ => format!("lines {first} to {last} are taken as a title"),
        })
    }
}

fn is_value(word: &str) -> bool {
    is_number(word) && number::index(word).is_err()
}
