//! A submodule, as its generators and the class that was found for it.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::blaschke::BlaschkeDifference;
use super::generators::{Polynomial, parse};
use super::graded::Graded;
use super::graded::ideal::GradedIdeal;
use super::off_torus::{self, Contact, OffTorus};
use super::points::Points;
use super::points::zeros::CommonZeros;
use super::sigma::blocks::Blocks;
use super::sigma::class::Class;
use super::sigma::listed::Listed;
use super::{quasi_homogeneous, recognition};
use crate::algebra::exact::print::Notation;
use crate::algebra::sparse::Sparse;
use crate::error::{Error, Result};
use crate::sums::f::evaluator::Evaluator;
use crate::syntax::indices::Indices;
use crate::syntax::quotients::Ratio;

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
    Blaschke(Box<BlaschkeDifference>),
    OffTorus(Box<OffTorus>),
}

impl Submodule {
    fn new(typed: Vec<Ratio>) -> Result<Self> {
        let (generators, model, remarks) = recognition::recognize(typed)?;
        Ok(Self { generators, model, remarks })
    }

    /// From the text of one generator, where a list is a mistake.
    pub(crate) fn of_one(text: &str) -> Result<Self> {
        Self::new(vec![parse::one(text, true)?])
    }

    /// By the method for no zero on the torus, even where a better one applies, so that the two can be compared.
    pub(crate) fn by_boxes(p: &Polynomial) -> Result<Self> {
        match off_torus::contact(&p.terms) {
            Contact::None(share) => Ok(Self {
                model: Model::OffTorus(OffTorus::new(&p.terms, &share)?.into()),
                ..p.clone().into()
            }),
            Contact::Near(cause) => Err(Error::Input(cause)),
        }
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
        let options = *evaluator.options();
        match &self.model {
            Model::QuasiHomogeneous(p) => quasi_homogeneous::classify(p, j, evaluator),
            Model::Graded(ideal) => Graded::prepared(ideal, j, evaluator),
            Model::Points(zeros) => Listed::prepared(Points::new(zeros)?, j, options),
            Model::Blaschke(products) => Listed::prepared((**products).clone(), j, options),
            Model::OffTorus(p) => Listed::prepared((**p).clone(), j, options),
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
