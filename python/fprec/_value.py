"""A proven value, its arithmetic, and its conversions to other systems."""

import math
from collections.abc import Callable
from typing import Any

from fprec import _operands
from fprec._proven import Proven, Tree

_SHOWN_DIGITS = 60
_SHOWN_EXPRESSION = 300

# The functions of an exact value that SymPy and Sage know by our names.
_FUNCTIONS = ("sqrt", "log", "zeta", "sin", "cos", "tan", "sinh", "cosh", "tanh")


class Value(Proven):
    """A real number, correctly rounded, with proven bounds.

    str() gives its digits as the CSV has them. float(), mpmath.mpf() and sympy.sympify() convert
    it, and so do the rings of Sage. Comparisons, round(), abs() and + - * / are about the true
    number, and compute more digits where they need them.

    Attributes:
        status: "ok" if two routes prove the digits, and "unchecked" if one does. An "enclosed" value
            has its bounds, and only those digits that they decide.
    """

    def _operate(self, name: str, *operands: object) -> "Value":
        # The class of the results builds on this one.
        from fprec._arithmetic import operate

        return operate(name, operands)

    def __add__(self, other: object) -> "Value":
        return self._operate("add", self, other)

    def __radd__(self, other: object) -> "Value":
        return self._operate("add", other, self)

    def __sub__(self, other: object) -> "Value":
        return self._operate("sub", self, other)

    def __rsub__(self, other: object) -> "Value":
        return self._operate("sub", other, self)

    def __mul__(self, other: object) -> "Value":
        return self._operate("mul", self, other)

    def __rmul__(self, other: object) -> "Value":
        return self._operate("mul", other, self)

    def __truediv__(self, other: object) -> "Value":
        return self._operate("truediv", self, other)

    def __rtruediv__(self, other: object) -> "Value":
        return self._operate("truediv", other, self)

    def __neg__(self) -> "Value":
        return self._operate("sub", 0, self)

    def __pos__(self) -> "Value":
        return self

    def __abs__(self) -> "Value":
        return self._operate("abs", self)

    def __float__(self) -> float:
        return float(self.decimal)

    def _digits(self) -> int:
        return len(self.decimal.as_tuple().digits)

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        import mpmath

        bits = max(prec, 4 * self._digits() + 64)
        return mpmath.mp.make_mpf(
            mpmath.libmp.from_rational(*self.decimal.as_integer_ratio(), bits, rounding)
        )

    def _sympy_(self) -> Any:
        import sympy

        if self._tree is None:
            return sympy.Rational(*self.decimal.as_integer_ratio()).evalf(self._digits())
        names = {
            "pi": lambda: sympy.pi,
            "Catalan": lambda: sympy.Catalan,
            **{name: getattr(sympy, name) for name in _FUNCTIONS},
            # Left to itself, SymPy would expand these into sums as long as their arguments.
            "psi": lambda a: sympy.polygamma(0, a, evaluate=bool(a <= 1)),
            "zetahurwitz": lambda k, a: sympy.zeta(k, a, evaluate=False),
        }
        return _build(self._tree, sympy.Rational, names)

    def _equals_expression(self, other: Any) -> bool:
        import sympy

        if self.exact is None:
            return False
        difference = self._sympy_() - _operands.exact_sympy(other)
        # An exact value has these as reciprocals.
        difference = difference.replace(sympy.cot, lambda x: 1 / sympy.tan(x))
        difference = difference.replace(sympy.coth, lambda x: 1 / sympy.tanh(x))
        return bool(difference.together().expand() == 0)

    def _mpfr_(self, field: Any) -> Any:
        return field(str(self.decimal))

    def _rational_(self) -> Any:
        from sage.all import QQ

        if self.fraction is None:
            raise TypeError("the value is not known to be rational")
        return QQ(self.fraction)

    def _symbolic_(self, ring: Any) -> Any:
        from sage import all as sage

        if self._tree is None:
            return ring(self._mpfr_(sage.RealField(10 * self._digits() // 3 + 2)))
        names = {
            "pi": lambda: sage.pi,
            "Catalan": lambda: sage.catalan,
            **{name: getattr(sage, name) for name in _FUNCTIONS},
            "psi": lambda a: sage.psi(a, hold=True),
            "zetahurwitz": lambda k, a: sage.hurwitz_zeta(k, a, hold=True),
        }
        return ring(_build(self._tree, lambda above, below: sage.QQ((above, below)), names))

    def _latex_(self) -> str:
        if self.status == "enclosed":
            return rf"\left[{_typeset(self._bounds[0])},\ {_typeset(self._bounds[1])}\right]"
        if self._exact is None or len(self._exact[1]) > _SHOWN_EXPRESSION:
            return _typeset(str(self))
        return rf"{self._exact[1]} \approx {_typeset(str(self))}"

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def _build(tree: Tree, number: Callable[[int, int], Any], functions: dict[str, Any]) -> Any:
    """An exact value in another system, given that system's fractions and functions."""
    kind, parts = tree
    if kind == "number":
        return number(int(parts[0], 16), int(parts[1], 16))
    if kind == "power":
        return _build(parts[0], number, functions) ** parts[1]
    built = [_build(part, number, functions) for part in parts]
    if kind == "sum":
        return sum(built)
    return math.prod(built) if kind == "product" else functions[kind](*built)


def _typeset(number: str) -> str:
    digits, _, exponent = number.partition("e")
    point = digits.find(".") if "." in digits else len(digits)
    shown = max(_SHOWN_DIGITS, point + 2)
    cut = digits if len(digits) <= shown else rf"{digits[:shown]}\ldots"
    return rf"{cut} \times 10^{{{exponent}}}" if exponent else cut
