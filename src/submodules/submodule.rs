//! A submodule, as its generators and the class that was found for it.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::generators::{Polynomial, parse};
use super::graded::Graded;
use super::graded::ideal::GradedIdeal;
use super::points::Points;
use super::points::zeros::CommonZeros;
use super::sigma::blocks::Blocks;
use super::sigma::class::Class;
use super::{quasi_homogeneous, recognition};
use crate::algebra::exact::print::Notation;
use crate::algebra::sparse::Sparse;
use crate::error::{Error, Result};
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;

/// The submodule that some polynomials generate, if it is of a class whose invariants are proven.
///
/// It is parsed from its generators, with commas between them. `docs/submodules.md` lists the classes.
///
/// ```
/// use fprec::{Evaluator, Invariants, Options, Submodule};
/// let point: Submodule = "z - 1/2, w - 1/3".parse()?;
/// let invariants = Invariants::of(&point, &"2".parse()?, &Evaluator::new(Options::digits(9))?)?;
/// assert_eq!(invariants.sigma(2)?.exact.unwrap().to_string(), "1/54");
/// assert_eq!(point.to_string(), "2*z - 1, 3*w - 1");
/// # Ok::<(), fprec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Submodule {
    generators: Vec<Sparse>,
    pub(crate) model: Model,
    remarks: Vec<String>,
}

/// What the routes start from. It has the invariants and the core operator's eigenvalues of the submodule.
#[derive(Clone, Debug)]
pub enum Model {
    QuasiHomogeneous(Polynomial),
    Graded(Arc<GradedIdeal>),
    Points(Arc<CommonZeros>),
}

impl Submodule {
    fn new(generators: Vec<Sparse>) -> Result<Self> {
        let generators: Vec<Sparse> = generators.into_iter().map(Sparse::primitive).collect();
        let (model, remarks) = recognition::recognize(&generators)?;
        Ok(Self { generators, model, remarks })
    }

    /// From the text of one polynomial, where a list is a mistake.
    pub(crate) fn of_one(text: &str) -> Result<Self> {
        Self::new(vec![parse::one(text)?])
    }

    /// The class that was found and what dropped out, in sentences whose wording may change. There is
    /// none for one quasi-homogeneous polynomial.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    pub(crate) fn is_one_polynomial(&self) -> bool {
        self.generators.len() == 1
    }

    pub(crate) fn polynomial(&self) -> Option<&Polynomial> {
        match &self.model {
            Model::QuasiHomogeneous(p) => Some(p),
            _ => None,
        }
    }

    pub(crate) fn print(&self, notation: Notation) -> String {
        self.generators.iter().map(|f| f.print(notation)).collect::<Vec<_>>().join(", ")
    }

    /// The class, prepared for that list, and the blocks on which Σⱼ is constant.
    pub(super) fn class(
        &self,
        j: &Indices,
        evaluator: &Evaluator,
    ) -> Result<(Box<dyn Class>, Blocks)> {
        match &self.model {
            Model::QuasiHomogeneous(p) => quasi_homogeneous::classify(p, j, evaluator),
            Model::Graded(ideal) => Graded::prepared(ideal, j, evaluator),
            Model::Points(zeros) => Points::prepared(zeros, j, *evaluator.options()),
        }
    }
}

impl FromStr for Submodule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(parse::several(text)?)
    }
}

impl From<Polynomial> for Submodule {
    fn from(p: Polynomial) -> Self {
        Self {
            generators: vec![p.terms.clone()],
            model: Model::QuasiHomogeneous(p),
            remarks: Vec::new(),
        }
    }
}

/// The generators, each scaled to coprime integers.
impl fmt::Display for Submodule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(Notation::Ascii))
    }
}
