//! The rational roots of a polynomial, by lifting its roots modulo a prime.

use rug::ops::RemRounding;
use rug::{Integer, Rational};

use super::dense::Dense;

/// The primitive linear polynomial with that root.
pub fn factor(root: &Rational) -> Dense {
    Dense::linear(-root.numer().clone(), root.denom())
}

/// For a square-free polynomial that is not constant.
pub fn rational_roots(f: &Dense) -> Vec<Rational> {
    if f.degree() == 1 {
        return vec![(-f.0[0].clone(), f.lead()).into()];
    }
    let slope = f.derivative();
    // Below the square of the degree, two roots would often meet.
    let mut prime = Integer::from(f.degree().pow(2));
    let residues = loop {
        prime.next_prime_mut();
        if let Some(residues) = simple_roots(f, &slope, prime.to_u32_wrapping()) {
            break residues;
        }
    };
    // The leading coefficient times a root is an integer, below the square of the height.
    let bits = 2 * f.bits() + 2;
    let lift = |residue: u32| {
        let (mut root, mut modulus) = (Integer::from(residue), prime.clone());
        while modulus.significant_bits() <= bits {
            modulus.square_mut();
            let value = |p: &Dense| {
                p.0.iter().rev().fold(Integer::new(), |v, c| (v * &root + c) % &modulus)
            };
            let step = value(f) * value(&slope).invert(&modulus).ok()?;
            root = (root - step).rem_euc(&modulus);
        }
        let candidate = Rational::from(((root * f.lead()).div_rem_round(modulus).1, f.lead()));
        f.divided(&factor(&candidate)).map(|_| candidate)
    };
    residues.into_iter().filter_map(lift).collect()
}

/// The roots modulo `prime`, if they are simple and the degree does not drop.
fn simple_roots(f: &Dense, slope: &Dense, prime: u32) -> Option<Vec<u32>> {
    let [f, slope] = [f, slope].map(|p| p.0.iter().map(|c| c.mod_u(prime)).collect::<Vec<_>>());
    let vanishes = |p: &[u32], x: u32| {
        let step = |v: u64, &c: &u32| (v * u64::from(x) + u64::from(c)) % u64::from(prime);
        p.iter().rev().fold(0, step) == 0
    };
    let roots = (0..prime).filter(|&x| vanishes(&f, x));
    (f[f.len() - 1] != 0).then(|| roots.map(|x| (!vanishes(&slope, x)).then_some(x)).collect())?
}
