//! What a table's columns mean.

use crate::error::{Error, Result, quoted};
use crate::format::EXACT_NAMES;

/// What names a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// μ and ν.
    Cells,
    /// j, or the position in a bare list.
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Mu,
    Nu,
    J,
    /// The end of a constant block.
    JLast,
    Value,
    ClosedForm,
    Series,
    Lower,
    Upper,
    Exact(usize),
}

impl Role {
    /// The columns that can stand for the value, best first.
    pub const VALUES: [Self; 5] =
        [Self::Value, Self::ClosedForm, Self::Series, Self::Lower, Self::Upper];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mu => "mu",
            Self::Nu => "nu",
            Self::J => "j",
            Self::JLast => "j_last",
            Self::Value => "value",
            Self::ClosedForm => "closed_form",
            Self::Series => "series",
            Self::Lower => "lower",
            Self::Upper => "upper",
            Self::Exact(i) => EXACT_NAMES[i],
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim_matches(['\'', '$', '\\', ' ']).to_lowercase();
        match name.as_str() {
            "mu" | "μ" | "µ" => Some(Self::Mu),
            "nu" | "ν" => Some(Self::Nu),
            "j" => Some(Self::J),
            "j_last" => Some(Self::JLast),
            "f" | "val" | "values" | "sigma" | "sigma_j" | "σ" | "σ_j" | "σj" | "σⱼ" => {
                Some(Self::Value)
            }
            name => {
                (Self::VALUES.into_iter().chain((0..4).map(Self::Exact))).find(|r| r.name() == name)
            }
        }
    }
}

/// A header without the arguments in `F(mu, nu)`, whose comma would split the name.
pub fn without_arguments(text: &str) -> String {
    let mut pieces = text.split('(');
    let first = pieces.next().unwrap_or_default();
    pieces.fold(first.into(), |kept, piece| {
        kept + piece.split_once(')').map_or(piece, |(_, rest)| rest)
    })
}

/// The role of each column, or `None` if these names are not a header.
pub fn roles(names: &[String], shape: Shape) -> Option<Result<Vec<Option<Role>>>> {
    let mut roles: Vec<_> = names.iter().map(|name| Role::named(name)).collect();
    let has = |roles: &[Option<Role>], role: Role| roles.contains(&Some(role));
    let indexed = [Role::Mu, Role::Nu, Role::J].into_iter().any(|role| has(&roles, role));
    let known = roles.iter().flatten().count();
    let filled = names.iter().filter(|name| !name.is_empty()).count();
    let numeric = |name: &String| name.starts_with(|c: char| c.is_ascii_digit());
    if known == 0
        || (known == 1 && (names.iter().any(numeric) || filled > 1 + usize::from(indexed)))
    {
        return None;
    }
    let bad = |cause: String| Some(Err(Error::Input(cause)));
    if let Some(i) =
        (0..roles.len()).find(|&i| roles[i].is_some() && roles[..i].contains(&roles[i]))
    {
        return bad(format!("two columns could be {}", quoted(&names[i])));
    }
    let wanted: &[Role] = if shape == Shape::Cells { &[Role::Mu, Role::Nu] } else { &[Role::J] };
    if let Some(missing) = wanted.iter().find(|&&role| !has(&roles, role)) {
        let hint = match shape {
            Shape::Sequence if !indexed => return Some(Ok(roles)),
            Shape::Sequence => "this is a table of F, not a sequence",
            Shape::Cells if has(&roles, Role::J) => "a table of j,value needs --k and --l",
            Shape::Cells if names.iter().any(|name| name == "?") => {
                "its encoding turned a letter into '?'"
            }
            Shape::Cells => "name the columns mu, nu and value",
        };
        return bad(format!("the header has no column {}; {hint}", missing.name()));
    }
    if !Role::VALUES.into_iter().chain([Role::Exact(0)]).any(|role| has(&roles, role)) {
        let others: Vec<_> =
            (0..names.len()).filter(|&i| roles[i].is_none() && !names[i].is_empty()).collect();
        let [only] = others[..] else {
            return bad("the header has no column called value or F".into());
        };
        roles[only] = Some(Role::Value);
    }
    Some(Ok(roles))
}
