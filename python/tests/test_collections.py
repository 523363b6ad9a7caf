import csv
import io
import pickle
from fractions import Fraction

import pytest
import sympy

import fprec

z, w = sympy.symbols("z w")


def test_a_table_has_the_commands_bytes(command, tmp_path):
    table = fprec.table(range(1, 8, 2), [9, 2, 3, 10**18], 70, round="up")
    words = ["--mu", "1..7:2", "--nu", "9,2,3,1e18", "--digits", "70", "--round", "up"]
    assert table.to_csv() == command(*words).stdout
    table.to_csv(tmp_path / "t.csv", columns=["mu", "exact"])
    assert (tmp_path / "t.csv").read_text() == command(*words, "--columns", "mu,exact").stdout
    with pytest.raises(FileNotFoundError):
        table.to_csv(tmp_path / "missing" / "t.csv")


def test_a_frame_loses_no_digit():
    table = fprec.table([1, 900], [1, 3, 10**18], 500)
    frame = table.to_pandas(columns="all")
    header, *rows = csv.reader(io.StringIO(table.to_csv(columns="all")))
    assert list(frame.columns) == header and frame.mu.dtype == "int64"
    for name, fields in zip(header, zip(*rows, strict=True), strict=True):
        assert ["" if x is None else str(x) for x in frame[name]] == list(fields)
    assert pickle.loads(pickle.dumps(frame)).equals(frame)


def test_a_table_iterates_at_any_size():
    table = pickle.loads(pickle.dumps(fprec.table([2, 1], range(3, 6), 20)))
    assert [(cell.mu, cell.nu) for cell in table] == [(m, n) for m in (2, 1) for n in (3, 4, 5)]
    assert list(table) == [fprec.F(cell.mu, cell.nu, 20) for cell in table] and len(table) == 6
    assert list(table)[3].fraction == table[1, 3].fraction == Fraction(1, 4)
    with pytest.raises(KeyError):
        table[3, 3]
    assert next(iter(fprec.table(range(1, 10**9), range(3, 10**9)))).fraction == Fraction(1, 4)


def test_a_sequence_knows_its_steps(command):
    sequence = pickle.loads(pickle.dumps(fprec.sigma(2 * z**3 + z * w**2 + 2 * w**3, range(5), 12)))
    assert (sequence.steps, sequence.rises) == (["down", "down", "up", "down", "down"], [2])
    assert str(sequence[2]) == "0.382479771006" and "rise" in sequence._repr_svg_()
    words = ["sigma", "--poly", "2z^3+zw^2+2w^3", "--j", "0..4", "--digits", "12"]
    assert sequence.to_csv() == command(*words).stdout
    assert sequence.to_pandas().value[2] == sequence[2].decimal
    assert sympy.sympify(fprec.sigma(sympy.Poly(z - sympy.I * w), 0)[0]) == sympy.pi**2 / 6


def test_recovery_takes_any_collection():
    sequence = fprec.sigma(z**5 - w**7, range(40), digits=15)
    series = sequence.to_pandas().set_index("j").value
    for values in (sequence, list(sequence)[3:], series, series[::-1], [str(x) for x in sequence]):
        assert fprec.recover(values).pair == (5, 7)
    assert fprec.recover([float(x) for x in sequence], digits=12).pair == (5, 7)
    assert fprec.recover(descents=[4, 6, 8]).generators == (4, 6)
    assert fprec.recover(list(sequence)[:6]).outcome == "undetermined"
    assert fprec.recover({1: 1}).outcome == "inconsistent"


def test_recovery_from_a_frame_and_from_exact_values():
    sequence = fprec.sigma("z^2 - w^3", range(12), 15)
    assert fprec.recover(sequence.to_pandas()).pair == (2, 3)
    assert fprec.recover([sympy.sympify(term) for term in sequence]).pair == (2, 3)
    assert [term.j for term in reversed(sequence)][:2] == [11, 10]
    assert fprec.table(1, 3).to_pandas(columns="exact").exact[0] == "1/4"
