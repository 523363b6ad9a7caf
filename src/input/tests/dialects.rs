//! One small table, as each system prints it.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1252, WINDOWS_1253};
use rug::Rational;

use super::{GivenValue, Shape, read};

/// The rows as `indices:value`, with the value in hundredths.
fn shown(bytes: &[u8], shape: Shape) -> String {
    let row = |(indices, number): (Vec<u64>, GivenValue)| {
        let value: Rational = match number {
            GivenValue::Decimal(written) | GivenValue::Ball { middle: written, .. } => {
                written.value()
            }
            GivenValue::Fraction(fraction) => fraction,
            GivenValue::Exact(form) => form.enclose(64).lower(),
            GivenValue::NotFinite => Rational::new(),
        };
        let indices: Vec<_> = indices.iter().map(u64::to_string).collect();
        format!("{}:{}", indices.join(","), (value * 100u32).round())
    };
    match read(bytes, shape) {
        Ok(rows) => rows.into_iter().map(row).collect::<Vec<_>>().join(" "),
        Err(error) => format!("refused: {error}"),
    }
}

#[track_caller]
fn all_give(texts: &[&str], shape: Shape, expected: &str) {
    let results = texts.iter().map(|text| (text, shown(text.as_bytes(), shape)));
    let failures: Vec<_> = results.filter(|(_, result)| result != expected).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn sequences() {
    let texts = [
        "0    1.64\n1    0.64\n2    0.25\nName: sigma, dtype: float64",
        "j\n0    1.64\n1    0.64\n2    0.25\ndtype: float64",
        "      0\n0  1.64\n1  0.64\n2  0.25",
        "   sigma\n0  1.64\n1  0.64\n2  0.25",
        "   sigma\nj       \n0  1.64\n1  0.64\n2  0.25",
        "   0     1\n0  0  1.64\n1  1  0.64\n2  2  0.25\n\n[3 rows x 2 columns]",
        "0,1\n0,1.64\n1,0.64\n2,0.25",
        ",0,\n0,1.64,\n1,0.64,\n2,0.25,",
        "      0\nj\n0  1.64\n1  0.64\n2  0.25",
        "pair = (2, 3)\ntolerance 0.0001\n0,1.64\n1,0.64\n2,0.25",
        " Values\n# name, j, F\na, 0, 1.64\nb, 1, 0.64\nc, 2, 0.25",
        "j,0\n0,1.64\n1,0.64\n2,0.25",
        ",j,value\n5,0,1.64\n6,1,0.64\n7,2,0.25",
        "\"\",\"V1\",\"V2\"\n\"1\",0,1.64\n\"2\",1,0.64\n\"3\",2,0.25",
        "\"x\"\n1.64\n0.64\n0.25",
        "  j sigma\n1 0  1.64\n2 1  0.64\n3 2  0.25",
        "> x\n[1] 1.64 0.64\n[3] 0.25\n> ",
        "[1] \"1.64\" \"0.64\" \"0.25\"",
        "[1] 1.64\n[1] 0.64\n[1] 0.25",
        "[[1]]\n[1] 1.64\n\n[[2]]\n[1] 0.64\n\n[[3]]\n[1] 0.25\n",
        "     [,1] [,2]\n[1,]    0 1.64\n[2,]    1 0.64\n[3,]    2 0.25",
        "x <- c(1.64, 0.64,\n0.25)",
        ">>> s\n[mpf('1.64'), mpf('0.64'),\n mpf('0.25')]",
        "[mpi('1.639', '1.641'), mpi('0.64', '0.641'), mpi('0.25', '0.25')]",
        "[[1.639, 1.641], [0.64, 0.641], [0.25, 0.25]]",
        "[[1.64 +/- 1e-9], [0.64 +/- 1e-9], 0.25]",
        "[1.64]\n[0.64]\n[0.25]",
        "Out[7]: array([1.64, 0.64, 0.25], dtype=float32)",
        "[1.64 0.64\n 0.25]",
        "(np.float64(1.64), Decimal('0.64'), Fraction(1, 4))",
        "{0: 1.64, 1: 0.64, 2: 0.25}",
        "[\n {\n  \"j\": 0,\n  \"value\": 1.64\n },\n {\"j\":1,\"value\":0.64},{\"j\":2,\"value\":0.25}]",
        "In[1]:= N[s, 3]\n\nOut[1]= {1.64, 0.6\\\n \n>    4, \n \n>    0.25}",
        "<|0 -> 1.64, 1 -> 0.64, 2 -> 1/4|>",
        "{Pi^2/6, (-6 + Pi^2)/6, Interval[{0.249, 0.251}]}",
        "0 pi^2/6\n1 -1 + pi^2/6\n2 (1/4)",
        "(1/6)*Pi^2\n-1+(1/6)*Pi^2\n1/4",
        "    L := [1.64, .64, .25];",
        "Vector[row](3, [1.64, .64, .25])",
        "1.64, .64, .25",
        "s =\n\n   1.0e-01 *\n\n  Columns 1 through 2\n\n 16.4000 6.4000\n\n  Column 3\n\n 2.5000\n",
        "sage: s\n[1.640?, 6.40?e-1, 0.2500?12]",
        "julia> s\n3-element Vector{Float64}:\n 1.64\n 0.64\n 0.25",
        "BigFloat[1.64, 0.64, 0.25]",
        "Dict{Int64, Float64} with 3 entries:\n  0 => 1.64\n  1 => 0.64\n  2 => 1//4",
        "[* 1.64, 0.64p10, 1/4 *]",
        "i2 : s\n\no2 = {1.64, .64,\n     ----------------------------------------\n     .25}\n\no2 : List",
        "(%i1) s;\n(%o1) [1.64b0,6.4b-1,2.5b-1]",
        "? s\n%1 = [1.64, 6.4 E-1, 1/4]~",
        "Σ_0 = 1.64\nsigma(1) = 0.64\nS[2] = 0.25",
        "1,64 0,64 0,25",
        "1.640 000 0\n0.640 000 0\n0.25",
    ];
    all_give(&texts, Shape::Sequence, "0:164 1:64 2:25");
    all_give(&[",sigma\n3,0.64\n4,0.25", "   0\n3 0.64\n4 0.25"], Shape::Sequence, "3:64 4:25");
    all_give(&["Results\n1 0.64\n2 0.25"], Shape::Sequence, "1:64 2:25");
}

#[test]
fn tables() {
    let texts = [
        "0,1,2\n1,1,0.64\n1,3,0.25",
        "     0    1     2\n0  1.0  1.0  0.64\n1  1.0  3.0  0.25",
        ",,0\n1,1,0.64\n1,3,0.25",
        "mu,nu,0\n1,1,0.64\n1,3,0.25",
        ",1,3\n1,0.64,0.25",
        "      1     3\n1  0.64  0.25",
        "nu     1     3\nmu\n1   0.64  0.25",
        "      1     3\nmu\n1  0.64  0.25",
        "   nu\nmu     1     3\n  1 0.64  0.25",
        "       value\nmu nu\n1  1   0.64\n   3   0.25",
        "nu\\mu,1\n1,0.64\n3,0.25",
        "mu\\nu  1  2  3\n    1  0.64  -  1/4",
        "\"\",\"1\",\"3\"\n\"1\",0.64,0.25",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,1,0.64\n\"2\",1,3,0.25",
        "\"mu\",\"nu\",\"value\"\n\"1\",1,1,0.64\n\"2\",1,3,0.25",
        "  V1 V2   V3\n1  1  1 0.64\n2  1  3 0.25",
        "     mu nu value\n[1,]  1  1  0.64\n[2,]  1  3  0.25",
        "| mu | nu | value |\n|---|---|---|\n| 1 | 1 | 0.64 |\n| 1 | 3 | 0.25 |",
        "[[1.   1.   0.64]\n [1.   3.   0.25]]",
        "matrix(\n[['1.0', '1.0', '0.64'],\n ['1.0', '3.0', '0.25']])",
        "{(1, 1): 0.64, (1, 3): Fraction(1, 4)}",
        "[{'mu': 1, 'nu': 1, 'F': mpf('0.64')}, {'mu': 1, 'nu': 3, 'F': 0.25}]",
        "[[1, 1, [0.639, 0.641]], [1, 3, [0.25 +/- 1e-9]]]",
        "1 1 [0.639, 0.641]\n1 3 0.25 ± 1e-9",
        "{{\"mu\", \"nu\", \"F\"}, {1, 1, 0.64}, {1, 3, 0.25}}",
        "{{{1, 1, -1 + Pi^2/6}}, {{1, 3, 1/4}}}",
        "{{1, 1} -> 0.64, {1, 3} -> 0.25}",
        "1   1   -1 + Pi^2/6\n1   3   1/4",
        "F[1, 1] = -1 + Pi^2/6\nF_{1,3} ≈ 0.25",
        "M := Matrix(2, 3, [[1, 1, .64], [1, 3, .25]]);",
        "[1    1    0.64]\n[              ]\n[1    3    0.25]",
        "t[1] = [1, 1, 16/25]\n? [1, 3, 1/4]",
        "T = [1 1 0.64; 1 3 0.25];",
        ">> T\n\nT =\n\n   1.0e+02 *\n\n    0.0100    0.0100    0.0064\n    0.0100    0.0300    0.0025",
        "    mu    nu    value\n    __    __    _____\n\n    1     1     0.64\n    1     3     0.25",
        "2×3 Matrix{Float64}:\n 1.0  1.0  0.64\n 1.0  3.0  0.25",
        "2-element Vector{Tuple{Int64, Int64, Float64}}:\n (1, 1, 0.64)\n (1, 3, 0.25)",
        "[(mu = 1, nu = 1, value = 0.64), (mu = 1, nu = 3, value = 0.25)]",
        "[\n    <1, 1, 0.64>,\n    <1, 3, 0.25>\n]",
        "o3 = | 1 1 .64 |\n     | 1 3 .25 |",
        "(%o2) matrix([1,1,6.4b-1],[1,3,2.5b-1])",
        "%1 = \n[1 1 6.4 E-1]\n\n[1 3  1/4]\n",
    ];
    all_give(&texts, Shape::Cells, "1,1:64 1,3:25");
}

#[test]
fn what_has_two_readings_or_is_cut_short_is_refused() {
    use Shape::{Cells, Sequence};
    let cases = [
        (Sequence, "0\n1.64\n0.64", "header that pandas"),
        (Sequence, "0,1\n1,0.64", "header that pandas"),
        (Sequence, "     x\n1 1.64\n2 0.64", "R counts from 1"),
        (Sequence, "\"1\" 1.64\n\"2\" 0.64", "R counts from 1"),
        (Sequence, "x\n1 1.64\n2 0.64", "R counts from 1"),
        (Cells, ",0,1,2\n0,0.64,0.35,0.25", "needs its labels"),
        (Sequence, ",sigma\n1,0.64\n2,0.64", "R counts from 1"),
        (Sequence, "array([1.64, 0.64, ..., 0.25], shape=(2000,))", "left out"),
        (Sequence, "[1.64 0.64 ... 0.25]", "left out"),
        (Sequence, "0    1.64\n      ...   \n99   0.25\nLength: 100, dtype: float64", "left out"),
        (Sequence, "9-element Vector{Float64}:\n 1.64\n ⋮\n 0.25", "left out"),
        (Sequence, "{1.64, <<7>>, 0.25}", "left out"),
        (Sequence, "[1] 1.64 0.64\n[5] 0.25", "entry 5"),
        (Sequence, "[1.64, 0.64,\n 0.25,", "never closed"),
        (Sequence, "[1.64, , 0.25]", "empty"),
        (Sequence, "[1.64, 0.64]\n[0.64, 0.25]", "another list"),
        (Sequence, "[1.64, 0.64, 0.25]/2", "another list"),
        (Sequence, "[1.639, 1.641]", "interval"),
        (Sequence, "1.639 1.641\n0.639 0.641", "interval"),
        (Sequence, "[[0, 1, 2], [1.64, 0.64, 0.25]]", "ambiguous"),
        (Sequence, "1.6449340668\n4822643647", "more digits"),
        (Sequence, "               -7\n{1.64, 9.99988 10  }", "line 1"),
        (Sequence, "NA\n0.64\n0.25", "'NA'"),
        (Sequence, "x = 1.64\n0.64\n0.25", "damaged row"),
        (Sequence, "[1.64, sqrt(0.64)]", "not a number"),
        (Sequence, "Columns 1 through 2\n0 1\n1.64 0.64\nColumn 3\n2\n0.25", "blocks"),
        (Cells, "1.0e+06 *\n\n1.2346 1.2346 0.0001", "common factor"),
        (Cells, "{{0.64, 0.35, 0.25}, {0.35, 0.22, 0.17}}", "needs its labels"),
        (Cells, "row 1,1,0.7\nmu,nu,value\n1,3,0.25", "damaged row"),
        (Cells, "F(1,1) is 0.7\nF(1,3) = 0.25", "damaged row"),
        (Sequence, "n,sigma,lower\n1,0.64,0.6\n3,0.35,0.3", "R counts from 1"),
        (Cells, "mu,1,2\n1,0.64", "expected 3 fields"),
        (Cells, "   mu  ...  value\n0   1  ...   0.64", "left out"),
        (Cells, "first: 1 1 0.7000 ok\n1 3 0.25", "damaged row"),
        (Cells, "1 1 0.64\n\n         -7\n1 1000000 9.99988 10", "two lines"),
        (Cells, "{\"mu\":1,\"nu\":1,\"F\":0.64}\n{\"nu\":1,\"F\":0.64}", "keys"),
        (Cells, &"[".repeat(100_000), "nested"),
        (Cells, &format!("[1, 1, {}", "(".repeat(100_000)), "nested"),
    ];
    let results = cases.iter().map(|(shape, text, cause)| (cause, shown(text.as_bytes(), *shape)));
    let failures: Vec<_> = results.filter(|(cause, result)| !result.contains(**cause)).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn the_encoding_is_decided_for_the_whole_file() {
    let (times, ball) = ("mu,nu,F\n1,3,2.5×10^-1", "mu,nu,F\n1,3,0.25±0.001");
    let greek = "μ,ν,F\n1,3,0.25";
    let late = format!("{}{ball}", "# nothing but ASCII\n".repeat(9000));
    let mut files = vec![WINDOWS_1252.encode(times).0, GBK.encode(&late).0];
    for page in [GBK, SHIFT_JIS, EUC_KR, BIG5] {
        files.extend([times, ball, greek].map(|text| page.encode(text).0));
    }
    files.extend([ball, greek].map(|text| WINDOWS_1253.encode(text).0));
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        files.push(greek.encode_utf16().flat_map(order).collect());
    }
    for (i, bytes) in files.iter().enumerate() {
        assert_eq!(shown(bytes, Shape::Cells), "1,3:25", "file {i}");
    }
}

#[test]
fn a_list_longer_than_a_record_keeps_its_order() {
    for length in [65_535, 65_536, 65_537, 140_000] {
        let values: Vec<_> = (0..length).map(|j| format!("{j}.5")).collect();
        for text in [format!("[{}]", values.join(", ")), values.join(" ") + "\n"] {
            let rows = read(text.as_bytes(), Shape::Sequence).unwrap();
            let last = (vec![length - 1], GivenValue::parse(values.last().unwrap()).unwrap());
            assert_eq!((rows.len() as u64, rows.last()), (length, Some(&last)));
        }
    }
}
