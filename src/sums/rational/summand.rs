//! A typed summand, and the series over n ≥ 0 that it stands for.

use rug::{Assign, Integer, Rational};

use super::factored::{Factored, FunctionsOfIndex};
use crate::algebra::dense::Dense;
use crate::algebra::gcd::separate;
use crate::algebra::rational_function::RationalFunction;
use crate::algebra::rational_roots::rational_roots;
use crate::algebra::root_radius::{disc, least_bits};
use crate::arith::{bernoulli_weights, bits_for};
use crate::error::{Argument, Error, Refusal, Result, quoted};
use crate::limits::{MAX_ASYMPTOTIC_DIGITS, MAX_SPREAD};
use crate::sums::poles::hurwitz::is_near;
use crate::syntax::direct::{self, Given, Residue, contradiction};
use crate::syntax::expand::expand;
use crate::syntax::number::MAX_NUMERAL_DIGITS;
use crate::syntax::source::{MAX_FORMULA_CHARACTERS, Source};
use crate::syntax::tokens::Language;
use crate::syntax::tree::{self, Tree};

/// Of a pole from the first index: room beyond the largest parameter of F, and within an `i64`.
const MAX_DISTANCE: u64 = 1_500_000_000_000_000_000;

const LANGUAGE: Language<'_> = Language {
    names: &[&["n", "𝑛"], &["r", "𝑟"], &["mu", "μ", "µ", "\\mu"], &["nu", "ν", "\\nu"]],
    hint: "a summand must be rational in n (or r), mu and nu, apart from (-1)^n",
    number_digits: MAX_NUMERAL_DIGITS,
};

/// The parameters, by their places among the names.
const PARAMETERS: [(usize, &str); 2] = [(2, "mu"), (3, "nu")];

#[derive(Clone, Debug)]
pub struct Summand {
    source: Source,
    tree: Tree,
}

/// A series as the sum of its `parts` over n ≥ 0: one part, or those of the even and the odd terms.
pub struct Parts {
    pub parts: Vec<RationalFunction>,
    /// The indices in range at which the text divides by zero, although the function has no pole.
    pub cancelled: Vec<Integer>,
}

impl Parts {
    /// About how many words its integers take.
    pub fn words(&self) -> usize {
        let polynomials = self
            .parts
            .iter()
            .flat_map(|part| part.factors.iter().map(|(f, _)| f).chain([&part.numerator]));
        let divisors = self.parts.iter().map(|part| &part.divisor);
        let integers = polynomials.flat_map(|f| &f.0).chain(divisors).chain(&self.cancelled);
        integers.map(|n| n.as_limbs().len().max(1)).sum()
    }

    /// An estimate of the peak bytes for the sum.
    pub fn memory(&self, digits: u64) -> f64 {
        // For each bit of precision and each unit of the degree, twice what was measured.
        const BYTES: f64 = 16.0;
        let (bits, degree) =
            (bits_for(digits), self.parts.iter().map(RationalFunction::degree).sum::<usize>());
        let mut factors = self.parts.iter().flat_map(|part| &part.factors);
        let is_far = digits <= MAX_ASYMPTOTIC_DIGITS && !factors.all(|(f, e)| is_near(f, *e, bits));
        let numbers = bernoulli_weights::memory(bits as usize / 14, 3.0 * bits as f64, bits);
        BYTES * bits as f64 * (degree + 1) as f64 + if is_far { 2.0 * numbers } else { 0.0 }
    }
}

impl Summand {
    pub fn new(text: &str) -> Result<Self> {
        let source = Source::new(text, MAX_FORMULA_CHARACTERS, |word| LANGUAGE.spells(word))?;
        let summand = Self { tree: tree::parse(&source, &LANGUAGE)?, source };
        if summand.mentions(0) && summand.mentions(1) {
            return Err(Error::Input("the summand has both n and r, but only one index".into()));
        }
        Ok(summand)
    }

    fn mentions(&self, name: usize) -> bool {
        self.tree.mentions(&|other| other == name)
    }

    pub fn text(&self) -> String {
        self.source.body_text().trim().into()
    }

    pub fn index(&self) -> &'static str {
        if self.mentions(1) { "r" } else { "n" }
    }

    /// For a text such as 1/4n^2, whose writer may have meant a longer divisor.
    fn hint(&self) -> &'static str {
        let goes_on = |divisor: &str| {
            let rest = divisor.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
            rest.len() < divisor.trim_start().len()
                && rest.trim_start().starts_with(['n', 'r', '('])
        };
        match self.text().split('/').skip(1).any(goes_on) {
            true => "; note that 1/2n is read as n/2, and not as 1/(2n)",
            false => "",
        }
    }

    /// Refuses a parameter that has no value, and a value that has no parameter.
    pub fn require(&self, given: [bool; 2]) -> Result<(), Refusal> {
        for ((place, name), given) in PARAMETERS.into_iter().zip(given) {
            if given != self.mentions(place) {
                return Err(match given {
                    true => Error::Input(format!(
                        "{name} has a value, but {} has no {name}",
                        quoted(&self.text())
                    ))
                    .into(),
                    false => Refusal::proposing(
                        format!("the summand has {name}, so it needs a value:"),
                        Argument::Parameter(name.into()),
                        "1/2".into(),
                        ", say",
                    ),
                });
            }
        }
        Ok(())
    }

    /// The series from the index `from` on, if it converges and is within the limits.
    pub fn parts(&self, from: i64, [mu, nu]: [Option<&Rational>; 2]) -> Result<Parts, Refusal> {
        self.require([mu.is_some(), nu.is_some()])?;
        let (values, mut divisors) = ([None, None, mu, nu], Vec::new());
        let mut classes: Vec<Factored> = Vec::new();
        for first in [from, from + 1] {
            let mut ring = FunctionsOfIndex::new(&values, first % 2 != 0);
            classes.push(expand(&self.tree, &self.source, &mut ring)?);
            divisors.push(separate(ring.divisors.into_iter().map(|f| (f, 1)).collect()));
            if !ring.alternates {
                break;
            }
        }
        classes.dedup();
        let diverges = |why: &str| Err(Error::Input(format!("the series diverges: {why}")).into());
        if classes.iter().any(|c| c.coefficient != 0 && c.degree(1) >= c.degree(-1)) {
            return diverges(&format!("its terms do not tend to 0{}", self.hint()));
        }
        let step = Integer::from(classes.len());
        let part = |(first, class): (i64, Factored)| {
            let part = class.reduced().shifted(&first.into());
            if step == 1 { part } else { part.stretched(&step) }
        };
        let parts: Vec<RationalFunction> = (from..).zip(classes).map(part).collect();
        if parts.iter().map(RationalFunction::residue_sum).sum::<Rational>() != 0 {
            return diverges(&format!("its terms fall only like 1/{}", self.index()));
        }
        parts.iter().try_for_each(check_poles)?;
        // Each pole in range is a root of a divisor, for the n of its parity.
        let mut zeros: Vec<Integer> = Vec::new();
        for (first, own) in (from..).zip(&divisors) {
            // From a first index of 0 on, most divisors show by their signs that they have none.
            let may_vanish = |f: &Dense| from < 0 || f.0[0] == 0 || f.0.iter().any(|c| *c < 0);
            let roots =
                own.iter().filter(|(f, _)| may_vanish(f)).flat_map(|(f, _)| rational_roots(f));
            let whole = roots.filter(Rational::is_integer).map(|root| root.into_numer_denom().0);
            zeros.extend(
                whole.filter(|n| {
                    *n >= from && n.is_congruent(&first.into(), &divisors.len().into())
                }),
            );
        }
        zeros.sort();
        let is_pole = |n: &&Integer| {
            let (m, class) = Integer::from(*n - from).div_rem(step.clone());
            parts[class.to_usize_wrapping()].at(&m).1 == 0
        };
        if let Some((first, last)) = zeros.iter().find(is_pole).zip(zeros.iter().rfind(is_pole)) {
            let (index, which) = (self.index(), if first == last { "it" } else { "the last one" });
            let opening = format!(
                "the summand has a pole at {index} = {first}; to start after {which}, give"
            );
            let next = Integer::from(last + 1).to_string();
            return Err(Refusal::proposing(opening, Argument::FirstIndex, next, ""));
        }
        Ok(Parts { parts, cancelled: zeros })
    }

    /// Both routes start from the `parts`, so they are compared with the text at some indices.
    pub fn confirm(
        &self,
        parts: &[RationalFunction],
        from: i64,
        values: [Option<&Rational>; 2],
    ) -> Result<()> {
        // The first terms, and two that are past any root that a summand could have by chance.
        let mut n = Rational::new();
        for offset in [0, 1, 2, 1_000_000_007, 4_000_000_014u64] {
            n.assign(i128::from(from) + i128::from(offset));
            let [mu, nu] = values.map(|value| value.unwrap_or(&n));
            let typed = direct::value(&self.tree, &[&n, &n, mu, nu].map(Given::Fraction));
            let count = parts.len() as u64;
            let (above, below) = parts[(offset % count) as usize].at(&(offset / count).into());
            if typed.is_some_and(|x| x * Residue::whole(&below) != Residue::whole(&above)) {
                return Err(contradiction(format_args!("the term at {} = {n}", self.index())));
            }
        }
        Ok(())
    }
}

fn check_poles(part: &RationalFunction) -> Result<()> {
    for (f, _) in &part.factors {
        // The one pole of such a factor is below 2⁶⁰, which is within the limit.
        if f.degree() == 1 && f.0[0].significant_bits() <= 60 {
            continue;
        }
        // A pole past 2⁸⁰ is far past the limit, and its disc would take long to find.
        let found = (least_bits(f) < 80.0).then(|| disc([f].into_iter()));
        let Some((centre, radius)) = found.filter(|(c, r)| c.clone().abs() + r <= MAX_DISTANCE)
        else {
            return Err(Error::Limit(
                "a pole is past the limit of 1.5·10^18 from the first index".into(),
            ));
        };
        if radius > MAX_SPREAD && centre + radius.clone() * 5u32 / 4u32 > MAX_SPREAD {
            return Err(Error::Limit(format!(
                "the poles of one factor spread over about {:.0e}, past the limit of 10^7; if they \
                 are rational, write the denominator as a product",
                radius.to_f64()
            )));
        }
    }
    Ok(())
}
