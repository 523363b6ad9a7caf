from os import PathLike
from typing import TypeAlias, final

__all__ = [
    "VERSION",
    "Evaluation",
    "Settings",
    "cell",
    "command",
    "count",
    "descents",
    "entries",
    "holds",
    "recover",
    "sigma",
    "sum",
    "table_bytes",
    "table_csv",
    "table_file",
    "write_file",
]

_Grid: TypeAlias = tuple[str, str, str | None]
_Bounds: TypeAlias = tuple[int, int | None]
_Answer: TypeAlias = tuple[str, list[int] | None, list[_Bounds] | None, list[int] | None, list[str]]

VERSION: str

@final
class Settings:
    def __new__(
        cls,
        digits: int,
        round: str,
        method: str,
        threads: int | None,
        terms: int | None,
        exact: bool,
    ) -> Settings: ...

@final
class Evaluation:
    def outcome(self) -> tuple[str | None, str]: ...
    def bounds(self) -> tuple[str, str, str]: ...
    def exact(self) -> tuple[str, str, list[tuple[str, str, str]]] | None: ...

def count(name: str, text: str) -> int: ...
def entries(text: str, position: int, length: int) -> list[int]: ...
def holds(text: str, index: int) -> bool: ...
def cell(mu: int, nu: int, settings: Settings) -> Evaluation: ...
def sum(
    summand: str, start: str, mu: str | None, nu: str | None, settings: Settings
) -> tuple[Evaluation, list[str]]: ...
def table_bytes(grid: _Grid, settings: Settings) -> float: ...
def table_csv(
    grid: _Grid, settings: Settings, copies: int
) -> tuple[bytes, list[tuple[int, int]]]: ...
def table_file(
    grid: _Grid, settings: Settings, path: str | PathLike[str]
) -> list[tuple[int, int]]: ...
def write_file(path: str | PathLike[str], content: bytes) -> None: ...
def sigma(
    polynomial: str, j: str, settings: Settings
) -> tuple[list[tuple[int, Evaluation, str]], bytes, str, str, list[str]]: ...
def recover(
    rows: list[tuple[int, str]], digits: int | None, tolerance: str | None, threads: int | None
) -> _Answer: ...
def descents(indices: list[int]) -> _Answer: ...
def command(line: list[str]) -> int: ...
