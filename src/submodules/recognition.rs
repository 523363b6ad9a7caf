//! Finding the class of a submodule, whichever generators it was given by.
//!
//! Proof: `docs/proofs/ideals.md`, "What changes nothing".

use super::blaschke::BlaschkeDifference;
use super::generators::groebner::{Basis, lead};
use super::generators::probe::confirm_multiple;
use super::generators::{Polynomial, weights};
use super::graded::ideal::GradedIdeal;
use super::off_torus::factors::{self, is_invertible};
use super::off_torus::{Contact, OffTorus, contact};
use super::points::zeros::CommonZeros;
use super::submodule::Model;
use crate::algebra::bivariate::{cofactor, gcd, monic, split_off_w};
use crate::algebra::exact::print::Notation;
use crate::algebra::sparse::Sparse;
use crate::arith::decimal::{Decimal, Rounding};
use crate::arith::enclosure::Enclosure;
use crate::arith::work::{Budget, QUICK_NANOS};
use crate::error::{Error, Result};
use crate::syntax::quotients::Ratio;

/// In each variable. A homogeneous piece of an ideal then has up to 200 monomials.
const MAX_GENERATOR_DEGREE: u128 = 100;

/// A Gröbner basis can grow without warning, and this much is what a user waits for a refusal.
const ALGEBRA_NANOS: f64 = 6e9;

const CLASSES: &str = "the classes that work are a quasi-homogeneous polynomial, θ(z) − φ(w) for \
                       Blaschke products, a polynomial with no zero on the torus, a graded ideal, \
                       and an ideal with finitely many zeros";

/// The characters of a polynomial in a sentence: two lines.
const SHOWN: usize = 160;

fn shown(p: &Sparse) -> String {
    let p = p.clone().primitive();
    let text = if p.starts_with_minus() { p.negated() } else { p }.print(Notation::Unicode);
    if text.chars().count() > SHOWN {
        text.chars().take(SHOWN).chain(['…']).collect()
    } else {
        text
    }
}

fn check_degrees<'a>(all: impl IntoIterator<Item = &'a Sparse>) -> Result<()> {
    match all.into_iter().flat_map(Sparse::degrees).find(|&degree| degree > MAX_GENERATOR_DEGREE) {
        Some(degree) => Err(Error::Limit(format!(
            "the degree {degree} is past the limit of {MAX_GENERATOR_DEGREE} in each variable, which \
             holds for all but one quasi-homogeneous polynomial"
        ))),
        None => Ok(()),
    }
}

/// Whether the polynomial is a monomial times one in a single monomial zᵃwᵇ.
fn has_one_monomial(p: &Sparse) -> bool {
    let terms: Vec<[i128; 2]> = p.0.keys().map(|m| m.map(|e| e as i128)).collect();
    let steps: Vec<_> =
        terms.iter().skip(1).map(|m| [m[0] - terms[0][0], m[1] - terms[0][1]]).collect();
    steps.iter().all(|step| step[1] >= 0 && step[0] * steps[0][1] == step[1] * steps[0][0])
}

/// The generators without their denominators, the model of their submodule, and the sentences that
/// say how it was found.
pub fn recognize(typed: Vec<Ratio>) -> Result<(Vec<Sparse>, Model, Vec<String>)> {
    let budget = Budget::new("the algebra of these generators", ALGEBRA_NANOS);
    let mut search = Recognition { budget, remarks: Vec::new() };
    let all = typed.into_iter().map(|ratio| search.numerator(ratio)).collect::<Result<Vec<_>>>()?;
    let generators: Vec<Sparse> = all.iter().filter(|f| !f.0.is_empty()).cloned().collect();
    let model = match &generators[..] {
        [] => return Err(Error::Input("the polynomial is zero, which has no invariants".into())),
        [p] if !matches!(weights::find(p), Err(Error::Input(_))) => {
            Model::QuasiHomogeneous(Polynomial::new(p.clone())?)
        }
        _ => {
            check_degrees(&generators)?;
            let (common, basis) = search.split(&generators)?;
            let common = search.without_one_variable(common)?;
            search.ideal(common, basis)?
        }
    };
    Ok((all, model, search.remarks))
}

struct Recognition {
    budget: Budget,
    remarks: Vec<String>,
}

impl Recognition {
    /// The numerator in lowest terms, if the denominator has no zero in the closed bidisk.
    fn numerator(&mut self, [above, below]: Ratio) -> Result<Sparse> {
        if below.is_constant() || above.0.is_empty() {
            return Ok(above.primitive());
        }
        check_degrees([&above, &below])?;
        let (common, budget) = (gcd(&above, &below, &self.budget)?, &self.budget);
        let (top, bottom) =
            (cofactor(&above, &common, budget)?, cofactor(&below, &common, budget)?);
        confirm_multiple(
            "the quotient",
            |at| Some(at.product(&[&above, &bottom])),
            |at| at.product(&[&top, &below]),
        )?;
        let [_, _, rest] = self.by_variables(&bottom)?;
        let is_clear =
            || rest.is_constant() || matches!(contact(&rest.clone().primitive()), Contact::None(_));
        if !(is_invertible(&bottom, budget)? && is_clear()) {
            return Err(Error::Input(format!(
                "the denominator {} has a zero in the closed bidisk, or very near it, so this is no \
                 polynomial and generates no submodule as one",
                shown(&bottom)
            )));
        }
        if !bottom.is_constant() {
            self.remarks.push(format!(
                "dropped: the denominator {}, which has no zero in the closed bidisk",
                shown(&bottom)
            ));
        }
        Ok(top.primitive())
    }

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

    /// The factor in z alone, the one in w alone, and the rest.
    fn by_variables(&self, whole: &Sparse) -> Result<[Sparse; 3]> {
        let (in_w, rest) = split_off_w(whole, &self.budget)?;
        let (in_z, rest) = split_off_w(&rest.swapped(), &self.budget)?;
        let factors = [in_z.swapped(), in_w, monic(rest.swapped())];
        confirm_multiple(
            "the product of the factors",
            |at| Some(at.value(whole)),
            |at| at.product(&factors.each_ref()),
        )?;
        Ok(factors)
    }

    fn without_one_variable(&mut self, whole: Sparse) -> Result<Sparse> {
        let [in_z, in_w, rest] = self.by_variables(&whole)?;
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

    /// For a polynomial with no factor in one variable.
    fn principal(&mut self, p: Sparse) -> Result<Model> {
        let p = p.primitive();
        if has_one_monomial(&p) {
            self.name(
                "the whole space times an inner function, so the sequence is 1, 0, 0, …".into(),
            );
            return Polynomial::new(Sparse::monomial([0, 0])).map(Model::QuasiHomogeneous);
        }
        if weights::find(&p).is_ok() {
            self.name(format!("one quasi-homogeneous polynomial, {}", shown(&p)));
            return Polynomial::new(p).map(Model::QuasiHomogeneous);
        }
        if let Some(products) = BlaschkeDifference::recognize(&p, &self.budget)? {
            let [m, n] = products.degrees();
            self.name(format!("θ(z) − φ(w), for Blaschke products of the degrees {m} and {n}"));
            return Ok(Model::Blaschke(products.into()));
        }
        let share = match contact(&p) {
            Contact::None(share) => share,
            Contact::Near(cause) => {
                let quick = Budget::new("factoring", QUICK_NANOS / 3.0);
                if let Ok(Some([kept, idle])) = factors::split_at_torus(&p, &quick) {
                    self.drop_idle(&idle);
                    return self.principal(kept);
                }
                return Err(Error::Input(format!(
                    "{cause}, and it is in no class that can be proven; {CLASSES}"
                )));
            }
        };
        let mut kept = Sparse::monomial([0, 0]);
        // Factoring is a short cut, so the polynomial stays whole where that is past its limit.
        let quick = Budget::new("factoring", QUICK_NANOS);
        for factor in factors::split(&p, &quick).unwrap_or_else(|_| vec![p.clone()]) {
            match factors::changes_nothing(&factor, &self.budget)? {
                false => kept = kept.times(&factor),
                true if factor.degrees() == p.degrees() => {}
                true => self.drop_idle(&factor),
            }
        }
        if kept.degrees() != p.degrees() {
            return self.principal(kept);
        }
        let least = Enclosure::rational(&(share.clone() * p.shifted_product(&p, 0).re), 128)
            .square_root(64);
        let least = Decimal::round(&least.lower(), 2, Rounding::Down);
        self.name(format!("no zero on the torus, where |{}| ≥ {least}", shown(&p)));
        Ok(Model::OffTorus(OffTorus::new(&p, &share)?.into()))
    }

    fn drop_idle(&mut self, factor: &Sparse) {
        self.remarks
            .push(format!("dropped: the factor {}, which alone gives 1, 0, 0, …", shown(factor)));
    }

    fn name(&mut self, class: String) {
        self.remarks.insert(0, format!("class: {class}"));
    }
}
