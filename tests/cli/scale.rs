use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::{Run, command, fprec, fprec_in, listing, read};

/// An explicit acceleration sums every cell on its own, which takes long enough to interrupt.
const LONG: &str = "--mu 1..150 --nu 1..150 --digits 300 --threads 1 --acceleration markov";

/// Starts a job, and waits until its journal has this many lines.
fn start(dir: &Path, job: &str, lines: usize) -> Child {
    let mut child =
        command(dir, &format!("{job} -o t.csv")).stderr(Stdio::piped()).spawn().unwrap();
    let journal = dir.join("t.csv.fprec-journal");
    while fs::read_to_string(&journal).map_or(0, |text| text.lines().count()) < lines {
        assert!(child.try_wait().unwrap().is_none(), "the job ended before it was killed");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child
}

/// Kills the long job once it has a few checkpoints.
fn interrupt(dir: &Path) {
    let mut child = start(dir, LONG, 5);
    child.kill().unwrap();
    child.wait().unwrap();
}

/// Sends SIGTERM, which unlike SIGINT is not ignored in a background job. Returns standard error.
fn terminate(child: Child) -> String {
    rustix::process::kill_process(
        rustix::process::Pid::from_child(&child),
        rustix::process::Signal::TERM,
    )
    .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(15));
    String::from_utf8(output.stderr).unwrap()
}

fn under_limit(dir: &Path, limit: &str, words: &str) -> Command {
    let script = format!("ulimit {limit}; exec \"$0\" {words}");
    let mut shell = Command::new("sh");
    shell.current_dir(dir).args(["-c", &script, env!("CARGO_BIN_EXE_fprec")]);
    shell
}

/// Runs under `ulimit`. It fails if the run dies of a signal.
fn limited(dir: &Path, limit: &str, words: &str) -> Run {
    let mut shell = under_limit(dir, limit, words);
    shell.env("RUST_BACKTRACE", "1");
    crate::finish(shell, b"")
}

#[test]
fn an_interrupted_run_says_how_to_resume_and_leaves_only_what_that_needs() {
    let temp = tempfile::tempdir().unwrap();
    let dir = temp.path();
    let said = terminate(start(dir, "--mu 1 --nu 1 --digits 3e6", 1));
    assert!(said.contains("before the first row") && listing(dir).is_empty(), "{said}");
    let said = terminate(start(dir, &format!("{LONG} --plot p.svg --report r.json"), 3));
    assert_eq!(said, "interrupted; repeat the command with --resume to continue\n");
    assert_eq!(listing(dir), ["t.csv.fprec-journal", "t.csv.fprec-partial"]);
    let version = format!("\"program_version\":\"{}\"", env!("CARGO_PKG_VERSION"));
    assert!(read(dir, "t.csv.fprec-journal").contains(&version));
    let resumed = fprec_in(dir, &format!("{LONG} -o t.csv --resume"));
    assert!(resumed.err.contains("resuming after") && !resumed.err.contains("earlier rows"));
}

#[test]
fn the_working_files_of_a_private_table_are_private() {
    let temp = tempfile::tempdir().unwrap();
    let dir = temp.path();
    // One is made afresh, and the other is a leftover that all could read.
    for (name, mode) in [("t.csv", 0o600), ("t.csv.fprec-partial", 0o644)] {
        fs::write(dir.join(name), "old").unwrap();
        fs::set_permissions(dir.join(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    interrupt(dir);
    let mode = |name: &String| fs::metadata(dir.join(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(listing(dir).iter().map(mode).collect::<Vec<_>>(), [0o600; 3]);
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
    let named = journal.replacen("\"options", "\"program_version\":\"7.0.0\",\"options", 1);
    for (journal, version) in [(journal, "0.1.0"), (named, "7.0.0")] {
        fs::copy(data.join("t.csv.fprec-partial"), dir.join("t.csv.fprec-partial")).unwrap();
        fs::write(dir.join("t.csv.fprec-journal"), journal).unwrap();
        let said = fprec_in(dir, &format!("{job} -o t.csv --resume")).err;
        assert!(said.contains("resuming after 3 rows"), "{said}");
        assert!(said.contains(&format!("from fprec {version}, and keep")), "{said}");
    }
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
    let dir = Path::new(".");
    limited(dir, "-v 200000", "--mu 1 --nu 1 --digits 1e7 --threads 2").refused("this needs about");
    limited(dir, "-d 200000", "--mu 1 --nu 1 --threads 200").refused("to start 200 threads");
}

#[test]
#[cfg(target_os = "linux")]
fn under_any_limit_on_memory_a_run_fits_or_is_refused() {
    let temp = tempfile::tempdir().unwrap();
    let (dir, job) = (temp.path(), "--mu 1..40 --nu 1..40 --digits 2000 --threads 3");
    let table = fprec(job).out;
    for flag in ["-v", "-d"] {
        // Below some limit the system cannot load the program.
        let starts = |megabytes: &u32| {
            let mut shell = under_limit(dir, &format!("{flag} {megabytes}000"), "--version");
            shell.output().unwrap().status.success()
        };
        let least = (13..40).find(starts).unwrap() + 1;
        let statuses = [0, 4, 8, 12, 16, 26, 66, 136].map(|more| {
            let megabytes = least + more;
            fs::write(dir.join("t.csv"), "old").unwrap();
            let run = limited(dir, &format!("{flag} {megabytes}000"), &format!("{job} -o t.csv"));
            if run.status != 0 {
                run.refused("memory");
            }
            assert!(read(dir, "t.csv") == if run.status == 0 { &table } else { "old" });
            run.status
        });
        assert_eq!((statuses[0], statuses[6], statuses[7]), (2, 0, 0), "{flag}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_allocation_that_fails_ends_the_run_cleanly() {
    let temp = tempfile::tempdir().unwrap();
    let dir = temp.path();
    fs::write(dir.join("t.txt"), "old").unwrap();
    // No estimate covers what an input holds. The first fails in Rust, and the second in GMP.
    fs::write(dir.join("values"), "0,1e-19000000\n1,1e-19000001\n2,1e-19000002\n").unwrap();
    for (input, limit) in [("--descents 1..1e7", "-d 70000"), ("values", "-d 20000")] {
        limited(dir, limit, &format!("recover {input} --threads 1 -o t.txt"))
            .refused("error: out of memory");
        assert_eq!(read(dir, "t.txt"), "old");
        assert_eq!(listing(dir), ["t.txt", "values"]);
    }
}

#[test]
fn a_limit_on_file_size_is_an_error_and_no_crash() {
    let temp = tempfile::tempdir().unwrap();
    let (dir, job) = (temp.path(), "sigma --k 1 --l 1 --j 0..999");
    limited(dir, "-f 8", "defect --k 1 --l 1 --n 0..199 -o t.csv").refused("cannot write");
    assert!(listing(dir).is_empty());
    // A grid keeps the rows that it wrote.
    limited(dir, "-f 8", &format!("{job} -o t.csv")).refused("cannot write");
    assert_eq!(listing(dir), ["t.csv.fprec-journal", "t.csv.fprec-partial"]);
    assert!(fprec_in(dir, &format!("{job} -o t.csv --resume")).err.contains("resuming after"));
    assert_eq!(read(dir, "t.csv"), fprec(job).out);
}
