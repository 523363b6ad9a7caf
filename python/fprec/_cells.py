"""F(μ,ν), alone and in tables."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, SupportsIndex, overload

from fprec import _frames, _inputs, _native
from fprec._errors import MismatchError
from fprec._inputs import Indices, Method, Options, Round
from fprec._value import Value

# A larger table is not held, but computed as it is used.
_HELD_BYTES = 5e8

# What a CSV takes while it becomes bytes or text, and a data frame.
_TEXT_COPIES, _FRAME_COPIES = 3, 8


class Cell(Value):
    """A value of F.

    Attributes:
        mu: The first parameter.
        nu: The second parameter.
    """

    mu: int
    nu: int


def _cell(mu: int, nu: int, options: Options, outcome: tuple[str, str] | None = None) -> Cell:
    recipe = _native.cell, (mu, nu)
    if outcome is None:
        found = _native.cell(mu, nu, _inputs.settings(options))
        cell = Cell(*found.outcome(), recipe, options, found)
    else:
        cell = Cell(*outcome, recipe, options)
    cell.mu, cell.nu = mu, nu
    return cell


def F(
    mu: SupportsIndex,
    nu: SupportsIndex,
    digits: SupportsIndex = 50,
    *,
    round: Round = "nearest",
    method: Method = "both",
    threads: SupportsIndex | None = None,
) -> Cell:
    """The sum over r ≥ 0 of (r+1)² / ((r+μ)(r+μ+1)(r+ν)(r+ν+1)).

    >>> F(2, 5, digits=6).fraction
    Fraction(17, 144)

    Args:
        mu, nu: Integers from 1 to 10^18. For other parameters, use `sum`.
        digits: The significant digits, up to 10^7.
        round: The direction of rounding. "nearest" sends ties to even.
        method: The routes to take. One alone still proves its digits.
        threads: One for each core by default. The result does not depend on it.
    """
    options = _inputs.options(digits, round, method, threads)
    return _cell(_inputs.whole("mu", mu), _inputs.whole("nu", nu), options)


def _entries(text: str) -> Iterator[int]:
    position = 0
    while some := _native.entries(text, position, 4096):
        yield from some
        position += len(some)


def _refuse(mismatches: list[tuple[int, int]]) -> None:
    if mismatches:
        mu, nu = mismatches[0]
        raise MismatchError(f"mismatch at mu = {mu}, nu = {nu}, and at {len(mismatches) - 1} more")


class Table:
    """F on a grid. It iterates over its cells, with ν running fastest, and `table[mu, nu]` is one."""

    def __init__(self, mu: str, nu: str, options: Options) -> None:
        """Tables come from `table`."""
        self._lists, self._options = (mu, nu), options
        self._count = _native.count("mu", mu) * _native.count("nu", nu)
        self._held: bytes | None = None
        if _native.table_bytes((mu, nu, None), _inputs.settings(options)) <= _HELD_BYTES:
            self._held = self._csv(None, _TEXT_COPIES)

    def _grid(self, columns: str | Iterable[str] | None) -> tuple[str, str, str | None]:
        names = columns if columns is None or isinstance(columns, str) else ",".join(columns)
        return *self._lists, names

    def _csv(self, columns: str | Iterable[str] | None, copies: int) -> bytes:
        if self._held is not None and columns is None:
            return self._held
        content, mismatches = _native.table_csv(
            self._grid(columns), _inputs.settings(self._options), copies
        )
        _refuse(mismatches)
        return content

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Cell]:
        if self._held is None:
            mus, nus = self._lists
            return (_cell(mu, nu, self._options) for mu in _entries(mus) for nu in _entries(nus))
        rows = islice(_frames.rows(self._held), 1, None)
        return (
            _cell(int(mu), int(nu), self._options, (text, status))
            for mu, nu, text, status, *_ in rows
        )

    def __getitem__(self, cell: tuple[SupportsIndex, SupportsIndex]) -> Cell:
        if not isinstance(cell, tuple) or len(cell) != 2:
            raise TypeError("a cell has two indices, as in table[mu, nu]")
        mu, nu = _inputs.whole("mu", cell[0]), _inputs.whole("nu", cell[1])
        if not all(map(_native.holds, self._lists, (mu, nu))):
            raise KeyError(cell)
        return _cell(mu, nu, self._options)

    def __repr__(self) -> str:
        return f"<fprec.Table of {self._count} cells at {self._options.digits} digits>"

    @overload
    def to_csv(self, path: None = None, *, columns: str | Iterable[str] | None = None) -> str: ...
    @overload
    def to_csv(self, path: _frames.Path, *, columns: str | Iterable[str] | None = None) -> None: ...
    def to_csv(
        self, path: _frames.Path | None = None, *, columns: str | Iterable[str] | None = None
    ) -> str | None:
        """The command's CSV: as text, or in a file that is replaced only by a whole table."""
        if path is None or (self._held is not None and columns is None):
            return _frames.deliver(self._csv(columns, _TEXT_COPIES), path)
        _refuse(_native.table_file(self._grid(columns), _inputs.settings(self._options), path))
        return None

    def to_pandas(
        self, *, columns: str | Iterable[str] | None = None, numbers: _frames.Numbers = "decimal"
    ) -> Any:
        """A DataFrame with the CSV's columns.

        Args:
            numbers: "decimal" keeps every digit, "float" is for plots, and "text" for Parquet.
        """
        return _frames.frame(self._csv(columns, _FRAME_COPIES), numbers)


def table(
    mu: Indices,
    nu: Indices,
    digits: SupportsIndex = 50,
    *,
    round: Round = "nearest",
    method: Method = "both",
    threads: SupportsIndex | None = None,
) -> Table:
    """F on a grid, with the options of `F`.

    >>> [str(cell) for cell in table(1, range(2, 4), digits=5)]
    ['0.35507', '0.25000']

    Args:
        mu, nu: A range, any other integers, or the command's text, such as "1..50".
    """
    options = _inputs.options(digits, round, method, threads)
    return Table(_inputs.indices("mu", mu), _inputs.indices("nu", nu), options)
