//! Circular functions at rational multiples of π: as numbers, or else at an acute angle.

use rug::Rational;

use super::expression::{Constant, Expression, Function};

/// cos πr = √n/2, as the pairs (12r, n).
const COSINES: [(u32, u32); 3] = [(2, 3), (3, 2), (4, 1)];

fn half() -> Rational {
    (1, 2).into()
}

fn symbol(function: Function, r: &Rational) -> Expression {
    function.at(Expression::from(Constant::Pi).scaled(r))
}

/// cos πr for r from 0 to ½, if it is a multiple of one square root.
fn known_cosine(r: &Rational) -> Option<Expression> {
    if r.is_zero() || *r == half() {
        return Some(Rational::from(u32::from(r.is_zero())).into());
    }
    let (_, n) = COSINES.into_iter().find(|(twelfths, _)| r.clone() * 12u32 == *twelfths)?;
    Some(Expression::root(n).scaled(&half()))
}

/// cos πr, for r from 0 to 2.
pub fn cos(r: &Rational) -> Expression {
    if *r > half() {
        return -cos(&(r.clone() - 1u32).abs());
    }
    known_cosine(r).unwrap_or_else(|| symbol(Function::Cos, r))
}

/// sin πr, for r from 0 to 2.
pub fn sin(r: &Rational) -> Expression {
    if *r > 1 {
        return -sin(&(r.clone() - 1u32));
    }
    let acute = r.clone().min(1u32 - r.clone());
    known_cosine(&(half() - &acute)).unwrap_or_else(|| symbol(Function::Sin, &acute))
}

/// cot πr, for r strictly between 0 and 1.
pub fn cot(r: &Rational) -> Expression {
    if *r >= half() {
        return if *r == half() { Expression::default() } else { -cot(&(1u32 - r.clone())) };
    }
    let twice = r.clone() * 2u32;
    match known_cosine(&twice.clone().min(1u32 - twice.clone())) {
        Some(_) => (cos(&twice) + Rational::from(1).into()).times(&sin(&twice).reciprocal()),
        None => symbol(Function::Tan, r).reciprocal(),
    }
}
