use crate::{fprec, fprec_in, listing, read};

#[test]
fn the_extension_picks_the_format() {
    let temp = tempfile::tempdir().unwrap();
    for (name, expected) in [
        ("t.jsonl", r#"{"mu":2,"nu":"1000000000000000000","value":"1.00e-18","status":"ok""#),
        ("t.jsonl", r#""pi2_denominator":null}"#),
        ("t.TEX", r"2 & 2 & $0.225$ & $5\pi^2/6 - 8$ \\"),
        ("t.gp", r#"listput(fprec_rows, [2, 2, 225/10^3, "ok""#),
        ("t.txt", "  5*pi^2/6-8\n"),
        ("t.other", "\n2,2,0.225,ok,"),
    ] {
        fprec_in(temp.path(), &format!("--mu 2 --nu 2,1e18 --digits 3 -o {name}"));
        assert!(read(temp.path(), name).contains(expected), "{}", read(temp.path(), name));
    }
}

/// Each way to have a table written, up to the file's name.
const TABLES: [&str; 10] = [
    "--mu 1 --nu 2 -o",
    "--mu 1 --nu 2 --mismatches",
    "sum 1/(n+1)^2 -o",
    "sum 1/(n+1)^2 --mismatches",
    "sigma --k 2 --l 3 --j 1 -o",
    "sigma --k 2 --l 3 --j 1 --mismatches",
    "defect --k 2 --l 3 -o",
    "defect --poly 2z+(1+i)w --j 1 -o",
    "check given -o",
    "audit --max 3 --digits 5 -o",
];

fn with_a_table() -> tempfile::TempDir {
    let temp = tempfile::tempdir().unwrap();
    std::fs::write(temp.path().join("given"), "mu,nu,value\n1,3,1/4\n2,2,nan\n1,1,0.64\n").unwrap();
    temp
}

#[test]
fn every_table_has_the_format_of_its_name() {
    let temp = with_a_table();
    // The audit is slow, and so gets the one format that must spell out all its symbols.
    let jobs = TABLES.iter().flat_map(|job| ["tex", "tsv", "gp", "jsonl", "txt"].map(|e| (job, e)));
    for (job, extension) in jobs.filter(|(job, e)| !job.starts_with("audit") || *e == "tex") {
        let run = fprec_in(temp.path(), &format!("{job} f.{extension}"));
        let text = read(temp.path(), &format!("f.{extension}"));
        let head = text.lines().next().unwrap_or_default();
        let is_right = match extension {
            "tex" => text.contains(r"\bottomrule") && text.is_ascii() && !text.contains("(U+"),
            "tsv" => head.contains('\t') && !head.contains(','),
            "gp" => text.ends_with("Vec(fprec_rows);\n"),
            "jsonl" => text.lines().all(|l| serde_json::from_str::<serde_json::Value>(l).is_ok()),
            _ => head.contains("  ") && !head.contains(','),
        };
        assert!(run.status < 2 && is_right, "{job} f.{extension}: {}{text}", run.err);
    }
    let latex = fprec("defect --k 2 --l 3 --n 3 --format latex").out;
    assert!(latex.contains(r"$\phi$ & 3 & $z^4 + z^2w^3 - 2w^6$ & $6$ & ok"), "{latex}");
    let gp = fprec_in(temp.path(), "check given --format gp").out;
    assert!(gp.contains(", 1/4, ") && gp.contains(", \"nan\", ") && gp.contains(", 64/10^2, "));
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let temp = with_a_table();
    let refused = |job: &str, names: &[&str]| {
        for name in names {
            let cause = format!("cannot write a .{} file", name.to_lowercase());
            fprec_in(temp.path(), &format!("{job} f.{name}")).refused(&cause);
        }
    };
    TABLES.iter().for_each(|job| refused(job, &["XLSX", "pdf", "svg", "md", "gz"]));
    for job in ["recover --descents 2,3 -o", "--mu 1 --nu 1 --report", "sum 1/(n+1)^2 --report"] {
        refused(job, &["csv", "tex", "gp", "jsonl", "pdf"]);
    }
    assert_eq!(listing(temp.path()), ["given"]);
    fprec_in(temp.path(), "defect --k 2 --l 3 --format csv -o f.xls");
    assert!(read(temp.path(), "f.xls").starts_with("basis,n,"));
}

#[test]
fn a_paper_gets_every_exact_value() {
    let job = "sigma --poly z^2+zw+w^2 --j 0..4 --digits 9";
    let exact = fprec(&format!("{job} --columns j,exact")).column("exact");
    assert!(exact.iter().all(|value| !value.is_empty()));
    for columns in ["", " --columns all"] {
        let last = |format: &str, gap: &str| -> Vec<String> {
            let text = fprec(&format!("{job}{columns} --format {format}")).out;
            let rows = text.lines().filter(|l| l.trim_start().starts_with(char::is_numeric));
            rows.map(|row| row.rsplit(gap).next().unwrap().into()).collect()
        };
        let bare = |text: &String| text.replace([' ', '(', ')'], "");
        assert!(last("text", " ").iter().map(bare).eq(exact.iter().map(bare)));
        assert_eq!(last("latex", " & ").iter().filter(|cell| cell.contains('$')).count(), 5);
    }
}

/// The numbers in an attribute of each tag that has this colour.
fn numbers(svg: &str, tag: &str, colour: &str, attribute: &str) -> Vec<Vec<i32>> {
    let tags = svg.lines().filter(|line| line.starts_with(tag) && line.contains(colour));
    let value = |line: &str| {
        let text = line.split_once(&format!(" {attribute}=\"")).unwrap().1.split('"').next();
        text.unwrap().split([' ', ',']).filter_map(|n| n.parse().ok()).collect()
    };
    tags.map(value).collect()
}

fn staircase(words: &str) -> String {
    let temp = tempfile::tempdir().unwrap();
    assert_eq!(fprec_in(temp.path(), &format!("sigma --poly {words} --plot p.svg")).status, 0);
    read(temp.path(), "p.svg")
}

#[test]
fn every_enclosure_is_inside_the_axes_and_clear_of_the_legend() {
    for options in ["--terms 2e3", "--terms 100", "--terms 100 --j 15..20"] {
        let svg = staircase(&format!("2z^6+z^5w+zw^5+2w^6 {options}"));
        let axis = &numbers(&svg, "<polyline", "opacity=\"1\" stroke=\"#000000", "points")[0];
        let (top, bottom) = (axis[1].min(axis[3]), axis[1].max(axis[3]));
        let [y, height] =
            ["y", "height"].map(|a| numbers(&svg, "<rect", "fill=\"#A6D4EE", a).concat());
        let mut bars: Vec<_> = y.iter().zip(height).map(|(&y, height)| (y, y + height)).collect();
        let key = bars.pop().unwrap();
        assert!(key.1 < top && !bars.is_empty(), "{options}");
        assert!(bars.iter().all(|bar| top < bar.0 && bar.1 < bottom), "{options}: {bars:?}");
    }
}

#[test]
fn each_proven_rise_is_marked_and_named() {
    let svg = staircase("2z^2+zw+2w^2 --j 0..40 --digits 9");
    let lines: Vec<&str> = svg.lines().collect();
    let labels = lines.windows(2).filter(|w| w[0].starts_with("<text") && w[0].contains("#D55E00"));
    assert_eq!(labels.map(|w| w[1]).collect::<Vec<_>>(), ["6", "25"]);
    // The third triangle is the legend's.
    assert_eq!(numbers(&svg, "<polygon", "#D55E00", "points").len(), 3);
    assert!(!staircase("2z-w --digits 9").contains("#D55E00"));
}

#[test]
fn shards_of_every_format_concatenate() {
    for format in ["tsv", "jsonl", "latex", "gp", "text"] {
        let job = format!("--mu 1..11 --nu 1..3 --format {format}");
        let parts: String = (1..=3).map(|i| fprec(&format!("{job} --shard {i}/3")).out).collect();
        assert_eq!(parts, fprec(&job).out);
    }
}

#[test]
fn plots_are_labelled_and_small() {
    let temp = tempfile::tempdir().unwrap();
    for (words, label) in [
        ("--mu 1..70 --nu 1..70", "irrational"),
        ("--mu 1 --nu 1", "log₁₀ F"),
        ("sigma --k 2 --l 3 --j 0", "descent"),
        ("sigma --k 2 --l 3 --j 10^18-9..10^18", "j − 999999999999999991"),
        ("sigma --k 200 --l 300 --j 0..1e5 --columns j", "asymptote 80.6512/j"),
    ] {
        assert_eq!(fprec_in(temp.path(), &format!("{words} --plot p.svg")).status, 0);
        let svg = read(temp.path(), "p.svg");
        assert!(svg.contains(label) && svg.len() < 400_000, "{words}");
    }
    fprec_in(temp.path(), "--mu 1 --nu 1 --plot p.png").refused("should end in .svg");
}

#[test]
fn the_binary_carries_its_manual() {
    assert!(fprec("man").out.contains("FPREC SIGMA") && fprec("man").out.contains("blocks"));
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(fprec(&format!("completions {shell}")).out.contains("tolerance"));
    }
    let help = fprec("--help").out;
    assert!(help.trim_end().lines().last().unwrap().starts_with("  fprec "));
}
