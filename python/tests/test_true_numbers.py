import decimal
import math
import operator
import pickle
import random
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import flint
import gmpy2
import mpmath
import numpy
import pytest
import sympy

import fprec
from fprec import F

pytestmark = pytest.mark.filterwarnings("error::fprec.UndecidedWarning")

ORDER = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
ZERO = "1/(n^3+2) - 1/(8n^3+2) - 1/((2n+1)^3+2)"


def answers(a, b):
    return [bool(test(a, b)) for test in ORDER]


def ratio(kind):
    return lambda text: kind(*Fraction(text).as_integer_ratio())


DEFERRING = [float, Decimal, Fraction, gmpy2.mpfr, ratio(gmpy2.mpq), ratio(flint.fmpq)]
DEFERRING += [numpy.float64, numpy.float32, numpy.longdouble, lambda x: numpy.array(float(x))]
DEFERRING += [lambda x: flint.arb(float(x))]
CONVERTING = [mpmath.mpf, sympy.Float, sympy.Rational, lambda x: mpmath.iv.mpf(float(x))]


@pytest.mark.parametrize("kind", DEFERRING + CONVERTING)
def test_any_number_is_read_exactly(kind):
    for value, text, sign in [
        (F(2, 2, 3), "0.2248", -1),
        (F(2, 2, 1), "0.2246", 1),
        (F(1, 3, 1), "0.25", 0),
        (fprec.sum("1/(n^2+1)", digits=3), "2.078", -1),
        (fprec.sum("-1/(n^2+1)", digits=3), "-2.078", 1),
    ]:
        assert answers(value, kind(text)) == answers(sign, 0)
        if kind in DEFERRING:
            assert answers(kind(text), value) == answers(0, sign)


def test_a_long_number_gets_as_many_digits_as_it_needs():
    with mpmath.workdps(6000):
        true = (1 + mpmath.pi * mpmath.coth(mpmath.pi)) / 2
        below, above = (
            true - mpmath.mpf(10) ** -1500,
            5 * mpmath.pi**2 / 6 - 8 + mpmath.mpf("1e-5000"),
        )
    assert fprec.sum("1/(n^2+1)", digits=2) > below and F(2, 2, 2) < above
    assert min(F(1000, 1000, 2), F(1001, 1000, 2)).mu == 1001
    assert F(10**18, 10**18, 1) < F(10**18 - 1, 10**18, 1)


@pytest.mark.parametrize("kind", [float, Decimal, mpmath.mpf, gmpy2.mpfr, flint.arb, sympy.Float])
def test_infinities_and_nans(kind):
    assert answers(F(2, 2), kind("inf")) == answers(0, 1)
    assert answers(F(2, 2), kind("-inf")) == answers(1, 0)
    assert answers(F(2, 2), kind("nan")) == answers(0, math.nan)


@pytest.mark.parametrize("kind", [Decimal, mpmath.mpf])
def test_a_vast_exponent_is_not_written_out(kind):
    assert F(2, 2) < kind("1e99999999999") and F(2, 2) > kind("1e-99999999999")
    assert answers(fprec.sum("0"), kind("-1e-99999999999")) == answers(1, 0)


@pytest.mark.parametrize("kind", [complex, numpy.complex64, mpmath.mpc, gmpy2.mpc, flint.acb])
def test_a_complex_number_is_equal_or_not(kind):
    assert F(1, 3, 1) == kind(0.25 + 0j) and F(1, 3) != kind(0.25 + 1j)
    with pytest.raises(TypeError, match="no order"):
        assert F(1, 3) < kind(1 + 1j)


def test_constants_and_expressions():
    pi = 4 * fprec.sum("(-1)^n/(2n+1)", digits=3)
    assert pi - Fraction(1, 10**30) < mpmath.pi and pi == sympy.pi
    assert F(2, 2, 3) == 5 * sympy.pi**2 / 6 - 8 and F(2, 2, 3) != sympy.I
    assert fprec.sum("1/(n^2+1)", digits=2) < sympy.sqrt(sympy.Rational(432, 100))
    assert list(F(2, 2, 3) < numpy.array([0.2246, 0.2248])) == [False, True]


def test_what_no_digits_decide_warns_or_raises():
    zero, enclosed = fprec.sum(ZERO), fprec.sigma("2z^6+z^5w+zw^5+2w^6", 1, terms=1000)[1]
    inside = (Fraction(enclosed.lower) + Fraction(enclosed.upper)) / 2
    balls = [(F(2, 2), flint.arb(0.2, 0.1)), (F(2, 2), mpmath.iv.mpf([0, 1]))]
    for a, b in [(zero, 0), (enclosed, inside), *balls]:
        with pytest.warns(fprec.UndecidedWarning) as caught:
            assert not any(answers(a, b))
        assert len(caught) == 6 and caught[0].filename == __file__
    assert zero == fprec.sum(ZERO) and zero - zero == 0 and F(2, 2) < flint.arb(0.3, 0.01)
    assert (enclosed * 2).status == abs(zero).status == "enclosed" and enclosed * 2 > enclosed
    assert round(zero, 9) == 0 and (zero + F(2, 2, 5)).decimal == Decimal("0.22467")
    with pytest.raises(fprec.UndecidedError, match="zero"):
        bool(zero)
    with pytest.raises(ZeroDivisionError, match="may be zero"):
        1 / zero
    with pytest.raises(ZeroDivisionError, match="^division by zero"):
        F(2, 2) / (F(1, 1) + F(1, 2) - 1)


def test_arithmetic_is_exact_where_its_operands_are():
    a, b, c = F(1, 1, 9), F(2, 2, 5), fprec.sum("1/(n^2+1)")
    assert a + F(1, 2) == 1 and (a + F(1, 2)).fraction == 1 and str(1 - b) == "0.77533"
    assert (5 * a - b).exact == "3" and (-b).exact == "8 - 5*pi^2/6" and abs(-b) == b
    assert sympy.sympify(a / b).equals((sympy.pi**2 / 6 - 1) / (5 * sympy.pi**2 / 6 - 8))
    assert (a / b).rationality == "irrational" and (a / b).exact == "(pi^2/6 - 1)/(5*pi^2/6 - 8)"
    for x, y in [(a / b * b, a), ((a * c) / (b * c), a / b), (c + c, 2 * c), (c / c, 1)]:
        assert x == y and hash(x) == hash(y)
    long = F(2, 80_000, 5)
    assert long + 1 == long.fraction + 1 and hash(long) == hash(long.fraction)
    assert long + a == long.fraction + a and hash(long + a) == hash(long.fraction + a)
    assert F(1, 3) * numpy.int64(4) == gmpy2.mpq(3, 4) + F(1, 3) == F(1, 3) / Decimal("0.25")
    assert (F(1, 1, method="series") + a).status == "unchecked" and (a + b).status == "ok"
    with pytest.raises(TypeError, match="float"):
        a + 0.1


def test_invariants_are_refined_and_known_to_be_related():
    s = fprec.sigma("2z^6+z^3w^3+2w^6", range(5), 3)
    assert s[1] == s[3] > s[4] and s[0] - s[1] == 1 and f"{s[1] - s[2]:.2e}" == "0.00e+0"
    assert round(s[4], 40) == fprec.sigma("2z^2+zw+2w^2", 2, 40)[2].decimal


def diagonal(m):
    return (2 * m * m - 2 * m + 1) * mpmath.zeta(2, m) + 1 - 2 * m


def rounded(x, digits, mode=decimal.ROUND_HALF_EVEN):
    return decimal.Context(digits, mode).create_decimal(mpmath.nstr(x, 150))


def test_a_difference_that_cancels_has_all_its_digits():
    for m in (10**6, 10**17):
        with mpmath.workdps(250):
            expected = rounded(diagonal(m) - diagonal(m + 1), 30)
        assert (F(m, m, 30) - F(m + 1, m + 1, 40)).decimal.as_tuple() == expected.as_tuple()
    # This loses more digits than the operands have to spare.
    with mpmath.workdps(250):
        expected = rounded(diagonal(m) - 2 * diagonal(m + 1) + diagonal(m + 2), 30)
    assert (F(m, m, 30) - 2 * F(m + 1, m + 1, 30) + F(m + 2, m + 2, 30)).decimal == expected


@pytest.mark.parametrize(
    ("way", "mode"),
    [("nearest", "ROUND_HALF_EVEN"), ("down", "ROUND_FLOOR"), ("up", "ROUND_CEILING")],
)
def test_random_expressions_agree_with_mpmath(way, mode):
    rng = random.Random(way)
    operations = [operator.add, operator.sub, operator.mul, operator.truediv]
    with mpmath.workdps(400):
        for _ in range(40):
            digits, m = rng.randint(1, 40), rng.choice([2, 7, 10**6])
            value, true = F(m, m, digits, round=way), diagonal(m)
            for step in range(1, 6):
                n, operation = m + step, rng.choice(operations)
                p, q = rng.choice([-1, 1]) * rng.randint(1, 10**30), rng.randint(1, 10**30)
                pairs = [(F(n, n, 45, round=way), diagonal(n)), (Fraction(p, q), mpmath.mpf(p) / q)]
                left, right = rng.sample([(value, true), rng.choice(pairs)], 2)
                value, true = map(operation, left, right)
            assert value.decimal == rounded(true, digits, mode)
            assert abs(value).decimal == rounded(abs(true), digits, mode)
            assert value.lower <= rounded(true, 140) <= value.upper


def test_a_long_sum_is_flat():
    total = sum(F(m, m, 12) for m in range(10**6, 10**6 + 5000))
    total = sum([1] * 20_000, total) - 20_000
    with mpmath.workdps(60):
        tail, expected = mpmath.zeta(2, 10**6), 0
        for m in range(10**6, 10**6 + 5000):
            expected += (2 * m * m - 2 * m + 1) * tail + 1 - 2 * m
            tail -= mpmath.mpf(1) / m**2
    assert total.decimal == pickle.loads(pickle.dumps(total)).decimal == rounded(expected, 12)


def test_rounding_is_of_the_true_value():
    rough = F(2, 2, 1)
    assert str(round(rough, 8)) == "0.22467033" and round(rough * 10**6, -2) == 224700
    assert (round(F(1, 3), 1), round(F(1, 3) * 6), round(-F(1, 3) * 10)) == (Decimal("0.2"), 2, -2)
    assert (math.floor(1 - rough / 10**40), math.ceil(rough)) == (0, 1)
    with decimal.localcontext(decimal.Context(2, decimal.ROUND_UP, capitals=0)):
        assert f"{rough:.5f} {rough:.4e} {-rough / 99:.1f}" == "0.22467 2.2467e-1 -0.0"
        assert f"{rough / 10**9:.2}" == "2.2E-10"


def test_products_and_negative_powers_reach_sympy():
    two, three = fprec.sum("1/n^2", 1), fprec.sum("1/n^3", 1)
    x = three * three / two - 1
    assert x.exact == "6*zeta(3)^2/pi^2 - 1" and (x + 1) * two / three == three
    assert sympy.sympify(x) == 6 * sympy.zeta(3) ** 2 / sympy.pi**2 - 1
    assert (1 / three).rationality == "irrational" and (three * three).rationality == "unknown"


def test_pickles_of_version_0_2_still_load():
    # Commit 017268e pickled the same calls, after a comparison of each value with 1.
    old = pickle.loads((Path(__file__).parent / "released.pickle").read_bytes())
    cell, quarter, series, sequence, table = old
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert cell == F(2, 2, 3) and cell < 0.2247 and f"{cell:.6f}" == "0.224670"
    assert sympy.sympify(cell) == 5 * sympy.pi**2 / 6 - 8 and quarter.fraction == 0.25
    assert quarter * 4 == 1 and series - fprec.sum("1/(n^2+1)", digits=5) == 0
    assert sequence[1:3].to_csv() == fprec.sigma("z^2-w^3", range(1, 3), 8).to_csv()
    assert sequence[1] == F(1, 1) and table[1, 3] == 0.25 and "<svg" in sequence.to_svg()
