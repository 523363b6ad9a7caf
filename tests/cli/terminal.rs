use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::{command, fprec};

fn on_terminal(words: &str) -> (Child, impl Iterator<Item = String> + use<>) {
    attach(command(Path::new("."), words), 80)
}

/// Starts a run on a terminal of that width, and gives the lines that it prints.
pub fn attach(mut command: Command, columns: u16) -> (Child, impl Iterator<Item = String>) {
    let screen = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
    let (name, flags) = (pty::ptsname(&screen, []).unwrap(), OFlags::NOCTTY | OFlags::CLOEXEC);
    let end = rustix::fs::open(name, OFlags::RDWR | flags, Mode::empty()).unwrap();
    tcsetwinsize(&end, Winsize { ws_row: 24, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 })
        .unwrap();
    // A dumb terminal gets no progress bar.
    command.env("TERM", "dumb").stdin(Stdio::null()).stdout(end.try_clone().unwrap()).stderr(end);
    // SAFETY: `signal` is allowed after a fork. Tests in a background job would ignore SIGINT.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    (command.spawn().unwrap(), BufReader::new(File::from(screen)).lines().map_while(Result::ok))
}

pub fn screen(words: &str) -> Vec<String> {
    let (mut child, lines) = on_terminal(words);
    let lines = lines.collect();
    child.wait().unwrap();
    lines
}

#[test]
fn the_summary_says_which_cells_are_rational() {
    let said = fprec("--mu 1..4 --nu 1..4").err;
    assert!(said.ends_with(
        "\nF(μ,ν) is rational exactly when |μ−ν| ≥ 2: 6 rational, 10 irrational\n\
         by the series: 6 fractions confirmed; no fraction fits 10 irrational cells\n"
    ));
    assert!(fprec("--mu 1 --nu 1e9").err.contains("1 fraction too long to confirm"));
    for words in ["--method closed", "--columns mu,nu,reconstruction"] {
        let text = screen(&format!("--mu 1..4 --nu 1..4 {words}")).join("\n");
        assert!(!text.contains("proven once") && !text.contains("none-found"), "{text}");
    }
}

#[test]
fn messages_fit_a_terminal_and_stay_whole_in_a_pipe() {
    for words in ["sigma --k 2 --l 3 --j 0..9 -o /dev/null", "--mu 1 --nu 1 --columns none"] {
        let (lines, piped) = (screen(words), fprec(words).err);
        assert!(lines.iter().all(|line| line.chars().count() <= 80), "{lines:#?}");
        let longest = piped.lines().max_by_key(|line| line.len()).unwrap();
        assert!(longest.chars().count() > 80);
        assert!(lines.join("\n").replace("\n  ", " ").contains(longest), "{lines:#?}");
    }
}

#[test]
fn a_column_has_one_notation() {
    let with_exponents = |mu: &str| {
        let lines = screen(&format!("--mu {mu} --nu 1 --digits 3 --columns value -q"));
        let values: Vec<_> = lines.iter().filter(|line| line.parse::<f64>().is_ok()).collect();
        (values.iter().filter(|value| value.contains('e')).count(), values.len())
    };
    assert_eq!(with_exponents("1..9"), (0, 9));
    assert_eq!(with_exponents("1..8,5000"), (9, 9));
    // The first rows are printed before the small ones are known.
    assert_eq!(with_exponents("1..99,5000"), (20, 20));
}

#[test]
fn a_huge_grid_says_why_it_goes_on_and_how_to_stop() {
    let (mut child, mut lines) = on_terminal("--mu 1..1e9 --nu 1..1e9 --threads 1");
    let (pid, (done, waiting)) = (Pid::from_child(&child), std::sync::mpsc::channel::<()>());
    let watch = std::thread::spawn(move || {
        let _ = waiting.recv_timeout(std::time::Duration::from_secs(60));
        kill_process(pid, Signal::INT).unwrap();
    });
    let told = lines.any(|line| line.contains("Ctrl-C stops"));
    drop(done);
    watch.join().unwrap();
    let advised = lines.any(|line| line.contains("--resume"));
    assert_eq!((told, advised, child.wait().unwrap().code()), (true, true, None));
}

#[test]
fn the_help_names_every_column() {
    for (help, job) in [("-h", "--mu 1 --nu 1"), ("sigma -h", "sigma --k 1 --l 1")] {
        let (help, table) = (fprec(help).out, fprec(&format!("{job} --columns all")).out);
        let text = help.split_once("--columns").unwrap().1.split_once("--format").unwrap().0;
        for name in table.lines().next().unwrap().split(',') {
            assert!(text.split([' ', ',', '.', ';', '\n']).any(|word| word == name), "{name}");
        }
    }
}

#[test]
fn no_rise_is_abridged_away() {
    let text = screen("sigma --poly 2z^2+zw+2w^2 --j 0..45,6 --digits 9");
    let rises = text.iter().filter(|line| line.ends_with(" up"));
    assert_eq!(rises.map(|line| line[..4].trim()).collect::<Vec<_>>(), ["6", "25", "6"]);
    assert!(text.join("\n").replace("\n  ", " ").contains("2 rises, at j = 6, 25"), "{text:#?}");
}

#[test]
fn the_audit_shows_every_statement_whole() {
    let job = "audit --max 3 --digits 5 -q";
    let (lines, statements) = (screen(job), fprec(job).column("statement"));
    assert!(lines.iter().all(|line| console::measure_text_width(line) <= 80), "{lines:#?}");
    let text = lines.concat().replace(' ', "");
    for statement in statements {
        assert!(text.contains(&format!("pass{}(", statement.replace(' ', ""))), "{statement}");
    }
}

#[test]
fn the_bare_name_fits_a_screen_and_its_examples_run() {
    let run = crate::finish(Command::new(env!("CARGO_BIN_EXE_fprec")), b"");
    assert_eq!((run.status, run.out.as_str()), (2, ""));
    assert!(run.err.lines().count() <= 24 && run.err.lines().all(|l| l.chars().count() <= 80));
    let examples = run.err.lines().filter_map(|line| line.strip_prefix("  fprec "));
    let statuses: Vec<_> = examples.map(|words| fprec(&words.replace('\'', "")).status).collect();
    assert_eq!(statuses, [0; 3]);
    assert!(fprec("--help").out.contains("--mismatches"));
}

#[test]
fn a_square_gets_no_radical() {
    assert_eq!(screen("defect --k 2 --l 3 --n 1 --j 2 -q"), ["⟨w^2 φ_1, z^2 ψ_0⟩ = −1/2"]);
    assert_eq!(screen("defect --poly z --n 0 -q"), ["φ_0 = z", "ψ_0 = z"]);
}

#[test]
fn the_table_may_be_asked_for_by_name() {
    let named = fprec("table --mu 1..3 --nu 2");
    assert_eq!((named.status, named.out), (0, fprec("--mu 1..3 --nu 2").out));
    fprec("table --mu 1").refused("--nu");
}
