import pickle
import random

import pytest
import sympy
from sympy import Catalan, coth, log, pi, sqrt, tanh

import fprec

pytestmark = pytest.mark.filterwarnings("error::fprec.UndecidedWarning")


@pytest.mark.parametrize(
    ("summand", "exact", "rationality"),
    [
        ("1/((3n+1)(3n+2))", pi / (3 * sqrt(3)), "irrational"),
        ("(-1)^n/(3n+1)", log(2) / 3 + pi / (3 * sqrt(3)), "irrational"),
        ("1/(n^2+1)", (1 + pi * coth(pi)) / 2, "irrational"),
        ("1/(n^2+n+1)", pi / sqrt(3) * tanh(pi * sqrt(3) / 2), "irrational"),
        ("(-1)^n/(2n+1)^2", Catalan, "unknown"),
    ],
)
def test_a_value_equals_its_textbook_form(summand, exact, rationality):
    value = pickle.loads(pickle.dumps(fprec.sum(summand)))
    assert value == exact and value.rationality == rationality


def test_sympy_evaluates_the_tree_and_the_text_of_random_sums():
    rng = random.Random(19)
    for _ in range(12):
        a, b, c = 2 * rng.randrange(4), 2 * rng.randrange(1, 9), 2 * rng.randrange(-9, 9) + 1
        term = f"({rng.choice([1, -1])})^n/(({a}n^2 + {b}n + {c})^{rng.choice([1, 2])} (5n + 2))"
        value = fprec.sum(f"{term} + {term.replace('n', '(-1-n)')}", digits=30)
        for exact in sympy.sympify(value), sympy.sympify(value.exact):
            ratio = exact.evalf(60) / sympy.Rational(str(value))
            assert abs(ratio - 1) < 1e-29, term


def test_roots_multiply_and_equal_values_share_a_hash():
    third, two = fprec.sum("1/((3n+1)(3n+2))"), fprec.sum("1/n^2", 1)
    assert (third * third).exact == "pi^2/27" and len({third * third, two * 2 / 9}) == 1
    assert (1 / fprec.sum("1/(n^2+1)")).rationality == "irrational"
