use serde_json::{Value, json};

use crate::{Run, data, fprec, piped};

fn parsed(run: &Run) -> Value {
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
}

#[test]
fn the_sample_sequences() {
    let a = fprec("recover sequence-a.csv");
    assert_eq!(a.status, 0);
    for expected in
        ["{4, 6}", "off the multiples of 4 is at j = 6", "order", "gcd: 2", "Frobenius number: 1"]
    {
        assert!(a.out.contains(expected), "{}", a.out);
    }
    let b = fprec("recover sequence-b.csv");
    assert!(b.out.contains("{3, 12}") && b.out.contains("is at r = 5"), "{}", b.out);
    let c = fprec("recover sequence-c.csv --format json");
    assert_eq!(
        (c.status, &parsed(&c)["outcome"], &parsed(&c)["pair"]),
        (1, &json!("undetermined"), &json!(null))
    );
    assert_eq!(parsed(&c)["smaller"], json!({"at_least": 2, "at_most": 2}));
    assert_eq!(parsed(&c)["larger"], json!({"at_least": 12, "at_most": null}));
}

#[test]
fn a_damaged_row_is_named_unless_the_tolerance_covers_it() {
    let damaged = data("sequence-a.csv").replace("\n11,0.170263732607", "\n11,0.170263732907");
    let run = piped("recover -", damaged.as_bytes());
    assert!(run.status == 1 && run.out.starts_with("inconsistent: line 13 "), "{}", run.out);
    assert_eq!(piped("recover - --tolerance 1e-9", damaged.as_bytes()).status, 0);
}

#[test]
fn our_own_sequences_come_back() {
    for (words, pair) in [
        ("--k 5 --l 5 --j 0..6", [5, 5]),
        ("--k 1 --l 1 --j 0..2 --digits 2 --round down", [1, 1]),
        ("--k 7001 --l 3000 --j 0..20000 --digits 8", [3000, 7001]),
        ("--k 3e17 --l 5e17 --j 3e17,3e17+1,5e17,5e17+1", [3e17 as u64, 5e17 as u64]),
        ("--k 123 --l 4567 --j 1e9,1e12 --digits 30", [123, 4567]),
    ] {
        let table = fprec(&format!("sigma {words}")).out;
        assert_eq!(
            parsed(&piped("recover - --format json", table.as_bytes()))["pair"],
            json!(pair),
            "{words}"
        );
    }
}

#[test]
fn descents_give_only_what_they_prove() {
    let of = |list: &str| parsed(&fprec(&format!("recover --format json --descents {list}")));
    assert_eq!((&of("4,6,8,12")["pair"], &of("4,6,8,12")["genus"]), (&json!([4, 6]), &json!(1)));
    let multiples = of("3..12:3");
    assert!(multiples["outcome"] == "undetermined" && multiples["semigroup"] == json!([3]));
    assert!(multiples["semigroup_known_up_to"] == 12 && multiples["gcd"].is_null());
    for list in ["4,6,12", "4,6,7", "4,12", "4,9"] {
        assert_eq!(of(list)["outcome"], "inconsistent", "{list}");
    }
}
