//! The closed route: each diagonal as a bilinear form, whose weights are harmonic numbers and π².
//!
//! It takes φ(0) = 0, needs no basis, and runs in fractions or in discs. Proof:
//! `docs/proofs/blaschke.md`, "The closed route".

use rayon::prelude::*;

use crate::algebra::matrix::Arithmetic;
use crate::arith::meter;

/// The Taylor coefficients of 1, θ, θ², …, from those of θ.
pub fn powers<'a, R: Arithmetic>(
    ring: &'a R,
    series: &'a [R::Scalar],
) -> impl Iterator<Item = Vec<R::Scalar>> + 'a {
    let one = (0..series.len()).map(|i| ring.whole((i == 0).into())).collect();
    std::iter::successors(Some(one), |power: &Vec<R::Scalar>| {
        meter::heed();
        Some(ring.series_product(power, series))
    })
}

/// K(s, s − u) for s ≥ 1 and u below a width, from the first `seen` coefficients of the `powers`.
struct KernelBand<'a, S> {
    powers: &'a [Vec<S>],
    seen: usize,
    rows: Vec<Vec<S>>,
}

impl<'a, S: Clone + Send + Sync> KernelBand<'a, S> {
    fn new<R: Arithmetic<Scalar = S>>(ring: &R, powers: &'a [Vec<S>], width: usize) -> Self {
        Self {
            powers,
            seen: 0,
            rows: (1..powers.len()).map(|s| vec![ring.whole(0); s.min(width)]).collect(),
        }
    }

    fn advance<R: Arithmetic<Scalar = S> + Sync>(&mut self, ring: &R, to: usize) {
        let (powers, new, one) = (self.powers, self.seen..to, ring.whole(1));
        self.rows.par_iter_mut().enumerate().for_each(|(before, row)| {
            meter::heed();
            let conjugates = |s: usize, sign: i64| -> Vec<S> {
                powers[s][new.clone()]
                    .iter()
                    .map(|c| ring.dot(&[(&ring.conjugate(c), &one)], sign))
                    .collect()
            };
            let (earlier, own) = (conjugates(before, 1), conjugates(before + 1, -1));
            for (u, entry) in row.iter_mut().enumerate() {
                let added = earlier.iter().zip(&powers[before - u][new.clone()]);
                let pairs: Vec<_> = added
                    .chain(own.iter().zip(&powers[before + 1 - u][new.clone()]))
                    .chain([(&*entry, &one)])
                    .collect();
                *entry = ring.dot(&pairs, 1);
            }
        });
        self.seen = to;
    }
}

/// F(t,s) and G(t,s) in the row s and the column t, counted from 1, with that value for ζ(2).
fn weights<R: Arithmetic + Sync>(
    ring: &R,
    [height, width]: [usize; 2],
    zeta: &R::Scalar,
) -> Vec<Vec<[R::Scalar; 2]>>
where
    R::Scalar: Send + Sync,
{
    let combined = |terms: &[(i64, &R::Scalar)], divisor: i64| {
        let factors: Vec<_> = terms.iter().map(|&(factor, _)| ring.whole(factor)).collect();
        ring.dot(&factors.iter().zip(terms.iter().map(|&(_, x)| x)).collect::<Vec<_>>(), divisor)
    };
    let (one, mut harmonic, mut zetas) = (ring.whole(1), vec![ring.whole(0)], vec![zeta.clone()]);
    for n in 1..=height.max(width) as i64 {
        harmonic.push(combined(&[(n, &harmonic[n as usize - 1]), (1, &one)], n));
        zetas.extend(
            (n <= width as i64)
                .then(|| combined(&[(n * n, &zetas[n as usize - 1]), (-1, &one)], n * n)),
        );
    }
    // The sum of 1/((r+a)(r+b)).
    let pair = |a: i64, b: i64| match [a, b].map(|n| n as usize - 1) {
        [i, k] if i == k => zetas[i].clone(),
        [i, k] => combined(&[(1, &harmonic[k]), (-1, &harmonic[i])], b - a),
    };
    let weight = |t: i64, s: i64| {
        let [a, b, c, d] = [pair(t, s), pair(t, s + 1), pair(t + 1, s), pair(t + 1, s + 1)];
        [
            combined(
                &[((t - 1) * (s - 1), &a), ((1 - t) * s, &b), (t * (1 - s), &c), (t * s, &d)],
                1,
            ),
            combined(&[(1 - t, &a), (t - 1, &b), (t, &c), (-t, &d)], 1),
        ]
    };
    (1..=height as i64)
        .into_par_iter()
        .map(|s| (1..=width as i64).map(|t| weight(t, s)).collect())
        .collect()
}

/// For each pair of shifts zᵃ and wᵇ, which ascend, and each of the `zetas` in the place of ζ(2): a
/// number whose real part is the sum of the diagonals s − t < `gaps`. The powers of θ reach s = `gaps` + b − 1,
/// or vanish from their last on, and those of φ reach b.
pub fn sums<R: Arithmetic + Sync>(
    ring: &R,
    [theta, phi]: [&[Vec<R::Scalar>]; 2],
    shifts: &[[usize; 2]],
    gaps: usize,
    zetas: &[R::Scalar],
) -> Vec<Vec<R::Scalar>>
where
    R::Scalar: Send + Sync,
{
    let (width, one) = (phi.len() - 1, ring.whole(1));
    let (mut far, mut near) =
        (KernelBand::new(ring, theta, width), KernelBand::new(ring, phi, width));
    let tables: Vec<_> =
        zetas.iter().map(|zeta| weights(ring, [theta.len() - 1, width], zeta)).collect();
    let sum = |&[a, b]: &[usize; 2]| {
        far.advance(ring, a);
        near.advance(ring, b);
        // Each entry off the diagonal stands for its mirror image too.
        let weighted = |factor: fn(i64) -> i64| -> Vec<Vec<R::Scalar>> {
            let entry = |(u, x)| ring.dot(&[(&ring.conjugate(x), &ring.whole(factor(u)))], 1);
            near.rows[..b].iter().map(|row| (0..).zip(row).map(entry).collect()).collect()
        };
        let factors = [weighted(|u| 1 + u.min(1)), weighted(|u| 2 * u)];
        let row = |(i, row): (usize, &Vec<R::Scalar>)| {
            meter::heed();
            let places: Vec<(usize, usize)> =
                ((i + 1).saturating_sub(gaps)..b).flat_map(|k| [(k, 0), (k, 1)]).collect();
            let moment = |&(k, which): &(usize, usize)| {
                ring.dot(&row.iter().zip(&factors[which][k]).collect::<Vec<_>>(), 1)
            };
            let moments: Vec<R::Scalar> = places.iter().map(moment).collect();
            let total = |table: &Vec<Vec<[R::Scalar; 2]>>| {
                ring.dot(
                    &moments
                        .iter()
                        .zip(places.iter().map(|&(k, which)| &table[i][k][which]))
                        .collect::<Vec<_>>(),
                    1,
                )
            };
            tables.iter().map(total).collect::<Vec<_>>()
        };
        let rows: Vec<Vec<R::Scalar>> = far.rows.par_iter().enumerate().map(row).collect();
        (0..zetas.len())
            .map(|i| ring.dot(&rows.iter().map(|row| (&row[i], &one)).collect::<Vec<_>>(), 1))
            .collect()
    };
    shifts.iter().map(sum).collect()
}
