//! Common factors of polynomials, and inverses modulo one.

use rug::Integer;

use super::dense::Dense;

/// Polynomials, each with its exponent.
pub type Factors = Vec<(Dense, u32)>;

/// The primitive gcd of two nonzero polynomials, if it is not constant.
///
/// By a theorem of Char, Geddes and Gonnet, it can be read from the digits of the gcd of two values,
/// in a base above twice the smaller height plus 2, provided that what is read divides both.
pub fn common_factor(a: &Dense, b: &Dense) -> Option<Dense> {
    if a.degree() < b.degree() {
        return common_factor(b, a);
    }
    if b.degree() < 2 {
        let [constant, slope] = &b.0[..] else { return None };
        let mut value = Integer::new();
        a.put_homogeneous([&constant.as_neg(), slope], &mut value);
        return value.is_zero().then(|| b.clone().primitive().1);
    }
    let [a, b] = [a, b].map(|p| p.clone().primitive().1);
    let mut bits = a.bits().min(b.bits()) + 16;
    loop {
        let value = |p: &Dense| p.0.iter().rev().fold(Integer::new(), |v, c| (v << bits) + c);
        let (mut rest, mut digits) = (value(&a).gcd(&value(&b)), Vec::new());
        while !rest.is_zero() {
            digits.push(rest.clone().keep_signed_bits(bits));
            rest = (rest - &digits[digits.len() - 1]) >> bits;
        }
        let (_, candidate) = Dense::new(digits).primitive();
        if candidate.degree() == 0 {
            return None;
        }
        if a.divided(&candidate).is_some() && b.divided(&candidate).is_some() {
            return Some(candidate);
        }
        bits *= 2;
    }
}

/// `whole` over a primitive factor of it.
pub fn cofactor(whole: &Dense, factor: &Dense) -> Dense {
    whole.divided(factor).expect("a common factor divides")
}

/// The same product of primitive polynomials, with factors that are square-free and coprime.
pub fn separate(mut waiting: Factors) -> Factors {
    let mut basis: Factors = Vec::new();
    while let Some((f, e)) = waiting.pop() {
        if f.degree() == 0 || e == 0 {
            continue;
        }
        if f.degree() > 1
            && let Some(repeated) = common_factor(&f, &f.derivative())
        {
            waiting.extend([(cofactor(&f, &repeated), e), (repeated, e)]);
            continue;
        }
        let shared = |(i, (g, _)): (usize, &(Dense, u32))| match (f.degree(), g.degree()) {
            (1, 1) => (f == *g).then(|| (i, f.clone())),
            _ => Some((i, common_factor(&f, g)?)),
        };
        match basis.iter().enumerate().find_map(shared) {
            Some((i, common)) => {
                let (g, other) = basis.swap_remove(i);
                waiting.extend([(cofactor(&f, &common), e), (cofactor(&g, &common), other)]);
                waiting.push((common, e + other));
            }
            None => basis.push((f, e)),
        }
    }
    basis
}

/// (s, c) with s·`a` ≡ c, a nonzero constant, modulo a polynomial that is prime to `a`.
pub fn inverse(a: Dense, modulus: &Dense) -> (Dense, Integer) {
    let (mut before, mut last) = ((modulus.clone(), Dense::default()), (a, Dense::constant(1)));
    while last.0.degree() > 0 {
        let (multiplier, quotient, rest) = before.0.pseudo_divided(&last.0);
        let mut factor = before.1.scaled(&multiplier);
        factor.add_multiple(&quotient.times(&last.1), Integer::NEG_ONE, 0);
        let content = factor.content(&rest.content(&Integer::ZERO));
        (before, last) = (last, (rest.over(&content), factor.over(&content)));
    }
    (last.1, last.0.lead().clone())
}
