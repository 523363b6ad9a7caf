//! Finding the class of a submodule, whichever generators it was given by.
//!
//! Proof: `docs/proofs/ideals.md`, "What changes nothing".

use super::generators::groebner::{Basis, lead};
use super::generators::probe::confirm_multiple;
use super::generators::{Polynomial, weights};
use super::graded::ideal::GradedIdeal;
use super::points::zeros::CommonZeros;
use super::submodule::Model;
use crate::algebra::bivariate::{cofactor, gcd, monic, split_off_w};
use crate::algebra::exact::print::Notation;
use crate::algebra::sparse::Sparse;
use crate::arith::work::Budget;
use crate::error::{Error, Result};

/// In each variable. A homogeneous piece of an ideal then has up to 200 monomials.
const MAX_GENERATOR_DEGREE: u128 = 100;

/// A Gröbner basis can grow without warning, and this much is what a user waits for a refusal.
const ALGEBRA_NANOS: f64 = 6e9;

const CLASSES: &str = "the classes that work are a quasi-homogeneous polynomial, a graded ideal, and \
                       an ideal with finitely many zeros";

/// The characters of a polynomial in a sentence: two lines.
const SHOWN: usize = 160;

fn shown(p: &Sparse) -> String {
    let text = p.clone().primitive().print(Notation::Unicode);
    if text.chars().count() > SHOWN {
        text.chars().take(SHOWN).chain(['…']).collect()
    } else {
        text
    }
}

/// The model of the submodule, and the sentences that say how it was found.
pub fn recognize(generators: &[Sparse]) -> Result<(Model, Vec<String>)> {
    let generators: Vec<Sparse> = generators.iter().filter(|f| !f.0.is_empty()).cloned().collect();
    match &generators[..] {
        [] => return Err(Error::Input("the polynomial is zero, which has no invariants".into())),
        [p] if !matches!(weights::find(p), Err(Error::Input(_))) => {
            return Ok((Model::QuasiHomogeneous(Polynomial::new(p.clone())?), Vec::new()));
        }
        _ => {}
    }
    if let Some(degree) =
        generators.iter().flat_map(Sparse::degrees).find(|&d| d > MAX_GENERATOR_DEGREE)
    {
        return Err(Error::Limit(format!(
            "the degree {degree} is past the limit of {MAX_GENERATOR_DEGREE} in each variable, which \
             holds for all but one quasi-homogeneous polynomial"
        )));
    }
    let budget = Budget::new("the algebra of these generators", ALGEBRA_NANOS);
    let mut search = Recognition { budget, remarks: Vec::new() };
    let (common, basis) = search.split(&generators)?;
    let common = search.without_one_variable(common)?;
    let model = search.ideal(common, basis)?;
    Ok((model, search.remarks))
}

struct Recognition {
    budget: Budget,
    remarks: Vec<String>,
}

impl Recognition {
    /// The gcd, and a basis of the generators over it.
    fn split(&self, generators: &[Sparse]) -> Result<(Sparse, Basis)> {
        let (basis, budget) = (Basis::new(generators, &self.budget)?, &self.budget);
        if basis.common_lead() == [0, 0] {
            return Ok((Sparse::monomial([0, 0]), basis));
        }
        let (members, mut rest) = (basis.members(), Vec::new());
        let mut common = members[0].clone();
        for member in &members {
            if lead(&common) != basis.common_lead() {
                common = gcd(&common, member, budget)?;
            }
        }
        for member in &members {
            let over = cofactor(member, &common, budget)?;
            confirm_multiple(
                "a generator",
                |at| Some(at.value(member)),
                |at| at.product(&[&common, &over]),
            )?;
            rest.push(over);
        }
        let basis = Basis::new(&rest, budget)?;
        if basis.common_lead() != [0, 0] {
            return Err(Error::Fault(
                "the generators have a greater common divisor than was found".into(),
            ));
        }
        Ok((common, basis))
    }

    fn without_one_variable(&mut self, whole: Sparse) -> Result<Sparse> {
        let (in_w, rest) = split_off_w(&whole, &self.budget)?;
        let (in_z, rest) = split_off_w(&rest.swapped(), &self.budget)?;
        let (in_z, rest) = (in_z.swapped(), monic(rest.swapped()));
        confirm_multiple(
            "the common factor",
            |at| Some(at.value(&whole)),
            |at| at.product(&[&in_z, &in_w, &rest]),
        )?;
        for factor in [in_z, in_w].iter().filter(|factor| !factor.is_constant()) {
            self.remarks
                .push(format!("dropped: the factor {}, which has one variable", shown(factor)));
        }
        Ok(rest)
    }

    /// For `common` times an ideal with finitely many zeros.
    fn ideal(&mut self, common: Sparse, basis: Basis) -> Result<Model> {
        if basis.normal_monomials().is_empty() {
            return self.principal(common);
        }
        if let Some(ideal) = GradedIdeal::new(&common, &basis)? {
            let [z, w] = ideal.weights;
            let gcd = if common.is_constant() {
                String::new()
            } else {
                format!(", and the gcd {}", shown(&common))
            };
            self.name(format!("a graded ideal, with the weight {z} for z and {w} for w{gcd}"));
            return Ok(Model::Graded(ideal.into()));
        }
        let zeros = CommonZeros::find(basis)?;
        if let Some(sentence) = zeros.dropped() {
            self.remarks.push(sentence);
            if let Some(inside) = zeros.basis_of_inside(&self.budget)? {
                return self.ideal(common, inside);
            }
        }
        if !common.is_constant() {
            return Err(Error::Input(format!(
                "the generators vanish on the curve of their common factor {} and have further zeros \
                 in the bidisk, and their ideal is not graded; {CLASSES}",
                shown(&common)
            )));
        }
        let count = zeros.count_inside();
        let field =
            if zeros.is_exact() { "" } else { ", not defined over the coefficients' field" };
        self.name(format!(
            "an ideal with {count} zero{} in the bidisk{field}",
            if count == 1 { "" } else { "s" }
        ));
        Ok(Model::Points(zeros.into()))
    }

    fn principal(&mut self, p: Sparse) -> Result<Model> {
        if let Err(Error::Input(cause)) = weights::find(&p) {
            return Err(Error::Input(format!("{cause}; {CLASSES}")));
        }
        self.name(match p.is_constant() {
            true => "the whole space, up to an inner factor".into(),
            false => format!("one quasi-homogeneous polynomial, {}", shown(&p)),
        });
        Polynomial::new(p).map(Model::QuasiHomogeneous)
    }

    fn name(&mut self, class: String) {
        self.remarks.insert(0, format!("class: {class}"));
    }
}
