import pickle
from fractions import Fraction

import pytest
import sympy

import fprec

z, w = sympy.symbols("z w")
GENERATORS = [z**3, z * w, w**3]


@pytest.mark.parametrize(
    "given",
    [
        "z^3, z w, w^3",
        ["z^3", "z w", "w^3"],
        GENERATORS,
        tuple(sympy.Poly(f, z, w) for f in GENERATORS),
        sympy.groebner(GENERATORS, z, w),
        sympy.QQ.old_poly_ring(z, w).ideal(*GENERATORS),
        sympy.Matrix(GENERATORS),
    ],
)
def test_generators_come_in_any_list(given):
    sequence = fprec.sigma(given, range(5))
    assert list(sequence) == [3, 2, 0, 1, 0]
    assert sequence.rises == [2]
    assert "graded" in sequence.remarks[0]


def test_values_of_an_ideal_are_refined_after_a_pickle():
    value = pickle.loads(pickle.dumps(fprec.sigma([z - w, w**2 - 3 * w + 1], [1], digits=3)[1]))
    truth = sympy.N((1 - ((3 - sympy.sqrt(5)) / 2) ** 2) ** 2, 40)
    assert round(value, 20) == round(Fraction(str(truth)), 20)


def test_core():
    spectrum = fprec.core(z - 2 * w, 5)
    assert list(spectrum) == [
        1,
        *(Fraction(s * p, q) for p, q in [(2, 5), (4, 21)] for s in (1, -1)),
    ]
    assert not spectrum.is_whole
    assert list(spectrum.to_pandas()["n"]) == [1, 2, 3, 4, 5]
    assert spectrum.to_svg().startswith("<svg")
    point = fprec.core([2 * z - 1, 3 * w - 1], digits=3)
    assert (len(point), point.is_whole) == (3, True)
    # It is the root of 2/3.
    assert (
        Fraction(816496580, 10**9)
        < pickle.loads(pickle.dumps(point[1]))
        < Fraction(816496581, 10**9)
    )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fprec.sigma([]), "empty"),
        (lambda: fprec.sigma([z - 0.5, w]), "float"),
        (lambda: fprec.core(2, 3), "k="),
        (lambda: fprec.core("z, w", 0), "at least 1"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
