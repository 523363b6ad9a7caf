//! The eigenvalues of the core operator.

use fprec::rug::Rational;
use fprec::{Options, Spectrum, Status, Submodule};

use crate::ideals::random_pair;
use crate::{decimal, rng, submodule};

fn spectrum(generators: &str, count: u64) -> Spectrum {
    let found = generators.parse::<Submodule>().unwrap().core(count, Options::digits(30)).unwrap();
    assert!(found.eigenvalues.iter().all(|x| x.status == Status::Ok), "{generators}");
    found
}

fn values(spectrum: &Spectrum) -> Vec<Rational> {
    spectrum.eigenvalues.iter().map(|x| x.value.as_ref().unwrap().to_rational()).collect()
}

#[test]
fn known_lists() {
    for (generators, count, expected, is_whole) in [
        ("z^2-w^3", 5, "1 1/2 -1/2 1/3 -1/3", false),
        ("z^(10^18)-i w", 2, "1 1/2", false),
        ("z-2w", 7, "1 2/5 -2/5 4/21 -4/21 8/85 -8/85", false),
        ("z, w", 10, "1 1 -1", true),
        ("z, w", 3, "1 1 -1", true),
        ("z, w", 2, "1 1", false),
        ("z^3, z w, w^3", 10, "1 1 1 -1 -1", true),
        ("z^2(z^2-3z+1), w^2(w^2-3w+1)", 10, "1 1 -1", true),
        ("z^2, z w, w^2(w^2-3w+1)", 10, "1 1 1 -1 -1", true),
        ("z w", 10, "1", true),
        ("z-3/5, w-4i/5", 10, "1 12/25 -12/25", true),
    ] {
        let found = spectrum(generators, count);
        let exact: Vec<String> =
            found.eigenvalues.iter().map(|x| x.expression().unwrap()).collect();
        assert_eq!(
            (exact.join(" ").as_str(), found.is_whole),
            (expected, is_whole),
            "{generators}"
        );
    }
    // 1 − a² for a = (3 − √5)/2 is (3√5 − 5)/2.
    let found = spectrum("z-w, w^2-3w+1", 10);
    assert_eq!(
        (values(&found)[2].clone(), found.is_whole),
        (decimal("-0.854101966249684544613760503097"), true)
    );
    assert_eq!(spectrum("z-w^2, w(w^2-3w+1)", 2).eigenvalues[1].expression().unwrap(), "1");
}

#[test]
fn a_larger_value_that_comes_late_is_not_skipped() {
    // Its coefficients of Verblunsky rise and fall.
    let p = "2z^3 + z w^2 + 2w^3";
    let polynomial: fprec::Polynomial = p.parse().unwrap();
    let mut squares: Vec<_> =
        (0..80).filter_map(|n| Some(polynomial.inner_product(1, n).unwrap()?.square)).collect();
    assert!(!squares[..10].is_sorted_by(|a, b| a >= b));
    squares.sort_by(|a, b| b.cmp(a));
    let found = spectrum(p, 21);
    let listed = found.eigenvalues[1..]
        .iter()
        .step_by(2)
        .map(|x| x.exact.as_ref().unwrap().rational().clone().square());
    assert_eq!(listed.collect::<Vec<_>>(), squares[..10]);
}

#[test]
fn the_squares_add_up_and_an_exchange_changes_nothing() {
    let mut rng = rng();
    for _ in 0..12 {
        let pair = random_pair(&mut rng).join(", ");
        let [plain, exchanged] =
            [["z", "w"], ["w", "(i z)"]].map(|[z, w]| pair.replace('Z', z).replace('W', w));
        let found = spectrum(&plain, 15);
        assert_eq!(values(&found), values(&spectrum(&exchanged, 15)), "{plain}");
        assert!(values(&found).is_sorted_by(|a, b| a.as_abs().cmp(&b.as_abs()).is_ge()));
        let sigma = submodule(&plain, "1", Options::digits(30)).sigma(1).unwrap().value.unwrap();
        let rest = sigma.to_rational() * 2u32 + 1u32
            - values(&found).into_iter().map(Rational::square).sum::<Rational>();
        assert!(
            rest > decimal("-1e-27") && (!found.is_whole || rest < decimal("1e-27")),
            "{plain}"
        );
    }
}
