import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy

import fprec

n, z, w = sympy.symbols("n z w")


def test_every_digit_reaches_mpmath():
    value = fprec.F(2, 2, digits=5000)
    with mpmath.workdps(5010):
        assert abs(mpmath.mpf(value) - (5 * mpmath.pi**2 / 6 - 8)) < mpmath.mpf(10) ** -5000
    assert value.lower <= value.decimal <= value.upper
    assert (value.status, value.fraction, float(value)) == ("ok", None, 0.22467033424113218)


@pytest.mark.parametrize(
    ("summand", "start", "exact"),
    [
        (1 / n**4, 1, sympy.pi**4 / 90),
        ((-1) ** n / n, 1, -sympy.log(2)),
        ("1/n^3 - 1/(n(n+1))", 1, sympy.zeta(3) - 1),
        ("1/(n+1/2)^2 - 3/(n+1)^2", 0, 0),
    ],
)
def test_sympy_gets_the_exact_value(summand, start, exact):
    assert sympy.sympify(fprec.sum(summand, start)) == exact


@pytest.mark.parametrize("summand", ["1/(3n+1)^2", "1/((n+1)(3n+1))", "1/(n^2-2)", "1/(n+10^6)^3"])
def test_sympy_agrees_with_the_digits(summand):
    value = fprec.sum(summand, digits=60)
    ratio = sympy.sympify(value).evalf(90) / sympy.Rational(str(value))
    assert abs(ratio - 1) < 1e-58


def test_the_limit_on_integer_text_never_bites():
    value = pickle.loads(pickle.dumps(fprec.F(2, 15000)))
    assert value.fraction.denominator > 10**4300 and value.lower <= value.fraction <= value.upper
    assert sympy.sympify(value) == sympy.Rational(
        value.fraction.numerator, value.fraction.denominator
    )
    assert len(repr(value.fraction)) > 8600 and "/" in str(
        pickle.loads(pickle.dumps(value.fraction))
    )
    frame = fprec.table(2, [15000]).to_pandas()
    assert frame.denominator[0] == value.fraction.denominator and "15000" in repr(frame)
    assert len(value._repr_latex_()) < 200


def test_a_long_fraction_is_computed_when_it_is_asked_for():
    value = fprec.F(2, 80_000)
    assert value.exact is None and value.lower <= value.fraction <= value.upper


def test_options_follow_the_command():
    down, up = (fprec.sum("1/(n^2-2)", digits=3, round=mode) for mode in ("down", "up"))
    assert (down.decimal, up.decimal) == (Decimal("-0.557"), Decimal("-0.556"))
    assert fprec.F(3, 4, method="series", threads=1).status == "unchecked"
    assert fprec.F(numpy.int64(1), sympy.Integer(3), numpy.uint8(2)).fraction == Fraction(1, 4)
    for half in (Fraction(1, 2), sympy.Rational(1, 2), Decimal("0.5"), "0.5"):
        assert fprec.sum("1/(n+mu)^2", mu=half).exact == "pi^2/2"


def test_a_notebook_shows_mathematics():
    assert fprec.F(2, 2, 5)._repr_latex_() == r"$5\pi^2/6 - 8 \approx 0.22467$"
    assert fprec.F(10**9, 10**9, 3)._repr_latex_() == r"$3.33 \times 10^{-10}$"


def test_a_value_without_digits_has_bounds():
    zero = pickle.loads(pickle.dumps(fprec.sum("1/(n^3+2) - 1/(8n^3+2) - 1/((2n+1)^3+2)")))
    assert (zero.status, str(zero)) == ("enclosed", "") and zero.lower < 0 < zero.upper
    with pytest.raises(ValueError, match="no digit"):
        float(zero)


def test_a_pole_that_cancels_warns():
    with pytest.warns(UserWarning, match="pole at 3"):
        fprec.sum("(n-3)/((n-3)(n+1)^2)")


def test_a_mismatch_has_an_error_of_its_own():
    with pytest.raises(fprec.MismatchError):
        fprec.Value(None, "mismatch", None, None)
    assert not issubclass(fprec.MismatchError, ValueError)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fprec.F(0, 1), "--mu 0 --nu 1"),
        (lambda: fprec.F(1, -3), "--mu 1 --nu -3"),
        (lambda: fprec.F(10**19, 1), "--mu 10000000000000000000 --nu 1"),
        (lambda: fprec.F(1, 1, 10**8), "--mu 1 --nu 1 --digits 1e8"),
        (lambda: fprec.F(1, 10**18, 10**6), "--mu 1 --nu 1e18 --digits 1e6"),
        (lambda: fprec.F(1, 1, threads=0), "--mu 1 --nu 1 --threads 0"),
        (lambda: fprec.sum("1/n", 1), "sum 1/n --from 1"),
        (lambda: fprec.sigma("z^2+zw+w^3"), "sigma --poly z^2+zw+w^3"),
    ],
)
def test_bad_input_has_the_commands_message(call, words, command):
    with pytest.raises(ValueError) as refusal:
        call()
    assert str(refusal.value) in command(*words.split()).stderr


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fprec.F(2.0, 2), "float"),
        (lambda: fprec.F(2, 2, digits=1e3), "float"),
        (lambda: fprec.table(numpy.arange(1.0, 3.0), 1), "float"),
        (lambda: fprec.sum("1/(n+mu)^2", mu=0.1), "float"),
        (lambda: fprec.sum("1/(n+mu)^2", mu=mpmath.mpf(1)), "float"),
        (lambda: fprec.sigma(z - 0.1 * w), "float"),
        (lambda: fprec.recover([1.6449, 0.6449]), "float"),
        (lambda: fprec.F(Fraction(1, 2), 1), "integer"),
        (lambda: fprec.F(10**5000, 1), "past the limit"),
        (lambda: fprec.F(1, 1, round="zero"), "nearest"),
        (lambda: fprec.table([], 1), "empty"),
        (lambda: fprec.sigma("z-w", range(10**15)), "memory"),
        (lambda: fprec.table("1..1e9", "1..1e9").to_pandas(), "memory"),
    ],
)
def test_other_refusals_name_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("mu", "nu", "digits", "spec", "text"),
    [
        (1, 4, 5, ".10f", "0.1944444444"),
        (2, 2, 3, ">12.8f", "  0.22467033"),
        (1, 12, 4, ".2e", "7.25e-2"),
        (1, 3, 1, ".1f", "0.2"),
        (1, 3, 2, ".4f", "0.2500"),
        (2, 2, 3, ".3%", "22.467%"),
        (2, 2, 3, "e", "2.25e-1"),
    ],
)
def test_a_format_shows_only_true_digits(mu, nu, digits, spec, text):
    assert format(fprec.F(mu, nu, digits), spec) == text


def test_a_format_past_the_bounds_is_refused():
    value = fprec.sigma("2z^6+z^5w+zw^5+2w^6", 1, terms=1000)[1]
    assert len(f"{value:.1f}") == 3
    with pytest.raises(ValueError, match="do not decide"):
        f"{value:.20f}"


def test_a_comparison_is_true_only_if_it_is_proven():
    quarter, near = fprec.F(1, 3), fprec.F(2, 2, 3)
    assert {quarter, fprec.F(3, 1, 9), Fraction(1, 4), 0.25, Decimal("0.25")} == {quarter}
    assert fprec.sum("0") == 0 and not fprec.sum("0") and near
    assert 0.2 < near < quarter <= Fraction(1, 4) < numpy.int64(1) and near != quarter
    assert near == fprec.F(2, 2, 50) and near != 0.3 and quarter != "1/4"
    for other in [Decimal("0.225"), Fraction(2247, 10000)]:
        assert near != other and near < other and not any([near == other, near >= other])
    one, other = (fprec.sum(f"1/(n^2+{c})", digits=3) for c in ["1", "1.0001"])
    assert str(one) == str(other) and (one == other) is False
    assert pickle.loads(pickle.dumps(one)) == one == fprec.sum("1/(n^2+1)")
    assert [cell.nu for cell in sorted(fprec.table(1, range(1, 5)))] == [4, 3, 2, 1]


def test_a_long_fraction_survives_the_oldest_pickle():
    fraction = fprec.F(1, 12000, 5).fraction
    assert pickle.loads(pickle.dumps(fraction, 0)) == fraction


def test_a_message_names_the_keyword_and_no_flag():
    with pytest.raises(ValueError, match="after it, give start=1$"):
        fprec.sum("1/n^2")
    with pytest.raises(ValueError, match='needs a value: nu="1/2", say$'):
        fprec.sum("1/(n+nu)^2")
