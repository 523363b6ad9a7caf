use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::{command, fprec, fprec_in, listing, read};

const LONG: &str = "--mu 1..150 --nu 1..150 --digits 300 --threads 1";

/// Kills the long job once it has a few checkpoints.
fn interrupt(dir: &Path) {
    let mut child =
        command(dir, &format!("{LONG} -o t.csv")).stderr(Stdio::null()).spawn().unwrap();
    let journal = dir.join("t.csv.fprec-journal");
    while fs::read_to_string(&journal).map_or(0, |text| text.lines().count()) < 5 {
        assert!(child.try_wait().unwrap().is_none(), "the job ended before it was killed");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_killed_run_resumes_to_the_same_bytes_whatever_was_torn() {
    let temp = tempfile::tempdir().unwrap();
    let dir = temp.path();
    fprec_in(dir, &format!("{LONG} -o whole.csv --report whole.json"));
    for (torn, cut) in
        [("partial", true), ("partial", false), ("journal", true), ("journal", false)]
    {
        fs::write(dir.join("t.csv"), "old").unwrap();
        interrupt(dir);
        assert_eq!(read(dir, "t.csv"), "old");
        let mut file =
            fs::File::options().append(true).open(dir.join(format!("t.csv.fprec-{torn}"))).unwrap();
        if cut {
            file.set_len(file.metadata().unwrap().len() - 7).unwrap();
        } else {
            file.write_all(b"17,4,0.03").unwrap();
        }
        fprec_in(dir, &format!("{LONG} -o t.csv --resume --round up"))
            .refused("--round was nearest");
        let resumed = fprec_in(dir, &format!("{LONG} -o t.csv --resume --report t.json"));
        assert!(resumed.err.contains("resuming after") && resumed.err.contains("22500 cells"));
        assert!(read(dir, "t.csv") == read(dir, "whole.csv"));
        assert_eq!(read(dir, "t.json"), read(dir, "whole.json"));
        assert_eq!(listing(dir), ["t.csv", "t.json", "whole.csv", "whole.json"]);
    }
}

#[test]
fn a_leftover_of_format_version_1_resumes_and_a_later_one_is_refused() {
    let temp = tempfile::tempdir().unwrap();
    let (dir, data) = (temp.path(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/v1"));
    let job = "--mu 1..9 --nu 1..9 --digits 10 --columns mu,nu,value";
    fs::copy(data.join("t.csv.fprec-partial"), dir.join("t.csv.fprec-partial")).unwrap();
    let journal = read(&data, "t.csv.fprec-journal");
    fs::write(dir.join("t.csv.fprec-journal"), journal.replacen("version\":1", "version\":99", 1))
        .unwrap();
    fprec_in(dir, &format!("{job} -o t.csv --resume")).refused("format version 99");
    fs::write(dir.join("t.csv.fprec-journal"), journal).unwrap();
    assert!(
        fprec_in(dir, &format!("{job} -o t.csv --resume")).err.contains("resuming after 3 rows")
    );
    assert_eq!(read(dir, "t.csv"), fprec(job).out);
}

#[test]
fn shards_concatenate_to_the_whole() {
    let job = "--mu 1..5 --nu 2..4,9";
    for count in [1, 3, 7, 23] {
        let parts: String =
            (1..=count).map(|i| fprec(&format!("{job} --shard {i}/{count}")).out).collect();
        assert_eq!(parts, fprec(job).out);
    }
    let last = fprec("--mu 1..1e18 --nu 1e18 --shard 1e18/1e18 --columns mu,value --digits 3");
    assert_eq!(last.out, "1000000000000000000,3.33e-19\n");
    fprec(&format!("{job} --shard 0/3")).refused("I from 1 to N");
    fprec(&format!("{job} --resume")).refused("--resume needs -o");
}

#[test]
fn the_report_identifies_the_table() {
    let temp = tempfile::tempdir().unwrap();
    fprec_in(temp.path(), "--mu 1 --nu 3 --digits 2 --columns value -o t.csv --report r.json");
    let report: serde_json::Value = serde_json::from_str(&read(temp.path(), "r.json")).unwrap();
    // From `printf 'value\n0.25\n' | sha256sum`.
    assert_eq!(
        report["table"]["sha256"],
        "695f2d543e47f8a6d1690657972eb4c16efe3d6819ff65e79aec469bd1a26556"
    );
    assert!(report["format_version"] == 1 && report["options"]["digits"] == 2);
    assert!(report["counts"]["rational"] == 1 && report["counts"]["mismatches"] == 0);
}

#[test]
fn exact_columns_are_filled_while_they_fit_a_spreadsheet() {
    let length = |words: &str| fprec(words).column("denominator")[0].len();
    assert!((29_000..=30_000).contains(&length("--mu 1 --nu 68000")));
    assert_eq!(length("--mu 1 --nu 70000"), 0);
    assert!(length("--mu 1 --nu 70000 --exact") > 30_000);
    assert!((20..30).contains(&length("--mu 10^12 --nu 10^12+2")));
    fprec("--mu 1 --nu 1e9 --exact").refused("past the limit of 10000000");
}

#[test]
fn many_digits_agree_and_absurd_methods_are_refused() {
    for cell in [
        "1 --nu 1 --digits 1e5",
        "7 --nu 8 --digits 1e5",
        "1 --nu 1e18 --digits 1e4",
        "1e18 --nu 1e18 --digits 1e4",
    ] {
        assert_eq!(fprec(&format!("--mu {cell}")).column("status"), ["ok"]);
    }
    fprec("--mu 1 --nu 1e18 --acceleration markov").refused("Markov's acceleration cannot sum");
    fprec("--mu 1 --nu 1 --digits 1e6 --acceleration euler-maclaurin").refused("Bernoulli");
}

#[test]
#[cfg(target_os = "linux")]
fn work_that_cannot_fit_in_memory_is_refused() {
    let script = "ulimit -v 200000; exec \"$0\" --mu 1 --nu 1 --digits 1e7 --threads 2";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_fprec")]);
    crate::finish(shell, b"").refused("of memory");
}
