//! `sigma` in shards, resumed, and with a report.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{fprec, fprec_in, listing, read};

/// Its whole list is computed at once. It rises at j = 2.
const LISTED: &str = "sigma --poly 2z^3+zw^2+2w^3 --j 0..8 --digits 12";

#[test]
fn shards_join_to_the_bytes_of_one_run() {
    for job in [
        "sigma --k 4 --l 6 --j 0..40,7 --columns all,exact",
        "sigma --k 2 --l 3 --j 0..1 --format latex",
        // Its blocks are too long for one batch.
        "sigma --k 3000 --l 4000 --j 0..9000 --format gp",
        "sigma --poly 2z^6+z^5w+zw^5+2w^6 --j 0..3 --terms 300 --columns all",
        LISTED,
    ] {
        let parts = [1, 2, 3].map(|i| fprec(&format!("{job} --shard {i}/3")).out);
        let whole = fprec(job);
        assert!(whole.status == 0 && parts.concat() == whole.out, "{job}");
    }
}

#[test]
fn a_shard_speaks_only_of_its_own_rows() {
    let [first, last] = [1, 3].map(|i| fprec(&format!("{LISTED} --shard {i}/3")).err);
    assert!(first.contains("in the 3 rows that this run computed: not monotone"), "{first}");
    assert!(last.contains("in the 3 rows that this run computed: "), "{last}");
    assert!(!last.contains("nonincreasing") && !fprec(LISTED).err.contains("this run"));
    fprec("sigma --k 2 --l 3 --blocks --shard 1/2").refused("--blocks does not go with --shard");
    fprec("sigma --k 2 --l 3 --plot p.svg --shard 1/2").refused("--plot shows a whole table");
}

/// Leaves what a run of `job` would, had it been killed in the row after its first `rows`.
fn cut_short(dir: &Path, job: &str, rows: usize) -> (String, String) {
    let said = fprec_in(dir, &format!("{job} -o t.csv --report r.json")).err;
    let (table, report) = (read(dir, "t.csv"), read(dir, "r.json"));
    let kept: String = table.split_inclusive('\n').take(1 + rows).collect();
    let mut report: Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["table"]["bytes"], table.len());
    assert_eq!(report["counts"]["rows"], table.lines().count() - 1);
    report["counts"]["rows"] = rows.into();
    let header = serde_json::json!({ "format_version": 1, "options": report["options"] });
    let checkpoint = serde_json::json!({
        "bytes": kept.len(),
        "crc32": crc32fast::hash(kept.as_bytes()),
        "counts": report["counts"],
        "mismatches": [],
    });
    fs::write(dir.join("t.csv.fprec-journal"), format!("{header}\n{checkpoint}\n")).unwrap();
    fs::write(dir.join("t.csv.fprec-partial"), kept + "torn").unwrap();
    fs::remove_file(dir.join("t.csv")).unwrap();
    (table, said)
}

#[test]
fn a_resumed_run_gives_the_bytes_of_one_run() {
    for (job, sees_all) in [
        (LISTED, true),
        ("sigma --poly z^2-w^3 --j 0..30 --blocks", false),
        ("sigma --poly z^4-w^6 --j 0..30", false),
        ("sigma --poly z^4-w^6 --j 0..30 --plot p.svg", true),
    ] {
        let temp = tempfile::tempdir().unwrap();
        let dir = temp.path();
        let (table, said) = cut_short(dir, job, 6);
        let figure = fs::read(dir.join("p.svg")).ok();
        fprec_in(dir, &format!("{job} -o t.csv --resume --terms 99")).refused("--terms was absent");
        let resumed = fprec_in(dir, &format!("{job} -o t.csv --resume")).err;
        assert!(resumed.contains("resuming after 6 rows"), "{resumed}");
        assert_eq!((read(dir, "t.csv"), fs::read(dir.join("p.svg")).ok()), (table, figure));
        assert!(!listing(dir).iter().any(|name| name.contains("fprec")));
        let trend = said.lines().find(|x| x.contains("monotone") || x.contains("nonincreasing"));
        assert_eq!(resumed.contains(trend.unwrap()), sees_all, "{resumed}");
        assert_eq!(resumed.contains("that this run computed"), !sees_all, "{resumed}");
    }
}
