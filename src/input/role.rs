//! What a column stands for, and the names that say so.

use crate::table::format::EXACT_NAMES;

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
    /// The exact value as one expression.
    Form,
    /// One of its four integers.
    Exact(usize),
}

impl Role {
    /// The columns that can stand for the value, best first.
    pub const VALUES: [Self; 6] =
        [Self::Value, Self::ClosedForm, Self::Series, Self::Form, Self::Lower, Self::Upper];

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
            Self::Form => "exact",
            Self::Exact(i) => EXACT_NAMES[i],
        }
    }

    pub fn is_index(self) -> bool {
        matches!(self, Self::Mu | Self::Nu | Self::J)
    }

    pub fn named(name: &str) -> Option<Self> {
        // `F(mu, nu)` is F, but `F(1,2)` is one value.
        let (name, arguments) = name.split_once(['(', '[']).unwrap_or((name, ""));
        if name.len() > 30 || arguments.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let name = name.trim_matches(['\'', '$', '\\', ' ']).to_lowercase();
        match name.as_str() {
            "mu" | "μ" | "µ" => Some(Self::Mu),
            "nu" | "ν" => Some(Self::Nu),
            "j" => Some(Self::J),
            "j_last" => Some(Self::JLast),
            "exact_form" => Some(Self::Form),
            "f" | "val" | "values" | "sigma" | "sigma_j" | "σ" | "σ_j" | "σj" | "σⱼ" => {
                Some(Self::Value)
            }
            name => {
                (Self::VALUES.into_iter().chain((0..4).map(Self::Exact))).find(|r| r.name() == name)
            }
        }
    }
}
