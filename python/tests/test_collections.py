import csv
import io
import pickle
from fractions import Fraction

import pandas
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


def test_a_sequence_takes_slices():
    whole = fprec.sigma("2z^2+zw+2w^2", range(2, 10), 9)
    part, fresh = whole[5:8], fprec.sigma("2z^2+zw+2w^2", range(5, 8), 9)
    assert [term.j for term in part] == [5, 6, 7] and part.rises == [6] and part[6] is whole[6]
    assert part.to_pandas().value.equals(fresh.to_pandas().value)
    assert (part.to_svg(), part.remarks) == (fresh.to_svg(), fresh.remarks)
    for chosen, indices in [(whole[-2:], [8, 9]), (whole[::3], [2, 5, 8]), (whole[:7:-1], [9, 8])]:
        assert [term.j for term in pickle.loads(pickle.dumps(chosen))] == indices
    assert len(whole[50:]) == 0 and "0 values" in repr(whole[50:])


def test_sigma_takes_the_two_exponents():
    assert fprec.sigma(k=2, l=3).to_csv() == fprec.sigma("z^2-w^3").to_csv()
    assert fprec.sigma(k=10**18, l=1, j=2)[2] == fprec.F(1, 2)
    with pytest.raises(ValueError, match=r"sigma\(k=2, l=3\)"):
        fprec.sigma(2, 3)
    for arguments in [{}, {"k": 2}, {"k": 0, "l": 1}, {"polynomial": "z-w", "k": 1, "l": 1}]:
        with pytest.raises(ValueError, match="k"):
            fprec.sigma(**arguments)


def test_a_frame_of_floats_plots_and_one_of_text_survives_parquet(tmp_path):
    table = fprec.table([1, 900], [1, 3, 2000], 500)
    floats, text = (table.to_pandas(columns="all", numbers=way) for way in ("float", "text"))
    assert list(floats.plot(x="nu", y="value").lines[0].get_ydata()) == [float(x) for x in table]
    for frame in (floats, text):
        frame.to_parquet(tmp_path / "t.parquet")
    assert pandas.read_parquet(tmp_path / "t.parquet").to_csv(index=False) == text.to_csv(
        index=False
    )
    assert list(text.value) == [str(cell) for cell in table]
    sequence = fprec.sigma(k=1, l=1)
    bounds = sequence.to_pandas(numbers="float")
    assert all(a < x < b for a, x, b in zip(bounds.lower, sequence, bounds.upper, strict=True))
    with pytest.raises(ValueError, match="decimal, float, text"):
        table.to_pandas(numbers="double")
