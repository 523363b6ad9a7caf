use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::{command, finish, fprec, fprec_in, listing, read};

const JOB: &str = "--mu 1..3 --nu 1..3";

#[test]
fn a_file_is_replaced_through_a_link_and_keeps_its_mode() {
    let temp = tempfile::tempdir().unwrap();
    let dir = temp.path();
    fs::write(dir.join("real.csv"), "old").unwrap();
    fs::set_permissions(dir.join("real.csv"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.csv", dir.join("link.csv")).unwrap();
    symlink("new.csv", dir.join("dangling.csv")).unwrap();
    assert_eq!(fprec_in(dir, &format!("{JOB} -o link.csv --mismatches dangling.csv")).status, 0);
    assert_eq!(read(dir, "real.csv"), fprec(JOB).out);
    assert_eq!(read(dir, "new.csv").lines().count(), 1);
    assert!(dir.join("link.csv").is_symlink());
    assert_eq!(fs::metadata(dir.join("real.csv")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(listing(dir), ["dangling.csv", "link.csv", "new.csv", "real.csv"]);
}

#[test]
fn dev_stdout_is_written_and_never_replaced() {
    assert_eq!(fprec(&format!("{JOB} -o /dev/stdout")).out, fprec(JOB).out);
    let temp = tempfile::tempdir().unwrap();
    fs::write(temp.path().join("log"), "before\n").unwrap();
    let log = fs::File::options().append(true).open(temp.path().join("log")).unwrap();
    assert!(
        command(temp.path(), &format!("{JOB} -q -o /dev/stdout"))
            .stdout(log)
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(read(temp.path(), "log"), format!("before\n{}", fprec(JOB).out));
}

#[test]
fn a_refused_run_leaves_the_old_file_and_nothing_else() {
    let temp = tempfile::tempdir().unwrap();
    let dir = temp.path();
    fs::write(dir.join("t.csv"), "old").unwrap();
    fprec_in(dir, "--mu 1..1e9 --nu 1..1e9 -o t.csv").refused("its disk has");
    fprec_in(dir, &format!("{JOB} -o t.csv --mismatches ./t.csv")).refused("another option");
    assert_eq!((read(dir, "t.csv"), listing(dir)), ("old".into(), vec!["t.csv".into()]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_device_is_reported_before_the_work() {
    fprec("--mu 1 --nu 1 --digits 1e7 -o /dev/full").refused("No space left");
}

#[test]
fn a_refused_run_keeps_an_unfinished_one() {
    let temp = tempfile::tempdir().unwrap();
    let dir = temp.path();
    fs::write(dir.join("t.csv.fprec-partial"), "rows").unwrap();
    fprec_in(dir, &format!("{JOB} -o t.csv --resume --mismatches t.csv")).refused("another option");
    assert_eq!(read(dir, "t.csv.fprec-partial"), "rows");
    assert_eq!(fprec_in(dir, "sigma --k 1 --l 1 -o t.csv").status, 0);
    assert!(read(dir, "t.csv").starts_with("j,"));
}

#[test]
fn a_redirected_file_is_not_replaced() {
    let temp = tempfile::tempdir().unwrap();
    let (dir, table) = (temp.path(), fprec(JOB).out);
    fs::write(dir.join("t.csv"), &table).unwrap();
    let input = fs::File::open(dir.join("t.csv")).unwrap();
    let run = command(dir, "check - -o t.csv").stdin(input).output().unwrap();
    assert_eq!((run.status.code(), read(dir, "t.csv")), (Some(2), table));
    fprec_in(dir, "check t.csv -q -o c.xlsx").refused("cannot write a .xlsx file");
}

#[test]
fn an_input_is_spared_under_any_name() {
    let temp = tempfile::tempdir().unwrap();
    let (dir, table) = (temp.path(), fprec("sigma --k 2 --l 3").out);
    fs::write(dir.join("s.csv"), &table).unwrap();
    symlink("s.csv", dir.join("soft")).unwrap();
    for name in ["hard", "next.fprec-partial"] {
        fs::hard_link(dir.join("s.csv"), dir.join(name)).unwrap();
    }
    for reader in ["recover s.csv", "check s.csv --k 2 --l 3"] {
        for name in ["s.csv", "soft", "hard", "next"] {
            fprec_in(dir, &format!("{reader} -o {name}")).refused("would be lost");
        }
        let end = fs::File::options().append(true).open(dir.join("s.csv")).unwrap();
        assert_eq!(command(dir, reader).stdout(end).output().unwrap().status.code(), Some(2));
    }
    assert_eq!(read(dir, "s.csv"), table);
}

#[test]
fn owners_are_kept_and_a_sticky_folder_is_found_before_the_work() {
    const OTHER: u32 = 54321;
    let temp = tempfile::tempdir().unwrap();
    let (dir, path) = (temp.path(), temp.path().join("t.csv"));
    let set_mode =
        |path, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    let access = || fs::metadata(&path).map(|m| (m.uid(), m.gid(), m.mode() & 0o777)).unwrap();
    fs::write(&path, "old").unwrap();
    if chown(&path, Some(OTHER), Some(OTHER + 1)).is_err() {
        return eprintln!("skipped: only root can make the files of other users");
    }
    set_mode(&*path, 0o660);
    assert_eq!(fprec_in(dir, &format!("{JOB} -o t.csv")).status, 0);
    assert_eq!(access(), (OTHER, OTHER + 1, 0o660));

    // The build's folder may be closed to other users.
    assert!(
        Command::new("cp").arg(env!("CARGO_BIN_EXE_fprec")).arg(dir).status().unwrap().success()
    );
    let run_as = |user: u32, words: &str| {
        let mut command = Command::new(dir.join("fprec"));
        command.current_dir(dir).uid(user).gid(user).args(words.split(' '));
        finish(command, b"")
    };
    set_mode(dir, 0o1777);
    assert_eq!(run_as(OTHER, &format!("{JOB} -o t.csv")).status, 0);
    assert_eq!(access(), (OTHER, OTHER, 0o600), "a group that is lost takes its rights with it");
    set_mode(&*path, 0o666);
    run_as(OTHER + 2, &format!("{JOB} -o t.csv")).refused("sticky folder");
    assert_eq!(listing(dir), ["fprec", "t.csv"]);
}
