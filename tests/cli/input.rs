//! Files as people save them.

use crate::{data, fprec, piped};

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// The same table of two indices, or one, and a value, saved in many ways.
fn variants(clean: &str) -> Vec<Vec<u8>> {
    let (header, body) = clean.split_once('\n').unwrap();
    let each_line = |change: &dyn Fn(&str) -> String| {
        clean.lines().map(|l| change(l) + "\n").collect::<String>()
    };
    let texts = [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.trim_end().into(),
        clean.replace(',', "\t"),
        clean.replace(',', "   "),
        clean.replace(',', " , "),
        clean.replace(',', ";").replace('.', ","),
        clean.replace(',', " ").replace('.', ","),
        format!("sep=;\n{}", clean.replace(',', ";")),
        format!("50 digits, by mu and nu or j\n\n# by \"me\n{clean}\n,,\n# end\n"),
        format!("A title\n{}", clean.replace(',', " ")),
        format!("# {header}\n{body}"),
        format!("Values,\n{clean}"),
        format!("```csv\n{clean}```\n"),
        format!("{}\n{body}", header.to_uppercase().replace("VALUE", " F(mu, nu) ")),
        body.into(),
        body.lines().map(|line| format!("[{}]\n", line.replace(',', ", "))).collect(),
        format!("{{{{{}}}}}", body.trim_end().replace('\n', "},\n {")),
        body.replace(',', " ").replace('.', ","),
        format!("{header}\n{}", body.replace(',', ".0,")),
        each_line(&|line| line.split(',').rev().collect::<Vec<_>>().join(",")),
        each_line(&|line| format!("\"a, \"\"b\"\"\nc\",{line},")).replacen("\nc", "", 1),
        each_line(&|line| format!("\"{}\"", line.replace(',', "\",\"").replace('.', ","))),
    ];
    let wide =
        [utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes), utf16(clean, u16::to_be_bytes)];
    let legacy = [b"Gr\xf6\xdfe\n", clean.as_bytes()].concat();
    texts.into_iter().map(String::into_bytes).chain(wide).chain([legacy]).collect()
}

#[test]
fn a_sequence_reads_the_same_however_it_was_saved() {
    let (clean, expected) = (data("sequence-b.csv"), fprec("recover sequence-b.csv").out);
    let values: Vec<_> =
        clean.lines().skip(1).map(|line| line.split_once(',').unwrap().1).collect();
    let lists = [
        values.join("\n"),
        values.join("\n").replace('.', ","),
        format!("value\n{}", values.join("\n")),
        values.join(" "),
        format!("[{}]", values.join(", ")),
    ];
    for bytes in variants(&clean).into_iter().chain(lists.map(String::into_bytes)) {
        let run = piped("recover -", &bytes);
        assert_eq!(run.out, expected, "{}\n{:.200}", run.err, String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn damage_is_named_with_its_line() {
    for (bytes, cause) in [
        (&b"j,value\n1,0.64\n7,04-Jan\n"[..], "line 3, value: '04-Jan' is a date"),
        (b"j,value\n7,1/4/2026\n", "is a date"),
        (b"j,value\n7,46026\n", "day number of a date"),
        (b"j,value\n1,0,64\n", "line 2: expected 2 fields, and found 3; is one a decimal comma?"),
        (b"j,value\n1,\n", "line 2, value: the field is empty"),
        (b"j,value\n1.5,0.6\n", "line 2, j: '1.5' is not a whole number"),
        (b"j,value\n1,\"0.64\n2,0.64\n", "line 2: a quotation mark is never closed"),
        (b"j,value\n1,1e999999999\n", "exponent is past the limit"),
        (b"1.64\n#N/A\n0.64\n", "line 2, value: '#N/A' is a spreadsheet's error code"),
        (b"04-Jan\n0.64\n", "may be a damaged row"),
        (b"j\n0\n1\n", "no column called value"),
        (b"value\n1.6449\n\"\"\n0.6449\n", "line 3: the value is empty"),
        (b"1.64\n#WERT!\n0.64\n", "error code"),
        (b"value,j\n0.64,1\n#####,2\n", "error code"),
        (b"l,0.9\n2,0.64\n", "may be a damaged row"),
        (b"{\"j\":0}\n", "no column called value"),
        (b"j,value,F\n1,0.6,0.6\n", "two columns"),
        (b"j,value\n1,0.6\0\0", "NUL"),
        (b"PK\x03\x04", "workbook"),
        (b"j,value\n", "no rows"),
        (b"", "no rows"),
    ] {
        piped("recover -", bytes).refused(cause);
    }
    fprec("recover f.csv").refused("not a sequence");
    fprec("recover missing.csv").refused("cannot read missing.csv");
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let (clean, expected) = (data("mpmath-nsum.csv"), fprec("check mpmath-nsum.csv"));
    let body = clean.split_once('\n').unwrap().1;
    let greek = [
        &b"\xce\xbc,\xce\xbd,F\n"[..],
        b"\xec,\xed,F\n",
        b"\xb5, Nu ,F\n",
        b"\x83\xca,\x83\xcb,F\n",
    ];
    for bytes in
        variants(&clean).into_iter().chain(greek.map(|header| [header, body.as_bytes()].concat()))
    {
        let run = piped("check -", &bytes);
        assert_eq!(run.status, 1, "{}\n{:.200}", run.err, String::from_utf8_lossy(&bytes));
        assert!(
            ["mu", "nu", "verdict", "value"]
                .iter()
                .all(|name| run.column(name) == expected.column(name))
        );
    }
    piped("check -", b"\xb5,?,F\n1,3,0.25").refused("its encoding");
}

#[test]
fn an_empty_line_inside_a_bare_list_is_never_passed_over_silently() {
    assert!(piped("recover - -q", b"1.6449\n\n0.6449\n").err.contains("line 2 has no value"));
    assert_eq!(piped("recover - -q", b"\n1.6449\n0.6449\n\n,\n").err, "");
}

#[test]
fn a_block_stands_for_all_its_indices() {
    let blocks = fprec("sigma --k 4 --l 6 --j 0..7 --blocks").out;
    assert!(piped("recover -", blocks.as_bytes()).out.starts_with("determined: {k, ℓ} = {4, 6}"));
}
