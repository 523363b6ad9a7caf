//! A finite sum whose terms are added as they stand. Proof: `docs/proofs/series.md`, "Ranges".

use rug::Rational;

use super::cut_ray::CutRay;
use crate::algebra::exact::form::ExactForm;
use crate::arith::enclosure::Enclosure;
use crate::arith::{join, log2, magnitude};
use crate::error::Result;
use crate::limits::{MAX_EXACT_DIGITS, SPREADSHEET_DIGITS};
use crate::proof::evaluation::{Evaluation, Rationality, Status};
use crate::proof::options::{Exact, Method, Options};
use crate::proof::quantity::{Estimate, Quantity};
use crate::proof::single::certify;
use crate::sums::poles::division::DividedSum;
use crate::sums::terms::finite;

/// A fraction in lowest terms can be so many times shorter than the product of the denominators.
const SHORTENING: u64 = 10;

/// The terms, and each route's fraction if it was asked for one.
struct DirectSum<'a> {
    cuts: &'a [CutRay],
    series: Option<Rational>,
    closed: Option<ExactForm>,
}

/// The sum over the `cuts`: exact where that is cheap or asked for, and otherwise in fixed point.
pub fn evaluate(cuts: &[CutRay], options: &Options) -> Result<Evaluation> {
    let digits: f64 = cuts.iter().map(CutRay::digits).sum();
    let wanted = options.form_digits().max(SPREADSHEET_DIGITS).saturating_mul(SHORTENING);
    if digits > wanted.min(MAX_EXACT_DIGITS) as f64 {
        let evaluation = DirectSum { cuts, series: None, closed: None }.evaluate(options)?;
        // Only the fraction settles a zero or a tie.
        if evaluation.status != Status::Enclosed || digits > MAX_EXACT_DIGITS as f64 {
            return Ok(evaluation);
        }
    }
    DirectSum::exact(cuts, options.method).evaluate(options)
}

impl<'a> DirectSum<'a> {
    fn exact(cuts: &'a [CutRay], method: Method) -> Self {
        let series = |cut: &CutRay| finite::exactly(&cut.term, 0..cut.count as i64);
        let closed = |cut: &CutRay| DividedSum::new(&cut.term, cut.count).exactly();
        let (series, closed) = join(
            cuts.iter().any(|cut| cut.digits() > SPREADSHEET_DIGITS as f64),
            || (method != Method::Closed).then(|| cuts.iter().map(series).sum()),
            || (method != Method::Series).then(|| cuts.iter().map(closed).sum()),
        );
        Self { cuts, series, closed: closed.map(|sum| ExactForm::new(sum, 0.into())) }
    }

    fn closed_fraction(&self) -> Option<&Rational> {
        self.closed.as_ref().map(ExactForm::rational)
    }

    fn count(&self) -> u64 {
        self.cuts.iter().map(|cut| cut.count).sum()
    }

    /// A route's `fraction` if it has one, and otherwise the sum of what it finds for `each` ray.
    fn enclose(
        &self,
        fraction: Option<&Rational>,
        scale: i64,
        each: impl Fn(&CutRay) -> Enclosure,
    ) -> Enclosure {
        match fraction {
            Some(fraction) => Enclosure::rational(fraction, scale),
            None => self.cuts.iter().map(each).fold(Enclosure::exact(0), |a, b| a.add(&b)),
        }
    }

    fn evaluate(&self, options: &Options) -> Result<Evaluation> {
        let mut evaluation = certify(self, options)?;
        if self.series.as_ref().zip(self.closed_fraction()).is_some_and(|(a, b)| a != b) {
            evaluation.contradict();
        }
        evaluation.rationality = Some(Rationality::Rational);
        let wanted = options.exact != Exact::Never && evaluation.status != Status::Mismatch;
        let shown = self.closed.as_ref().filter(|form| wanted && form.fits(options.exact_digits()));
        evaluation.spelled = shown.map(|form| form.rational().clone().into());
        evaluation.exact = shown.cloned();
        Ok(evaluation)
    }
}

impl Quantity for DirectSum<'_> {
    /// From the fraction, or else from the terms at the ends.
    fn smallness(&self) -> i64 {
        if let Some(fraction) = self.series.as_ref().or(self.closed_fraction()) {
            return (-magnitude(fraction)).max(0);
        }
        let ends = |cut: &CutRay| [0, cut.count - 1].map(|m| cut.term.at(&m.into()));
        let terms = self.cuts.iter().flat_map(ends).filter(|(above, _)| *above != 0);
        terms.map(|(p, q)| (log2(&q) - log2(&p)).max(0.0) as i64).min().unwrap_or(0)
    }

    fn may_tie(&self) -> bool {
        true
    }

    fn series(&self, scale: i64) -> Result<Estimate> {
        let each = |cut: &CutRay| finite::enclose(&cut.term, 0..cut.count as i64, scale);
        let enclosure = self.enclose(self.series.as_ref(), scale, each);
        Ok(Estimate { enclosure, terms: Some(self.count()) })
    }

    fn series_fraction(&self) -> Option<Rational> {
        self.series.clone()
    }

    fn stopped_series(&self) -> Option<(&Rational, u64)> {
        self.series.as_ref().map(|sum| (sum, self.count()))
    }

    fn form(&self) -> Option<&ExactForm> {
        self.closed.as_ref()
    }

    fn closed(&self, scale: i64) -> Result<Enclosure> {
        let each =
            |cut: &CutRay| DividedSum::new(&cut.term, cut.count).enclose(cut.term_bits(), scale);
        Ok(self.enclose(self.closed_fraction(), scale, each))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sums::rational::Series;
    use crate::sums::rational::sum::RationalSum;

    #[test]
    fn fractions_that_differ_far_past_the_digits_are_a_mismatch() {
        let parts = "1/(n^2+1)".parse::<Series>().unwrap().ending_at(9).parts().unwrap();
        let mut sum = DirectSum::exact(&parts.cuts, Method::Both);
        assert_eq!(sum.evaluate(&Options::digits(5)).unwrap().status, Status::Ok);
        *sum.series.as_mut().unwrap() += Rational::from((1, u128::MAX));
        let wrong = sum.evaluate(&Options::digits(5)).unwrap();
        assert_eq!((wrong.status, wrong.expression()), (Status::Mismatch, None));
    }

    #[test]
    fn fractions_fixed_point_and_series_agree() {
        for text in [
            "(-1)^n (n^5 + 2)/((3n+1)^2 (n^2+7))",
            "n^3/((n-9020)^2 (n+4000))",
            "1/((n^2 - 5099n - 36400000)(2n-7))",
        ] {
            let series = text.parse::<Series>().unwrap().starting_at(-3001).ending_at(9000);
            let (parts, options) = (series.parts().unwrap(), Options::digits(40));
            let [exact, fixed, series] = [
                DirectSum::exact(&parts.cuts, Method::Both).evaluate(&options),
                DirectSum { cuts: &parts.cuts, series: None, closed: None }.evaluate(&options),
                RationalSum::new(&parts, options).evaluate(),
            ]
            .map(|found| found.map(|sum| (sum.status, sum.value)).unwrap());
            assert_eq!(exact.0, Status::Ok, "{text}");
            assert_eq!([&fixed, &series], [&exact; 2], "{text}");
        }
    }
}
