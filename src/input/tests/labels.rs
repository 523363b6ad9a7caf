//! Numbers around a bare list, which may or may not say that it is not j = 0, 1, 2, …

use super::{Shape, read_with_remarks};

const LIST: &str = "1.6449\n0.6449\n0.3551\n0.2247\n";

/// The number of rows and the remarks, or the refusal.
fn outcome(text: &str) -> String {
    match read_with_remarks(text.as_bytes(), Shape::Sequence) {
        Ok((rows, remarks)) => format!("{} rows; {}", rows.len(), remarks.join("; ")),
        Err(error) => format!("refused: {error}"),
    }
}

#[track_caller]
fn all_start_with(texts: impl IntoIterator<Item = String>, start: &str) {
    let outcomes = texts.into_iter().map(|text| (outcome(&text), text));
    let failures: Vec<_> = outcomes.filter(|(outcome, _)| !outcome.starts_with(start)).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn a_number_that_may_be_a_label_or_a_value_is_refused_with_its_line() {
    let lines = [
        "# 0 2 4 6",
        "# j = 1..4",
        "# j = 0..4",
        "# j = 0:2:6",
        "# 30 digits, from j = 2",
        "# 1.64493",
        "# 5 values",
        "# every 2nd",
        "S1 S2 S3 S4",
        "a0 a2 a4 a6",
        "Σ₀ Σ₂ Σ₄ Σ₆",
        "S0 S1 S2 S3 S4",
        "sigma(j+1)",
        "zeta(2)",
        "S2 =",
        ">>> [S(j) for j in range(1, 5)]",
        ">>> [S(2*j) for j in range(4)]",
        ">>> [S(j) for j in range(0, n, 2)]",
        "In[1]:= Table[S[k], {k, 1, 4}]",
        "In[1]:= Table[S[j], {j, 4}]",
        ">> for k=1:n, S(k), end",
    ];
    all_start_with(lines.map(|line| format!("{line}\n{LIST}")), "refused: test: line 1");
    all_start_with([format!("{LIST}# j = 1..4")], "refused: test: line 5");
    let columns = [",value\nS0,1.64\nS2,0.64", ",n,value,lower\n0,0,1.64,1\n1,2,0.64,0"];
    all_start_with(["value,other\n1.64,0.5\n0.64,0.4".into()], "refused: line 1");
    all_start_with(columns.map(String::from), "refused: test: line 3");
}

#[test]
fn a_number_that_is_explained_or_agrees_is_reported() {
    let lines = [
        "# 30 digits",
        "# k=2, l=3",
        "# (k, l) = (2, 3)",
        "# z^2 - w^3, mp.dps = 30",
        "# mpmath 1.3.0, 2024-01-05 12:30",
        "# Mon Dec 21 09:31:27 UTC 2026",
        "# tolerance 1e-9",
        "# 4 values, j = 0..3",
        "# j = 0, 1, 2, ...",
        "S0 S1 S2 S3",
        "V1",
        ">>> [S(j) for j in range(4)]",
        ">>> [S(j) for j in range(0, 4)]",
        "In[1]:= N[Table[S[j], {j, 0, 3}], 20]",
    ];
    all_start_with(lines.map(|line| format!("{line}\n{LIST}")), "4 rows; line 1: ");
}

#[test]
fn a_missing_first_value_is_refused() {
    let texts = ["value\n\"\"\n0.644", "value\n\n0.644", "\"\"\n0.644", "n/a\n0.644"];
    all_start_with(texts.map(String::from), "refused: test: line ");
}

#[test]
fn another_column_of_values_is_reported_unless_it_agrees() {
    assert_eq!(outcome("j,value,series,lower,exact\n1,0.645,0.6449,0.6,pi^2/6-1"), "1 rows; ");
    let others =
        ["series\n1,0.645,0.5", "lower\n1,0.645,0.7", "upper\n1,0.645,0.61", "x\n1,0.6,0.6"];
    all_start_with(others.map(|other| format!("j,value,{other}")), "1 rows; column '");
}
