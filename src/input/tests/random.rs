//! Random tables in random dialects, whole and damaged.

use fastrand::Rng;

use super::{GivenValue, Rows, Shape, read, read_with_remarks};

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A table's text, its shape, and the rows that it holds.
fn printed(rng: &mut Rng) -> (String, Shape, Rows) {
    let shape = pick(rng, &[Shape::Cells, Shape::Sequence]);
    let bare = shape == Shape::Sequence && rng.bool();
    let spelling = pick(rng, &["#", "mpf('#')", "np.float64(#)", "#`90.", "#b0", "#e+00"]);
    let (mut rows, mut fields) = (Rows::new(), Vec::new());
    for j in 0..rng.u64(3..30) {
        let digits: String = (0..rng.usize(1..60)).map(|_| rng.digit(10)).collect();
        let value = format!("{}.{digits}", u8::from(j == 0));
        let indices = match shape {
            Shape::Cells => vec![rng.u64(1..50), rng.u64(1..1 << 40)],
            Shape::Sequence => vec![if bare { j } else { 3 * j }],
        };
        let mut row: Vec<_> = indices.iter().filter(|_| !bare).map(u64::to_string).collect();
        row.push(spelling.replace('#', &value));
        fields.push(row);
        rows.push((indices, GivenValue::parse(&value).unwrap()));
    }
    let names: Vec<_> = if bare { vec!["value"] } else { shape.columns().split(',').collect() };
    let text = match rng.u8(..3) {
        0 => in_lines(rng, &names, &fields),
        1 => in_brackets(rng, &fields),
        _ => {
            let pair = |(name, field): (&&str, &String)| format!("\"{name}\": \"{field}\"");
            let object = |row| names.iter().zip(row).map(pair).collect::<Vec<_>>().join(", ");
            fields.iter().map(|row| format!("{{{}}}\n", object(row))).collect()
        }
    };
    let title = pick(rng, &["", "# made today\n", "Results of a run\n\n"]);
    (format!("{title}{text}").replace('\n', pick(rng, &["\n", "\r\n", "\r"])), shape, rows)
}

fn in_lines(rng: &mut Rng, names: &[&str], rows: &[Vec<String>]) -> String {
    let separator = pick(rng, &[",", ", ", ";", "\t", " ", "    "]);
    let (header, numbered) = pick(rng, &[(false, false), (true, false), (true, true)]);
    let line = |(i, row): (usize, &Vec<String>)| {
        let number = if numbered { format!("{i}{separator}") } else { String::new() };
        format!("{number}{}\n", row.join(separator))
    };
    let corner = if numbered { separator } else { "" };
    let header = header.then(|| format!("{corner}{}\n", names.join(separator)));
    header.into_iter().chain(rows.iter().enumerate().map(line)).collect()
}

fn in_brackets(rng: &mut Rng, rows: &[Vec<String>]) -> String {
    let (open, close) = pick(rng, &[("[", "]"), ("{", "}"), ("(", ")"), ("array([", "])")]);
    let (left, right) = pick(rng, &[("[", "]"), ("{", "}"), ("(", ")"), ("<", ">")]);
    let mut text =
        pick(rng, &["", "t = ", "Out[3]= ", "%1 = ", "L := ", "(%o4) "]).to_owned() + open;
    for (i, row) in rows.iter().enumerate() {
        text += if i == 0 { "" } else { pick(rng, &[",", ", ", ",\n  "]) };
        let mut inside = row.join(pick(rng, &[",", ", ", ",\n"]));
        if i > 0 && rng.u8(..4) == 0 {
            inside.insert_str(inside.rfind('.').unwrap(), "\\\n");
        }
        text += &if row.len() == 1 { inside } else { format!("{left}{inside}{right}") };
    }
    text + close + pick(rng, &["", "\n", ";\n"])
}

#[test]
fn a_random_table_reads_back() {
    for seed in 0..2000 {
        let (text, shape, rows) = printed(&mut Rng::with_seed(seed));
        let found = read(text.as_bytes(), shape);
        assert!(found.as_ref().is_ok_and(|found| *found == rows), "{seed}: {text:?} {found:.0?}");
    }
}

#[test]
fn a_number_put_anywhere_is_used_or_reported_or_refused() {
    let mut outcomes = [0; 3];
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let (mut text, shape, rows) = printed(&mut rng);
        let before = read_with_remarks(text.as_bytes(), shape).unwrap().1;
        let number = pick(&mut rng, &["7", "47", "0.4711", "3/7"]);
        let around =
            [" @ ", ",@", "@,", "\n@\n", "\n# @\n", "\n>>> S(@)\n", "\nS@\n", " x@ ", "(@)"];
        // Most of the ways to lose a number are near the top of a file.
        let at = rng.usize(..=text.len()) >> rng.u8(..8);
        // Inside a precision mark or an exponent, more digits may leave the value as it is.
        if text[..at].ends_with(|c: char| c.is_ascii_digit() || ".`".contains(c))
            && text.contains('`')
        {
            continue;
        }
        // A column of row numbers is reported as a whole.
        let start_of_line = text[..at].rsplit(['\n', '\r']).next().unwrap();
        let in_row_number =
            !before.is_empty() && start_of_line.trim().bytes().all(|byte| byte.is_ascii_digit());
        text.insert_str(at, &pick(&mut rng, &around).replace('@', number));
        match read_with_remarks(text.as_bytes(), shape) {
            Ok((found, after)) if found == rows => {
                assert!(before != after || in_row_number, "{seed}: {text:?}");
                outcomes[0] += 1;
            }
            Ok(_) => outcomes[1] += 1,
            Err(_) => outcomes[2] += 1,
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn damage_gives_rows_or_a_short_message() {
    const PIECES: &str = "[ ] { } ( ) < > \" ' \\ \\\n \n \n\n , ; : = => # ... ± μ × | ? * - 0 e9 \t \
        [1] [,1] F(1,2)= 1.0e+03 Out[1]= mpf( array( Column pi \u{a0} \u{feff}";
    let pieces: Vec<_> = PIECES.split(' ').chain([" "]).collect();
    for seed in 0..10_000 {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = printed(&mut rng).0.into_bytes();
        bytes.truncate(rng.usize(1..400));
        for _ in 0..rng.usize(1..8) {
            let at = rng.usize(..=bytes.len()) >> rng.u8(..4);
            let end = bytes.len().min(at + rng.usize(..4));
            let byte = [rng.u8(..)];
            let piece = if rng.u8(..9) == 0 { &byte } else { pick(&mut rng, &pieces).as_bytes() };
            bytes.splice(at..end, piece.iter().copied());
        }
        match read(&bytes, pick(&mut rng, &[Shape::Cells, Shape::Sequence])) {
            Ok(rows) => assert!((1..=bytes.len()).contains(&rows.len()), "{seed}"),
            Err(error) => assert!(error.to_string().len() < 600, "{seed}: {error}"),
        }
    }
}
