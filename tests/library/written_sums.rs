//! Sums as people and other systems write them: any letters, and a range in the text.

use fprec::rug::Rational;
use fprec::{Error, Options, Series};

use crate::rng;

const BASEL: &str = "1.64493406685";

fn value(series: Series) -> Result<String, Error> {
    Ok(series.evaluate(Options::digits(12))?.value.unwrap().to_string())
}

fn given(text: &str, values: &[(&str, i32)]) -> Result<Series, Error> {
    let give = |series: Series, &(name, x): &(&str, i32)| series.with_parameter(name, x.into());
    Ok(values.iter().fold(text.parse()?, give))
}

#[track_caller]
fn all_give(wanted: &str, texts: &[&str]) {
    for text in texts {
        let found = text.parse().and_then(value).unwrap_or_else(|error| error.to_string());
        assert_eq!(found, wanted, "{text}");
    }
}

/// The first line of each refusal, which does not repeat the text, must have the cause.
#[track_caller]
fn refused(values: &[(&str, i32)], cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        let message = given(text, values).and_then(value).expect_err(text).to_string();
        assert!(message.lines().next().unwrap().contains(cause), "{text}: {message}");
    }
}

#[test]
fn the_index_is_the_letter_that_has_no_value() {
    for text in ["1/k^2", "1/i^2", "1/e^2", "1/N^2", "1/mu^2", "ℓ⁻²", r"1/\lambda^2", "a_k = 1/𝑘²"]
    {
        assert_eq!(value(text.parse::<Series>().unwrap().starting_at(1)).unwrap(), BASEL, "{text}");
    }
    let series = given("1/(n^2+a^2)", &[("a", 2)]).unwrap().starting_at(1);
    let found = series.evaluate(Options::digits(21)).unwrap().value.unwrap();
    assert_eq!(found.to_string(), "0.660403641321115114193");
    let plain = value("1/(2n^2+3n+1)".parse().unwrap()).unwrap();
    for (text, [first, second]) in [
        ("1/(an^2+bn+1)", ["a", "b"]),
        ("1/(nk^2+rk+1)", ["n", "r"]),
        ("1/(munn+nun+1)", ["mu", "nu"]),
        (r"1/(\alpha j^2+βj+1)", ["α", "beta"]),
        ("1/(e n^2+in+1)", ["e", "i"]),
        ("1/(an(n+1)+(A-a)n+1)", ["a", "A"]),
    ] {
        assert_eq!(
            given(text, &[(first, 2), (second, 3)]).and_then(value).unwrap(),
            plain,
            "{text}"
        );
    }
    assert_eq!(value("3".parse::<Series>().unwrap().ending_at(9)).unwrap(), "30.0000000000");
    all_give("-0.822467033424", &["Σ_{k≥1} (-1)ᵏ/k²", r"\sum_{k\ge1}\frac{(-1)^kk}{k^3}"]);
}

#[test]
fn a_letter_with_no_value_or_a_value_with_no_letter_is_refused() {
    refused(&[], &[("1/(n^2+a^2)", "--set a="), ("1/(a+k)^2", "--set a="), ("1/(n+mu)^2", "--mu")]);
    refused(&[], &[("1/(an+1)^2", "'an' is read as a product"), ("Σ_{k≥1} 1/n^2", "--set n=")]);
    refused(
        &[("x", 2)],
        &[
            ("1/(n+1)^2", "has no x"),
            ("1/x^2", "none is left for the index"),
            ("Σ_{x≥1} 1/x^2", "x is the index"),
            ("1/(xi+x)^2", "one letter or two"),
        ],
    );
    refused(&[("mu", 1), ("μ", 1)], &[("1/(n+mu)^2", "twice")]);
    refused(&[("ab", 1)], &[("1/(n+ab)^2", "'ab' is not a name")]);
}

#[test]
fn what_is_not_rational_is_refused_by_name() {
    refused(
        &[],
        &[
            ("pi/n^2", "'pi'"),
            ("1/(n^2+π)", "'π'"),
            (r"1/(n+\pi)^2", r"'\pi'"),
            (r"1/(n+\[Pi])^2", "'Pi'"),
            ("1/(2pin+1)^2", "'pin'"),
            ("1/e^n", "'e' cannot be"),
            ("1/(n+I)^2", "imaginary unit"),
            ("sin(n)/n^2", "'sin'"),
            (r"\frac{\ln n}{n^2}", r"'\ln'"),
            ("1/(nlogn)^2", "'nlogn'"),
            ("1/n!", "factorial"),
            ("1/2^n", "such as 2^n"),
            ("1/sqrt(n)", "'sqrt'"),
            ("1/binomial(2n,n)", "'binomial'"),
            ("1/Gamma(n)", "'Gamma'"),
            (r"\zeta\left(3\right)/n^2", "zeta'"),
            ("Zeta[3]/n^2", "'Zeta'"),
            ("harmonic(n)/n^2", "'harmonic'"),
            ("1/(n+oo)", "'oo'"),
            ("H_n/n^2", "'H_n'"),
            ("H_{2n}/n^2", "'H_{2n}'"),
            ("Hₙ/n²", "'Hₙ'"),
            ("1/(2e+1)^2", "power of ten"),
            ("Sum[1/(2e-1)^2, {e, 9}]", "power of ten"),
        ],
    );
    refused(&[("p", 1), ("i", 2)], &[("pi/n^2", "'pi'")]);
}

#[test]
fn a_series_is_pasted_from_any_system() {
    all_give(
        BASEL,
        &[
            r"\sum_{k=1}^{\infty} \frac{1}{k^2}",
            r"$$\displaystyle\sum\limits_{k = 1}^{+\infty}\dfrac1{k^2}\,.$$",
            "\\[\n  S = \\sum^\\infty_{n=1} n^{-2},\n\\]",
            r"\zeta(2) = \sum_{n\ge 1} 1/n^2.",
            r"\begin{equation}\sum_{n>0} \Bigg(n^{-2}\Bigg). \label{a}\end{equation}",
            r"{\displaystyle \sum _{n=1}^{\infty }{\frac {1}{n^{2}}}}",
            r"\sum_1^\infty \frac{2}{n^2} - \frac{1}{n^2}",
            r"\sum_{n=-\infty}^{-1} \left(\frac{1}{n^2} + 0\right)",
            "∑_{k=1}^∞ 1/k²",
            "Σ_{0<k<∞} 1/k²",
            "sum_(k=1)^oo 1/k^2",
            "Sum_{k>=1} 1/k^2",
            "Sum_{k=1..oo} 1/k^2",
            "Sum[1/k^2, {k, 1, Infinity}]",
            r"In[3]:= NSum[k^8/k^10, {k, \[Infinity]}]",
            "Sum(1/k**2, (k, 1, oo))",
            ">>> s = sympy.Sum(k**(-2), (k, 1, sympy.oo)).doit()",
            "summation(1/k**2, (k, 1, S.Infinity))",
            "sum(1/k^2, k=1..infinity)",
            "> S := Sum(1/k^2, k = 1 .. infinity);",
            "sum(1/k^2, k, 1, inf)$",
            "? suminf(k=1, 1/k^2)",
            "sumnum(k = 1, 1./k^2)",
            "sumpos(k=1,k^-2);",
            "sumalt(k=1, -2*(-1)^k/k^2)",
            "sumnumrat(1/x^2, 1)",
        ],
    );
    all_give(
        "3.15334809494",
        &[
            r"\sum_{n\in\mathbb{Z}} \frac{1}{n^2+1}",
            r"\sum_{n \in \mathbb Z} \frac{1}{n^2+1}",
            "Σ_{n∈ℤ} 1/(n²+1)",
            "Sum[1/(n^2+1), {n, -Infinity, ∞}]",
            "sumnumrat(1/(n^2+1), -oo)",
        ],
    );
    all_give(
        "55.0000000000",
        &["Sum[k, {k, 10}]", "Sum[k, {k, 0, 10, 1}]", "sum(k=1,10,k,0.)", "add(k, k=1..10):"],
    );
    all_give("15.0000000000", &[r"\sum_{k=1}^5k", "Σ_{k=1}^15 1", "Sum(3, (j, -2, 2))"]);
}

#[test]
fn a_pasted_sum_that_could_be_misread_is_refused() {
    refused(
        &[],
        &[
            ("Sum[1/k^2, {k, 1, Infinity, 2}]", "step"),
            ("add(k, k=1..9, 2)", "step"),
            (r"\sum_{k=1,3,5}^\infty 1/k^2", "steps of 1"),
            (r"\sum_{k\ne 0} 1/k^2", "no further condition"),
            (r"\sum_{k\in\mathbb{N}} 1/k^2", "no clear start"),
            (r"\sum_{k\le 9} k", "no clear start"),
            ("Sum(1/(j+k)**4, (j, 1, oo), (k, 1, oo))", "second index"),
            (r"\sum_{j=1}^9\sum_{k=1}^9 jk", "second sum"),
            (r"\sum_{k=1}^N 1/k", "'N' is not a whole number"),
            ("Sum[k, {k, 1, 2.5}]", "not a whole number"),
            ("sum(k, k=infinity..9)", "cannot start"),
            ("sum(k, k=5..3)", "before it starts"),
            (r"\sum_{k=1}^10 k", "braces"),
            ("Σ_{k=1}^10^3 k", "braces"),
            ("sum_k=1^10 k", "braces"),
            (r"\sum_{k=1}^{9} \frac1k + 1", "inside the sum or after it"),
            (r"\sum_{k=1}^{9} (k) + 1", "inside the sum or after it"),
            (r"\sum_{k=1}^\infty \frac1{k^2} = \frac{\pi^2}6", "what it equals"),
            (r"\sum_{k=1}^9 \frac1k \qquad (2)", "equation's number"),
            ("∑ₖ₌₁^9 k", "after _ and ^"),
            (r"2\sum_{k=1}^9 k", "nothing around it"),
            (r"{\sum_{k=1}^9 k}^2", "nothing around it"),
            ("Sum[k, {k, 9}] + 1", "nothing around it"),
            ("sum(k=1, 9, k, 1)", "leave this out"),
            ("Sum[1/k^2, k]", "a summand and a range"),
            ("Sum[k, {k, 9}", "never closed"),
            ("Sum[1/k^2, {k, 0, 9}]", "write 1 in the sum's range"),
        ],
    );
}

#[test]
fn an_end_that_is_set_must_be_the_one_in_the_text() {
    let pasted = || "Sum[1/k^2, {k, 1, Infinity}]".parse::<Series>().unwrap();
    assert_eq!(value(pasted().starting_at(1)).unwrap(), BASEL);
    for other in
        [pasted().starting_at(2), pasted().starting_at_minus_infinity(), pasted().ending_at(9)]
    {
        assert!(value(other).unwrap_err().to_string().contains("disagrees"));
    }
    let open = r"\sum_k k".parse::<Series>().unwrap();
    assert_eq!(value(open.starting_at(4).ending_at(5)).unwrap(), "9.00000000000");
}

const FORMS: [&str; 7] = [
    r"\sum_{K=FIRST}^{LAST} \frac{K^2+A}{3K+1}",
    r"$\sum_{FIRST \leq K \le LAST} (K^2+A)/(3K+1)$.",
    "Sum[(K^2 + A)/(3 K + 1), {K, FIRST, LAST}]",
    "Sum((K**2 + A)/(3*K + 1), (K, FIRST, LAST))",
    "sum((K^2+A)/(3*K+1), K=FIRST..LAST);",
    "sum(K=FIRST,LAST,(K^2+A)/(3*K+1))",
    "Σ^(LAST)_(K=FIRST) (K²+A)/(3K+1)",
];

#[test]
fn every_form_gives_the_fraction_that_the_terms_add_up_to() {
    let (mut rng, mut letters) = (rng(), ["a", "i", "j", "k", "n", "x", "mu", "θ", "M"]);
    for form in FORMS.iter().cycle().take(70) {
        rng.shuffle(&mut letters);
        let (first, count, a) = (rng.i32(-30..30), rng.i32(0..40), rng.i32(-9..9));
        let text = form.replace("FIRST", &first.to_string());
        let text = text.replace("LAST", &(first + count).to_string());
        let text = text.replace('K', letters[0]).replace('A', letters[1]);
        let found = given(&text, &[(letters[1], a)]).unwrap().evaluate(Options::digits(9)).unwrap();
        let terms = (first..=first + count).map(|k| Rational::from((k * k + a, 3 * k + 1)));
        assert_eq!(*found.exact.unwrap().rational(), terms.sum::<Rational>(), "{text}");
    }
}

#[test]
fn a_damaged_sum_is_read_or_refused_as_input() {
    let (mut rng, marks) = (rng(), r"\{}[]()_^=,.$ <∞Σé²k1e".chars().collect::<Vec<_>>());
    for form in FORMS.iter().cycle().take(7000) {
        let mut text: Vec<char> = form.replace("FIRST", "1").replace("LAST", "9").chars().collect();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=text.len());
            let end = text.len().min(start + (rng.usize(..64) >> rng.u32(..8)));
            text.splice(start..end, rng.choice(&marks).copied().filter(|_| rng.bool()));
        }
        let text = String::from_iter(text);
        let read = text.parse::<Series>();
        assert!(matches!(read, Ok(_) | Err(Error::Input(_) | Error::Limit(_))), "{text}");
    }
}
