//! Which theorem shows an exact value irrational. Proof: `docs/proofs/exact.md`, "Irrationality".

use std::convert::Infallible;

use rug::{Integer, Rational};

use crate::algebra::exact::expression::{Constant, Expression, Function};
use crate::proof::evaluation::Theorem;
use crate::proof::precision::{self, Attempt, GUARD_BITS, LAST_ON_A_TIE};

impl Expression {
    /// The theorem that shows it irrational, if there is one.
    pub fn theorem(&self) -> Option<Theorem> {
        let theorem = self.candidate()?;
        // No constant is zero, and no polynomial with rational coefficients vanishes at π.
        let is_plain =
            self.irrational_terms().count() == 1 || self.powers().all(|(x, _)| *x == Constant::Pi);
        let rest = || self.clone() + Self::from(-self.coefficient(&[]).clone());
        (is_plain || rest().proven_size().is_some()).then_some(theorem)
    }

    /// About log₂ of the value, if a limited search proves that it is not zero.
    pub fn proven_size(&self) -> Option<f64> {
        let Ok(size) = precision::raise(|extra| {
            let ball = self.approximate(GUARD_BITS + extra);
            let ball = ball.filter(|ball| ball.sign().is_some_and(|sign| sign.is_ne()));
            let is_final = ball.is_some() || extra >= LAST_ON_A_TIE;
            Ok::<_, Infallible>(Attempt::new(ball.map(|ball| ball.log2()), is_final))
        });
        size.found().flatten()
    }

    fn irrational_terms(&self) -> impl Iterator<Item = (&[(Constant, i32)], &Rational)> {
        self.terms().filter(|(powers, _)| !powers.is_empty()).map(|(powers, c)| (&powers[..], c))
    }

    /// The theorem by which the terms other than the fraction add up to 0 or to an irrational number.
    fn candidate(&self) -> Option<Theorem> {
        let terms = || self.irrational_terms().map(|(powers, _)| powers);
        let (first, is_alone) = (terms().next()?, terms().count() == 1);
        if is_alone && matches!(first, [(Constant::Zeta(3), 1 | -1)]) {
            Some(Theorem::Apery)
        } else if terms().all(|x| matches!(sole_factor(x), Some((Constant::Pi, _))))
            || (is_alone && matches!(sole_factor(first), Some((Constant::Log(_), _))))
        {
            Some(Theorem::Lindemann)
        } else if self.is_linear_in_logarithms() {
            Some(Theorem::Baker)
        } else {
            self.is_in_pi_and_one_exponential().then_some(Theorem::Nesterenko)
        }
    }

    /// π is −i·log(−1), and by Gauss's theorem ψ(a) − ψ(1) is such a form for a in (0,1].
    fn is_linear_in_logarithms(&self) -> bool {
        let mut of_psi = Rational::new();
        let is_linear = self.irrational_terms().all(|(powers, c)| match powers {
            [(Constant::Hurwitz(1, a), 1)] => {
                of_psi += c;
                *a > 0 && *a <= 1
            }
            _ => matches!(sole_factor(powers), Some((Constant::Pi | Constant::Log(_), 1))),
        });
        is_linear && of_psi.is_zero()
    }

    /// Whether each term is a nonzero power of π times a rational function, with algebraic
    /// coefficients, of rational powers of one exp(π√d).
    fn is_in_pi_and_one_exponential(&self) -> bool {
        let mut radicands = Vec::new();
        let is_covered = self.irrational_terms().all(|(powers, _)| {
            let mut others = powers.iter().filter(|(x, _)| *x != Constant::Pi);
            others.clone().count() < powers.len()
                && others.all(|(x, _)| is_in_exponentials(x, &mut radicands))
        });
        is_covered && radicands.iter().all(|d| Integer::from(d * &radicands[0]).is_perfect_square())
    }
}

/// The d of an argument that is a rational multiple of π√d.
fn radicand(argument: &Expression) -> Option<Integer> {
    let mut terms = argument.terms();
    match (&terms.next()?.0[..], terms.next()) {
        ([(Constant::Pi, 1)], None) => Some(1.into()),
        ([(Constant::Sqrt(d), 1), (Constant::Pi, 1)], None) => Some(d.clone()),
        _ => None,
    }
}

fn is_algebraic(constant: &Constant) -> bool {
    match constant {
        Constant::Function(Function::Sin | Function::Cos | Function::Tan, x) => {
            radicand(x).is_some_and(|d| d == 1)
        }
        _ => constant.radicand().is_some(),
    }
}

/// The one factor that is not algebraic.
fn sole_factor(powers: &[(Constant, i32)]) -> Option<&(Constant, i32)> {
    let mut factors = powers.iter().filter(|(x, _)| !is_algebraic(x));
    factors.next().filter(|_| factors.next().is_none())
}

/// Whether it is made of algebraic numbers and of powers of exp(π√d). Each d joins the `radicands`.
fn is_in_exponentials(constant: &Constant, radicands: &mut Vec<Integer>) -> bool {
    match constant {
        Constant::Function(Function::Sinh | Function::Cosh | Function::Tanh, x) => {
            radicand(x).map(|d| radicands.push(d)).is_some()
        }
        Constant::Sum(sum) => sum.powers().all(|(x, _)| is_in_exponentials(x, radicands)),
        _ => is_algebraic(constant),
    }
}
