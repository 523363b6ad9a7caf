//! The matrices that both routes of an ideal use, against entries computed one by one.

use fastrand::Rng;

use super::cases::Cases;
use crate::algebra::matrix::discs::Rounded;
use crate::algebra::matrix::fractions::{ExactMatrix, Exactly};
use crate::algebra::matrix::{Arithmetic, Matrix};
use crate::algebra::sparse::Coefficient;
use crate::arith::disc::Disc;
use crate::arith::work::{Budget, LONG_NANOS};
use crate::error::Result;

type Entries = Matrix<Coefficient>;

fn times(a: &Entries, b: &Entries) -> Entries {
    Matrix::from_fn(a.height(), b.width(), |i, k| {
        let mut sum = Coefficient::default();
        (0..a.width()).for_each(|n| sum += &a[(i, n)].times(&b[(n, k)]));
        sum
    })
}

/// A third of its entries are zero, and its large diagonal makes it invertible.
fn random(rng: &mut Rng, size: usize) -> Entries {
    let mut entry = |is_diagonal: bool| {
        let (kept, below) = (i32::from(rng.u8(..3) > 0), rng.i32(1..9));
        let [re, im] = [100 * i32::from(is_diagonal), 0]
            .map(|more| (kept * rng.i32(-9..9) + more * below, 99 * below).into());
        Coefficient { re, im }
    };
    Matrix((0..size).map(|i| (0..size).map(|k| entry(i == k)).collect()).collect())
}

/// In one arithmetic: a⁶·b·b\*⁶, a⁻¹·(ab), b less the characteristic polynomial of a at a, and
/// b + tr(ab)·b.
fn results<R: Arithmetic>(ring: &R, [a, b]: [R::Matrix; 2], size: usize) -> Result<Vec<R::Matrix>> {
    let mut found = Vec::new();
    // The step of 5 has both binary digits, so the power takes both of its branches.
    ring.sandwiches([&a, &b], &b, [1, 6].into_iter(), |m| {
        found = vec![m.clone()];
        Ok(())
    })?;
    found.push(ring.solve(&a, &ring.times(&a, &b)?)?);
    let (identity, equation) = (ring.identity(&a), ring.characteristic(&a, 0, size, |_| false)?);
    let step = |sum, c| ring.plus(&ring.times(&a, &sum)?, c, &identity);
    found.push(ring.minus(&b, &equation[1..].iter().try_fold(identity.clone(), step)?)?);
    found.push(ring.plus(&b, &ring.trace_of_product(&a, &b)?, &b)?);
    Ok(found)
}

pub fn operations(rng: &mut Rng, cases: &mut Cases) {
    let (budget, rounded) = (Budget::new("the audit", LONG_NANOS), Rounded(120));
    for size in [1, 2, 3, 5] {
        let [a, b] = [(); 2].map(|()| random(rng, size));
        let adjoint = b.transposed(Coefficient::conj);
        let (product, mut factor) = (times(&a, &b), Coefficient::real(1));
        (0..size).for_each(|i| factor += &product[(i, i)]);
        let sandwich = (0..6).fold(b.clone(), |m, _| times(&times(&a, &m), &adjoint));
        let truths = [sandwich, b.clone(), b.clone(), b.map(|x| x.times(&factor))];
        let exact = [&a, &b].map(ExactMatrix::new);
        let discs = results(&rounded, exact.each_ref().map(|x| rounded.matrix(x)), size)
            .unwrap_or_default();
        let exact = results(&Exactly(&budget), exact, size).unwrap_or_default();
        for (i, truth) in truths.iter().enumerate() {
            let case = format_args!("result {i} for the size {size}");
            cases.compare(case, exact.get(i).map(ExactMatrix::entries).as_ref(), Some(truth));
            let holds = |(x, c): (&Disc, &Coefficient)| {
                let distance = (x.clone().centre() - &Disc::complex(c, 400)).centre();
                x.radius().is_below(-90) && distance.size().log2() <= x.radius().log2().max(-390.0)
            };
            cases.require(
                case,
                discs.get(i).is_some_and(|found| found.entries().zip(truth.entries()).all(holds)),
            );
        }
    }
}
