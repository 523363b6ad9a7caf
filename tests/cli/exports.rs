use crate::{fprec, fprec_in, read};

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

#[test]
fn shards_of_every_format_concatenate() {
    for format in ["jsonl", "latex", "gp", "text"] {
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
