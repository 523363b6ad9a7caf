import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy

import fprec

k, a = sympy.symbols("k a")


def test_any_letter_is_the_index_or_a_keyword():
    wanted = "0.660403641321115114193"
    assert str(fprec.sum(1 / (k**2 + a**2), 1, 21, a=2)) == wanted
    assert str(fprec.sum("1/(i^2+λα)", 1, 21, lamda=Fraction(1, 2), alpha="8", mu=None)) == wanted


@pytest.mark.parametrize(
    "infinity", [math.inf, sympy.oo, mpmath.inf, numpy.float64("inf"), Decimal("inf")]
)
def test_an_end_is_any_infinity(infinity):
    assert str(fprec.sum("1/(n^2+1)", -infinity, 10, end=infinity)) == "3.153348095"


def test_a_whole_sum_brings_its_range():
    assert fprec.sum(sympy.Sum(1 / k**2, (k, 1, sympy.oo))).exact == "pi^2/6"
    finite = sympy.Sum((-1) ** k * k**3 / (3 * k + a), (k, -7, 20))
    assert fprec.sum(finite, -7, a=1).fraction == Fraction(str(finite.subs(a, 1).doit()))
    assert fprec.sum(r"\sum_{j \in \mathbb{Z}} \frac{1}{j^2+1}") == fprec.sum(
        r"\sum_{j \in \mathbb{Z}} \frac{1}{j^2+1}", "-oo", 5
    )


def test_a_value_keeps_its_range_and_parameters():
    calls = [(1, 10**12, 1), (1, 10**12 + 1, 1), (2, 10**12, 1), (1, 10**12, 2)]
    rough = [fprec.sum("1/(k^3+a)", first, 1, end=last, a=x) for first, last, x in calls]
    base, longer, later, other = pickle.loads(pickle.dumps(rough))
    assert other < base < longer and base == rough[0]
    assert f"{base - later:.9f} {longer - base:.3e}" == "0.500000000 1.000e-36"
    whole = pickle.loads(pickle.dumps(fprec.sum("(-1)^n/(n^2+1)", -math.inf, 2)))
    assert f"{whole:.12f}" == "0.272029054982"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fprec.sum("1/(n^2+a^2)"), 'needs a value: a="1/2", say$'),
        (lambda: fprec.sum("1/(n-700)", end=700), "give end=699$"),
        (lambda: fprec.sum(sympy.Sum(k, (k, 1, 9)), 0), "disagrees with start=0$"),
        (lambda: fprec.sum(sympy.Sum(k, (k, 1, 9)), end=math.inf), 'disagrees with end="inf"$'),
        (lambda: fprec.sum(sympy.Sum(k, (k, 1, a)), a=3), "'a' is not a whole number"),
        (lambda: fprec.sum(sympy.Sum(k * a, (k, 1, 9), (a, 1, 9))), "second index"),
        (lambda: fprec.sum(sympy.pi / k**2, 1), "'pi'"),
        (lambda: fprec.sum("n", end=1e3), "end: 1000.0 is a float"),
        (lambda: fprec.sum("n", end=math.nan), "float"),
        (lambda: fprec.sum("n", math.inf), "start: a sum cannot start"),
        (lambda: fprec.sum("n", stop=9), "'stop' is not a name"),
    ],
)
def test_a_refusal_spells_the_argument(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
