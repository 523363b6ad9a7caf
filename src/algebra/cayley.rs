//! A complex polynomial on the unit circle, as real polynomials.

use rug::Integer;

use super::dense::Dense;
use crate::arith::gaussian::Gaussian;

/// The real and the imaginary parts of the coefficients.
pub fn parts(q: &[Gaussian<Integer>]) -> [Dense; 2] {
    let re = Dense::new(q.iter().map(|c| c.re.clone()).collect());
    [re, Dense::new(q.iter().map(|c| c.im.clone()).collect())]
}

/// The product of q and the polynomial with the conjugate coefficients.
pub fn norm(q: &[Gaussian<Integer>]) -> Dense {
    let [re, im] = parts(q);
    let mut norm = re.times(&re);
    norm.add_multiple(&im.times(&im), Integer::ONE, 0);
    norm
}

/// A real polynomial that has the roots of q: itself, or its norm.
pub fn real_multiple(q: &[Gaussian<Integer>]) -> Dense {
    let [re, im] = parts(q);
    if im.is_zero() { re } else { norm(q) }
}

/// |q(x)|²·(1 + t²)ᵈ as a polynomial in the real t for which x = (1 + it)/(1 − it).
///
/// The upper half-plane stands for the disc. Each zero of q at −1 lowers the degree by 2.
pub fn weight(q: &[Gaussian<Integer>]) -> Dense {
    let turned = |p: &[Gaussian<Integer>], sign: i8| {
        let (mut product, unit) =
            ([p, &[Gaussian::default()]].concat(), Gaussian { re: 0.into(), im: sign.into() });
        product[1..].iter_mut().zip(p).for_each(|(sum, c)| sum.add_product(c, &unit));
        product
    };
    let (mut sum, mut power) = (Vec::new(), vec![Gaussian::<Integer>::real(1)]);
    for c in q {
        sum = turned(&sum, -1);
        sum.iter_mut().zip(&power).for_each(|(sum, x)| sum.add_product(c, x));
        power = turned(&power, 1);
    }
    norm(&sum)
}
