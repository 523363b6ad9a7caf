"""Yang's invariants of a polynomial."""

from collections.abc import Iterator
from typing import Any, SupportsIndex, overload

from fprec import _frames, _inputs, _native
from fprec._inputs import Indices, Method, Options, Round
from fprec._value import Value


def _evaluate(polynomial: str, j: int, settings: _native.Settings) -> _native.Evaluation:
    return _native.sigma(polynomial, str(j), settings)[0][0][1]


class Term(Value):
    """One invariant.

    Attributes:
        j: Its index.
        step: How the next one compares with it: "down", "flat", "up" or "unknown".
    """

    j: int
    step: str


class Sequence:
    """Invariants of one polynomial. It iterates over them, and `sequence[j]` is the one at that j.

    A notebook shows its staircase.

    Attributes:
        polynomial: The polynomial in its normal form.
        remarks: What the steps prove, and why any value is only enclosed.
    """

    def __init__(self, polynomial: str, j: str, options: Options) -> None:
        """Sequences come from `sigma`."""
        rows, self._csv, self._svg, self.polynomial, self.remarks = _native.sigma(
            polynomial, j, _inputs.settings(options)
        )
        self._terms: list[Term] = []
        for index, found, step in rows:
            term = Term(*found.outcome(), (_evaluate, (self.polynomial, index)), options, found)
            term.j, term.step = index, step
            self._terms.append(term)
        self._by_index = {term.j: term for term in self._terms}

    def __len__(self) -> int:
        return len(self._terms)

    def __iter__(self) -> Iterator[Term]:
        return iter(self._terms)

    def __reversed__(self) -> Iterator[Term]:
        return reversed(self._terms)

    def __getitem__(self, j: SupportsIndex) -> Term:
        return self._by_index[_inputs.whole("j", j)]

    @property
    def steps(self) -> list[str]:
        """The step after each value."""
        return [term.step for term in self._terms]

    @property
    def rises(self) -> list[int]:
        """Each j of the sequence for which it is proven that the value at j + 1 is larger."""
        return [term.j for term in self._terms if term.step == "up"]

    def __repr__(self) -> str:
        return (
            "; ".join(
                [f"<fprec.Sequence of {len(self)} values for {self.polynomial}", *self.remarks]
            )
            + ">"
        )

    def _repr_svg_(self) -> str:
        return self._svg

    @overload
    def to_svg(self, path: None = None) -> str: ...
    @overload
    def to_svg(self, path: _frames.Path) -> None: ...
    def to_svg(self, path: _frames.Path | None = None) -> str | None:
        """The staircase, as text or in a file."""
        return _frames.deliver(self._svg.encode(), path)

    @overload
    def to_csv(self, path: None = None) -> str: ...
    @overload
    def to_csv(self, path: _frames.Path) -> None: ...
    def to_csv(self, path: _frames.Path | None = None) -> str | None:
        """The CSV of `fprec sigma --poly`, as text or in a file."""
        return _frames.deliver(self._csv, path)

    def to_pandas(self) -> Any:
        """A DataFrame with the CSV's columns. Values are Decimals, and long integers Python's own."""
        return _frames.frame(self._csv)


def sigma(
    polynomial: object,
    j: Indices = range(21),
    digits: SupportsIndex = 50,
    *,
    terms: SupportsIndex | None = None,
    round: Round = "nearest",
    method: Method = "both",
    threads: SupportsIndex | None = None,
) -> Sequence:
    """Yang's invariants of a quasi-homogeneous polynomial, with the options of `F`.

    >>> sigma("2z^3 + z w^2 + 2w^3", range(5)).rises
    [2]

    Args:
        polynomial: A polynomial in z and w: text, or from SymPy or Sage.
        j: A range, any other integers, or the command's text, such as "0..40".
        terms: The most terms to sum where the values are only enclosed.
    """
    options = _inputs.options(digits, round, method, threads, terms)
    return Sequence(_inputs.formula("polynomial", polynomial), _inputs.indices("j", j), options)
