"""The command's CSV, as text, as a file or as a data frame."""

from collections.abc import Callable, Iterable, Iterator
from os import PathLike
from typing import Any

from fprec import _native, _numbers

Path = str | PathLike[str]

_COUNTS = {"mu", "nu", "j", "j_last", "agreed_digits", "terms", "cancellation"}
_INTEGERS = {"numerator", "denominator", "pi2_numerator", "pi2_denominator"}
_DECIMALS = {"value", "lower", "upper", "series", "closed_form", "difference", "denominator_bound"}

_CONVERSIONS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(_INTEGERS, _numbers.integer),
    **dict.fromkeys(_DECIMALS, _numbers.Written),
    # The brackets are there for spreadsheets.
    "exact": lambda text: text[1:-1] if text.startswith("(") else text,
}


def rows(content: bytes) -> Iterator[list[str]]:
    # No field has a comma or a quote, and the csv module refuses long ones.
    return (line.strip(b'"').decode().split(",") for line in content.splitlines())


def deliver(content: bytes, path: Path | None) -> str | None:
    if path is None:
        return content.decode()
    _native.write_file(path, content)
    return None


def frame(content: bytes) -> Any:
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
        return pandas.Series(converted(_CONVERSIONS.get(name, str)), dtype=object)

    return pandas.DataFrame(
        {name: column(name, fields) for name, *fields in zip(*rows(content), strict=True)}
    )
