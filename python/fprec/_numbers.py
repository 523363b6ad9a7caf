"""Long numbers as text. Python refuses str() and int() past 4,300 digits, and Decimal does not."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import final

_SHORT_BITS = 2000


def spelled(n: int) -> str:
    return str(n) if n.bit_length() < _SHORT_BITS else str(Decimal(n))


class LongInteger(int):
    """An integer that prints at any length."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(Decimal(self))


class LongFraction(Fraction):
    """A fraction that prints at any length."""

    def __str__(self) -> str:
        return f"{spelled(self.numerator)}/{spelled(self.denominator)}".removesuffix("/1")

    def __repr__(self) -> str:
        return f"Fraction({spelled(self.numerator)}, {spelled(self.denominator)})"

    def __reduce__(self) -> tuple[Callable[[str, str], Fraction], tuple[str, str]]:
        return fraction, (hex(self.numerator), hex(self.denominator))


@final
class Written(Decimal):
    """A decimal that prints as it was written."""

    _text: str

    def __new__(cls, text: str) -> "Written":
        number = super().__new__(cls, text)
        number._text = text
        return number

    def __str__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[type["Written"], tuple[str]]:
        return Written, (self._text,)


def integer(text: str) -> int:
    return int(text) if len(text) < _SHORT_BITS // 4 else LongInteger(Decimal(text))


def fraction(above: str, below: str) -> Fraction:
    """From hexadecimal, which Python reads at any length."""
    numerator, denominator = int(above, 16), int(below, 16)
    is_short = max(numerator.bit_length(), denominator.bit_length()) < _SHORT_BITS
    return (Fraction if is_short else LongFraction)(numerator, denominator)
