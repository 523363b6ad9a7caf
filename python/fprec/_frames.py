"""The command's CSV, as text, as a file or as a data frame."""

import math
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import partial
from os import PathLike
from typing import Any, Literal, overload

from fprec import _native, _numbers

Path = str | PathLike[str]
Numbers = Literal["decimal"] | Literal["float"] | Literal["text"]  # noqa: PYI030

_COUNTS = {"mu", "nu", "j", "j_last", "n", "agreed_digits", "terms", "cancellation"}
_INTEGERS = {"numerator", "denominator", "pi2_numerator", "pi2_denominator"}
_DECIMALS = {"value", "lower", "upper", "series", "closed_form", "difference", "denominator_bound"}

_CONVERSIONS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(_INTEGERS, _numbers.integer),
    **dict.fromkeys(_DECIMALS, _numbers.Written),
    "exact": _native.unbracketed,
}


def rows(content: bytes) -> Iterator[list[str]]:
    # No field has a comma or a quote, and the csv module refuses long ones.
    return (line.strip(b'"').decode().split(",") for line in content.splitlines())


def deliver(content: bytes, path: Path | None) -> str | None:
    if path is None:
        return content.decode()
    _native.write_file(path, content)
    return None


def _float(name: str, text: str) -> float:
    """The nearest float, or for a bound the nearest that is still one."""
    x, side = float(text), {"lower": -1, "denominator_bound": -1, "upper": 1}.get(name)
    if side and Decimal.from_float(x).compare(Decimal(text)) == -side:
        return math.nextafter(x, side * math.inf)
    return x


def frame(content: bytes, numbers: Numbers) -> Any:
    if numbers not in ("decimal", "float", "text"):
        raise ValueError(
            f"invalid value {numbers!r} for numbers; possible values: decimal, float, text"
        )
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas() needs pandas: pip install pandas") from None

    def column(name: str, fields: Iterable[str]) -> Any:
        def converted(convert: Callable[[str], object]) -> list[object]:
            return [convert(field) if field else None for field in fields]

        if name in _COUNTS:
            counts = converted(int)
            return pandas.Series(counts, dtype="Int64" if None in counts else "int64")
        if numbers == "float" and name in _DECIMALS:
            return pandas.Series(converted(partial(_float, name)), dtype="float64")
        if numbers != "decimal" and name != "exact":
            return pandas.Series(converted(str), dtype=object)
        return pandas.Series(converted(_CONVERSIONS.get(name, str)), dtype=object)

    return pandas.DataFrame(
        {name: column(name, fields) for name, *fields in zip(*rows(content), strict=True)}
    )


class Drawn:
    """A result that has a table and a figure. A notebook shows the figure."""

    _csv: bytes
    _svg: str

    def _repr_svg_(self) -> str:
        return self._svg

    @overload
    def to_svg(self, path: None = None) -> str: ...
    @overload
    def to_svg(self, path: Path) -> None: ...
    def to_svg(self, path: Path | None = None) -> str | None:
        """The figure, as text or in a file."""
        return deliver(self._svg.encode(), path)

    @overload
    def to_csv(self, path: None = None) -> str: ...
    @overload
    def to_csv(self, path: Path) -> None: ...
    def to_csv(self, path: Path | None = None) -> str | None:
        """The command's CSV, as text or in a file."""
        return deliver(self._csv, path)

    def to_pandas(self, *, numbers: Numbers = "decimal") -> Any:
        """A DataFrame with the CSV's columns, as `Table.to_pandas`."""
        return frame(self._csv, numbers)
