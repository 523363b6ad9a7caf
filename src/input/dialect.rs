//! Finding where a table starts, what separates its fields, and what they are.

use super::fields::{self, DELIMITERS};
use super::header::{self, Role, Shape};
use super::lines::{Line, Lines};
use super::number::{self, Number};
use crate::Columns;
use crate::error::{Error, Result, quoted};

/// The most lines of titles, not counting comments, above a table.
const MAX_TITLES: usize = 1000;

type Roles = Vec<Option<Role>>;

pub struct Dialect {
    delimiter: char,
    /// Empty for a bare list, where every field is a value.
    roles: Roles,
    header: Option<String>,
    pub notes: Vec<String>,
}

impl Dialect {
    /// Reads what stands above the first row.
    pub fn detect(lines: &mut Lines, shape: Shape) -> Result<Self> {
        let mut titles: Vec<Line> = Vec::new();
        // A comment, or words between spaces, is a header only if the first row has as many fields.
        let mut candidate: Option<(u64, Result<Roles>, usize)> = None;
        while let Some(line) = lines.next_line()? {
            if line.is_blank() || line.text.trim_start_matches('"').starts_with("sep=") {
                continue;
            }
            let place = format!("line {}", line.number);
            let commented = line.comment().is_some();
            if !commented && (starts_with_numbers(&line.text) || fills(&line, candidate.as_ref())) {
                let mut found = Self::from_first_row(&line, candidate.take(), &mut titles, shape);
                lines.put_back(line);
                if let Ok(dialect) = &mut found {
                    dialect.note_titles(&titles);
                }
                return found.map_err(|error| error.within(place));
            }
            let text = header::without_arguments(line.comment().unwrap_or(&line.text));
            let reading = DELIMITERS.into_iter().find_map(|delimiter| {
                let names =
                    fields::split(&text, delimiter).filter(|n| n.len() > 1 || delimiter == ' ')?;
                Some((delimiter, header::roles(&names, shape)?, names.len()))
            });
            match reading {
                // One known name may be a title above the real header.
                Some((delimiter, Ok(roles), _))
                    if !commented && delimiter != ' ' && roles.iter().flatten().count() > 1 =>
                {
                    let mut dialect = Self::new(delimiter, roles);
                    dialect.header = Some(line.text);
                    dialect.note_titles(&titles);
                    return Ok(dialect);
                }
                Some((_, roles, count)) => candidate = Some((line.number, roles, count)),
                None => {}
            }
            if !commented {
                titles.push(Line { text: line.text.chars().take(200).collect(), ..line });
            }
            if titles.len() > MAX_TITLES {
                break;
            }
        }
        Err(match (candidate, titles.first()) {
            (Some((line, Err(error), _)), _) => error.within(format_args!("line {line}")),
            (_, None) => Error::Input("there are no rows".into()),
            (_, Some(title)) => Error::Input(format!(
                "found no table of {}; line {} is {}",
                columns_of(shape),
                title.number,
                quoted(&title.text)
            )),
        })
    }

    fn new(delimiter: char, roles: Roles) -> Self {
        Self { delimiter, roles, header: None, notes: Vec::new() }
    }

    fn from_first_row(
        row: &Line,
        candidate: Option<(u64, Result<Roles>, usize)>,
        titles: &mut Vec<Line>,
        shape: Shape,
    ) -> Result<Self> {
        if let Some((line, roles, count)) = candidate {
            let header = titles.pop_if(|title| title.number == line);
            match (delimiter_for(&row.text, count), roles, header) {
                (_, Err(error), Some(_)) => {
                    return Err(error.within(format_args!("under line {line}")));
                }
                (Some(delimiter), Ok(roles), header) => {
                    return Ok(Self {
                        header: header.map(|h| h.text),
                        ..Self::new(delimiter, roles)
                    });
                }
                (_, _, header) => titles.extend(header),
            }
        }
        let like_a_row = |Line { text, .. }: &&Line| {
            let ends_in_a_value = text
                .rsplit_once([',', ';', '\t'])
                .is_some_and(|(_, last)| last.contains('.') && Number::parse(last).is_ok());
            ends_in_a_value || text.starts_with(|c: char| c.is_ascii_digit() || c == '#')
        };
        if let Some(title) = titles.iter().find(like_a_row) {
            return Err(Error::Input(format!(
                "there is no header, and line {} above, {}, may be a damaged row",
                title.number,
                quoted(&title.text)
            )));
        }
        let mut dialect = Self::headerless(&row.text, shape)?;
        if !dialect.is_list() {
            dialect.notes.push(format!("no header; taking the columns as {}", columns_of(shape)));
        }
        Ok(dialect)
    }

    fn headerless(text: &str, shape: Shape) -> Result<Self> {
        let indices: &[Role] =
            if shape == Shape::Cells { &[Role::Mu, Role::Nu] } else { &[Role::J] };
        // As `j,value`, `1,6449` would be absurd: it is Σ_0 with a decimal comma.
        let one_value = Number::parse(text).is_ok()
            && (!text.contains(',') || text.trim_start_matches('"').starts_with("1,6"));
        if shape == Shape::Sequence && one_value {
            return Ok(Self::new(';', Vec::new()));
        }
        for delimiter in DELIMITERS {
            let Some(fields) = fields::split(text, delimiter).filter(|f| f.len() > 1) else {
                continue;
            };
            if shape == Shape::Sequence && number::index(&fields[0]).is_err() {
                let list = Self::new(delimiter, Vec::new());
                if list.split(text).is_some_and(|values| Number::parse(&values[0]).is_ok()) {
                    return Ok(list);
                }
            }
            if fields.len() <= indices.len() || fields[0].contains(char::is_whitespace) {
                continue;
            }
            let extra = &fields[indices.len() + 1..];
            let mut roles: Roles = indices.iter().copied().chain([Role::Value]).map(Some).collect();
            if extra.first().is_some_and(|word| ["ok", "unchecked"].contains(&word.as_str())) {
                // A later shard of one of our tables.
                let ours = [Ok(Columns::default()), "all".parse()].into_iter().flatten();
                if let Some(columns) = ours.into_iter().find(|c| c.0.len() == fields.len()) {
                    roles = columns.names().into_iter().map(Role::named).collect();
                }
            } else if extra.iter().any(|field| Number::parse(field).is_ok()) {
                return Err(Error::Input(format!(
                    "{} columns and no header are ambiguous, as are decimal commas between commas; \
                     add a header that names {}",
                    fields.len(),
                    columns_of(shape)
                )));
            }
            roles.resize(fields.len(), None);
            return Ok(Self::new(delimiter, roles));
        }
        Err(Error::Input(match shape {
            Shape::Cells => {
                "too few fields for mu,nu,value; a table of j,value needs --k and --l".into()
            }
            Shape::Sequence => format!("{} is neither j,value nor a value", quoted(text)),
        }))
    }

    fn note_titles(&mut self, titles: &[Line]) {
        if let (Some(first), Some(last)) = (titles.first(), titles.last()) {
            self.notes.push(match titles.len() {
                1 => format!("line {} is taken as a title", first.number),
                _ => format!("lines {} to {} are taken as a title", first.number, last.number),
            });
        }
    }

    /// Whether rows are numbered by their position.
    pub fn is_list(&self) -> bool {
        !self.roles.iter().any(|role| matches!(role, Some(Role::J | Role::Mu)))
    }

    /// Tables joined by `cat` repeat their header.
    pub fn repeats_header(&self, line: &Line) -> bool {
        self.header.as_ref() == Some(&line.text)
    }

    pub fn split(&self, text: &str) -> Option<Vec<String>> {
        let vector = self.roles.is_empty() && !text.contains("+/-");
        fields::split(
            if vector { text.trim().trim_matches(['[', ']', '{', '}']) } else { text },
            self.delimiter,
        )
    }

    /// The rows in one line's fields.
    pub fn assign(&self, mut fields: Vec<String>) -> Result<Vec<Vec<(Role, String)>>> {
        while fields.len() > self.roles.len() && fields.last().is_some_and(String::is_empty) {
            fields.pop();
        }
        if self.roles.is_empty() {
            return Ok(fields.into_iter().map(|field| vec![(Role::Value, field)]).collect());
        }
        let (found, expected) = (fields.len(), self.roles.len());
        let needed = self.roles.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        if found > expected || found < needed {
            let hint = if found > expected && self.delimiter == ',' {
                "; is one a decimal comma?"
            } else {
                ""
            };
            return Err(Error::Input(format!(
                "expected {expected} fields, and found {found}{hint}"
            )));
        }
        Ok(vec![
            self.roles
                .iter()
                .zip(fields)
                .filter_map(|(role, field)| Some(((*role)?, field)))
                .collect(),
        ])
    }
}

fn columns_of(shape: Shape) -> &'static str {
    if shape == Shape::Cells { "mu,nu,value" } else { "j,value" }
}

/// The delimiter that gives `count` fields.
fn delimiter_for(text: &str, count: usize) -> Option<char> {
    let split =
        |&d: &char| fields::split(text.trim_end(), d).filter(|fields| fields.len() == count);
    let first = DELIMITERS.into_iter().find(|d| split(d).is_some())?;
    // In `0 1,64` the comma is a decimal one.
    let spaced = first == ',' && split(&first)?[0].contains(' ') && split(&' ').is_some();
    Some(if spaced { ' ' } else { first })
}

/// Whether the line is a row under the would-be header, although its first field is text.
fn fills(line: &Line, candidate: Option<&(u64, Result<Roles>, usize)>) -> bool {
    let Some((_, Ok(roles), count)) = candidate else { return false };
    let fields = delimiter_for(&line.text, *count).and_then(|d| fields::split(&line.text, d));
    fields.is_some_and(|fields| {
        roles
            .iter()
            .zip(&fields)
            .any(|(role, field)| role.is_some() && Number::parse(field).is_ok())
    })
}

/// Whether the first two words are numbers. A title such as `50 digits` is not a row.
fn starts_with_numbers(text: &str) -> bool {
    let separator = |c: char| c.is_whitespace() || ",;\"[]{}".contains(c);
    let mut words = text.split(separator).filter(|word| !word.is_empty());
    let numeric =
        |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || "+-−±.".contains(c));
    let exponent = |word: &str| word.strip_prefix('E').is_some_and(numeric);
    words.next().is_some_and(|word| !matches!(Number::parse(word), Err(Error::Input(_))))
        && words.next().is_none_or(|word| numeric(word) || exponent(word))
}
