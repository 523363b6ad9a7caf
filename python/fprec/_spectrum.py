"""The eigenvalues of the core operator."""

from collections.abc import Iterator
from typing import SupportsIndex, overload

from fprec import _frames, _generators, _inputs, _native, _operands
from fprec._inputs import Options, Round
from fprec._value import Value


def _evaluate(generators: str, n: int, settings: _native.Settings) -> _native.Evaluation:
    return _native.eigenvalues(generators, n, settings)[0][n - 1]


class Spectrum(_frames.Drawn):
    """Nonzero eigenvalues of a core operator, by falling modulus. It is indexed from 0, as a list is.

    Attributes:
        generators: The generators in their normal form.
        is_whole: Whether it is proven that there is no other nonzero eigenvalue.
        remarks: The class, what was checked, and why the list ends.
    """

    def __init__(self, generators: str, count: int, options: Options) -> None:
        """Spectra come from `core`."""
        found, self.is_whole, self._csv, self._svg, self.generators, self.remarks = (
            _native.eigenvalues(generators, count, _inputs.settings(options))
        )
        self._values = [
            Value(*x.outcome(), (_evaluate, (self.generators, n)), options, x)
            for n, x in enumerate(found, 1)
        ]

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[Value]:
        return iter(self._values)

    @overload
    def __getitem__(self, place: SupportsIndex) -> Value: ...
    @overload
    def __getitem__(self, place: slice) -> list[Value]: ...
    def __getitem__(self, place: SupportsIndex | slice) -> Value | list[Value]:
        return self._values[place]

    def __repr__(self) -> str:
        opening = f"<fprec.Spectrum of {len(self)} eigenvalues for {self.generators}"
        return "; ".join([opening, *self.remarks]) + ">"


def core(
    polynomial: object = None,
    count: SupportsIndex = 10,
    digits: SupportsIndex = 50,
    *,
    k: SupportsIndex | None = None,
    l: SupportsIndex | None = None,
    round: Round = "nearest",
    threads: SupportsIndex | None = None,
) -> Spectrum:
    """The largest nonzero eigenvalues of the core operator, each as often as it occurs.

    >>> [x.exact for x in core(k=2, l=3, count=5)]
    ['1', '1/2', '-1/2', '1/3', '-1/3']

    Args:
        polynomial: A polynomial or a list of them, as for `sigma`.
        count: How many to list. A finite list may end sooner.
        k, l: In place of a polynomial, the exponents of z^k - w^l.
    """
    generators = _generators.text(polynomial, k, l)
    if _operands.rational(polynomial) is not None:
        raise ValueError(f"{polynomial} is a constant; for z^k - w^l, write core(k=..., l=...)")
    options = _inputs.options(digits, round, "both", threads)
    return Spectrum(generators, _inputs.whole("count", count), options)
