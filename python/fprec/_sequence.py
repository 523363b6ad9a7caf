"""Yang's invariants of a submodule."""

from collections.abc import Iterator
from functools import cached_property
from typing import SupportsIndex, overload

from fprec import _frames, _generators, _inputs, _native, _operands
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


class Sequence(_frames.Drawn):
    """Invariants of one submodule. It iterates over them, and `sequence[j]` is the one at that j.

    A slice goes by j too. A notebook shows its staircase.

    Attributes:
        polynomial: The generators in their normal form, with commas between them.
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

    @overload
    def __getitem__(self, j: SupportsIndex) -> Term: ...
    @overload
    def __getitem__(self, j: slice) -> "Sequence": ...
    def __getitem__(self, j: SupportsIndex | slice) -> "Term | Sequence":
        if not isinstance(j, slice):
            return self._by_index[_inputs.whole("j", j)]
        chosen = range(max(self._by_index, default=-1) + 1)[j]
        if j.start is None and chosen.step > 0 and self._terms:
            chosen = range(min(self._by_index), chosen.stop, chosen.step)
        header, *lines = self._csv.splitlines(keepends=True)
        rows = [row for row in zip(self._terms, lines, strict=True) if row[0].j in chosen]
        if chosen.step < 0:
            rows.reverse()
        part = Sequence.__new__(Sequence)
        part.polynomial, part._terms = self.polynomial, [term for term, _ in rows]
        part._csv = header + b"".join(line for _, line in rows)
        part._by_index = {term.j: term for term in part._terms}
        return part

    @cached_property
    def _drawn(self) -> tuple[str, list[str]]:
        """A slice's staircase and remarks, which the library makes while it computes the values."""
        if not self._terms:
            return '<svg xmlns="http://www.w3.org/2000/svg"/>', []
        j, options = _inputs.indices("j", sorted(self._by_index)), self._terms[0]._options
        _, _, svg, _, remarks = _native.sigma(self.polynomial, j, _inputs.settings(options))
        return svg, remarks

    @cached_property
    def _svg(self) -> str:  # type: ignore[override]
        return self._drawn[0]

    @cached_property
    def remarks(self) -> list[str]:
        """The class, what the steps prove, and why any value is only enclosed."""
        return self._drawn[1]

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


def sigma(
    polynomial: object = None,
    j: Indices = range(21),
    digits: SupportsIndex = 50,
    *,
    k: SupportsIndex | None = None,
    l: SupportsIndex | None = None,
    terms: SupportsIndex | None = None,
    round: Round = "nearest",
    method: Method = "both",
    threads: SupportsIndex | None = None,
) -> Sequence:
    """Yang's invariants of a polynomial or an ideal, with the options of `F`.

    >>> sigma("2z^3 + z w^2 + 2w^3", range(5)).rises
    [2]

    Args:
        polynomial: A polynomial in z and w, or a list of them: text, or from SymPy or Sage.
        j: A range, any other integers, or the command's text, such as "0..40".
        k, l: In place of a polynomial, the exponents of z^k - w^l.
        terms: The most terms to sum where the values are only enclosed.
    """
    options = _inputs.options(digits, round, method, threads, terms)
    generators = _generators.text(polynomial, k, l)
    if _operands.rational(polynomial) is not None and _operands.rational(j) is not None:
        raise ValueError(
            f"this reads as the constant polynomial {polynomial} at j = {j}; for "
            f"z^{polynomial} - w^{j}, write sigma(k={polynomial}, l={j})"
        )
    return Sequence(generators, _inputs.indices("j", j), options)
