//! What a table's columns mean.

use super::line_kinds::{SHORTENED, has_decimal, is_ellipsis};
use super::role::Role;
use crate::error::{Error, Result, quoted};

/// What names a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// μ and ν.
    Cells,
    /// j, or the position in a bare list.
    Sequence,
}

impl Shape {
    pub fn indices(self) -> &'static [Role] {
        if self == Self::Cells { &[Role::Mu, Role::Nu] } else { &[Role::J] }
    }

    pub fn columns(self) -> &'static str {
        if self == Self::Cells { "mu,nu,value" } else { "j,value" }
    }
}

pub type Roles = Vec<Option<Role>>;

pub const NEEDS_SUBJECT: &str = "a table of j,value needs --k and --l, or --poly";

/// The role of each column, or `None` if these names are not a header. `row` is the first row.
pub fn roles(names: &[String], row: &[String], shape: Shape) -> Option<Result<Roles>> {
    let mut roles: Roles = names.iter().map(|name| Role::named(name)).collect();
    let has = |roles: &[Option<Role>], role: Role| roles.contains(&Some(role));
    let indexed = roles.iter().flatten().any(|role| role.is_index());
    let known = roles.iter().flatten().count();
    let filled = names.iter().filter(|name| !name.is_empty()).count();
    // pandas calls a column without a name `0`.
    let numeric = |name: &String| name.starts_with(|c: char| c.is_ascii_digit()) && name != "0";
    if known == 0
        || (known == 1 && (names.iter().any(numeric) || filled > 1 + usize::from(indexed)))
    {
        return None;
    }
    let bad = |cause: String| Some(Err(Error::Input(cause)));
    // Our own text may have both `exact` and `exact_form`.
    let is_single = |role: Role| role != Role::Form;
    if let Some(i) = (0..roles.len())
        .find(|&i| roles[i].is_some_and(is_single) && roles[..i].contains(&roles[i]))
    {
        return bad(format!("two columns could be {}", quoted(&names[i])));
    }
    if let Some(name) = names.iter().find(|name| is_ellipsis(name)) {
        return bad(format!("{} {SHORTENED}", quoted(name)));
    }
    let listed = shape == Shape::Sequence && !indexed;
    if let Some(missing) = shape.indices().iter().find(|&&role| !listed && !has(&roles, role)) {
        let hint = match shape {
            Shape::Sequence => "this is a table of F, not a sequence",
            Shape::Cells if has(&roles, Role::J) => NEEDS_SUBJECT,
            Shape::Cells if names.iter().any(|name| name == "?") => {
                "its encoding turned a letter into '?'"
            }
            Shape::Cells => "name the columns mu, nu and value",
        };
        return bad(format!("the header has no column {}; {hint}", missing.name()));
    }
    let decimal = Role::VALUES.into_iter().filter(|&role| role != Role::Form);
    if !decimal.chain([Role::Exact(0)]).any(|role| has(&roles, role)) {
        let exact = has(&roles, Role::Form);
        let spare = |&i: &usize| {
            let fits = !exact || row.get(i).is_some_and(|field| has_decimal(field));
            roles[i].is_none() && !names[i].is_empty() && fits
        };
        match (0..names.len()).filter(spare).collect::<Vec<_>>()[..] {
            [only] => roles[only] = Some(Role::Value),
            [] if exact => {}
            _ => return bad("the header has no column called value or F".into()),
        }
    }
    Some(Ok(roles))
}

/// What labels the rows of a grid with this text in its corner.
pub fn corner(text: &str) -> Option<Role> {
    let mut parts = text.split(['\\', '/', '|', '$', ' ']).filter(|part| !part.is_empty());
    let rows = parts.next().map_or(Some(Role::Mu), Role::named)?;
    let of_f = |role: Role| matches!(role, Role::Mu | Role::Nu);
    let rows = if rows == Role::Value { Role::Mu } else { rows };
    (of_f(rows) && (text.contains('(') || parts.all(|part| Role::named(part).is_some_and(of_f))))
        .then_some(rows)
}
