//! Columns as people read them, with the four exact ones as a single form.

use super::{EXACT_NAMES, Heading, Kind};
use crate::algebra::exact::form::{Notation, spell};

pub const EXACT_FORM: &str = "exact_form";

/// a + bπ² as a [`Kind::Expression`], from the digits of its four integers.
fn spell_ascii(integers: [&str; 4]) -> String {
    let (pi_squared, signs) = (["pi^2", "*pi^2"], ["-", " + ", " - "]);
    spell(integers, &Notation { pi_squared, signs, integer: str::to_owned })
}

#[derive(Clone, Copy)]
pub struct Shown {
    pub heading: Heading,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Field(usize),
    Form([usize; 4]),
}

impl Shown {
    /// The columns that are not `hidden`. The exact form comes last, as its length varies most.
    pub fn all(headings: &[Heading], hidden: &[&str]) -> Vec<Self> {
        let [a, b, c, d] = EXACT_NAMES.map(|name| headings.iter().position(|h| h.name == name));
        let exact = (|| Some([a?, b?, c?, d?]))();
        let plain = (headings.iter().enumerate())
            .filter(|(i, _)| !exact.is_some_and(|at| at.contains(i)))
            .map(|(i, &heading)| Self { heading, source: Source::Field(i) });
        let heading = Heading { name: EXACT_FORM, kind: Kind::Expression };
        let form = exact.map(|at| Self { heading, source: Source::Form(at) });
        plain.chain(form).filter(|shown| !hidden.contains(&shown.heading.name)).collect()
    }

    pub fn text(&self, fields: &[impl AsRef<str>]) -> String {
        match self.source {
            Source::Field(i) => fields[i].as_ref().into(),
            Source::Form(at) if fields[at[0]].as_ref().is_empty() => String::new(),
            Source::Form(at) => spell_ascii(at.map(|i| fields[i].as_ref())),
        }
    }
}
