//! Recognising what programs print around their values: prompts, labels, comments and captions.

use super::brackets;
use super::role::Role;

/// White space, and the rules between the columns of a drawn table.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '|' | '│' | '\x1a' | '\u{200b}')
}

/// Whether the line has only separators, as a spreadsheet's empty row does.
pub fn is_blank(line: &str) -> bool {
    let fence = line.trim().strip_prefix("```");
    fence.is_some_and(|language| language.chars().all(char::is_alphabetic))
        || line.chars().all(|c| is_space(c) || ",;\"".contains(c))
}

/// What follows the `#` of a comment. A spreadsheet's error code is no comment.
pub fn comment(line: &str) -> Option<&str> {
    let rest = line.trim_start().trim_start_matches('"').strip_prefix('#')?;
    // The codes are translated, as in #WERT!, and a narrow column shows as ####.
    let word = rest.split([',', ';', '\t', ' ', '"']).next().unwrap_or(rest);
    let code = (word.ends_with(['!', '?']) && word == word.to_uppercase())
        || ["N/A", "N/B", "N/D", "NV", "Н/Д"].contains(&word)
        || (!word.is_empty() && rest.trim_start_matches('#').starts_with([',', ';']));
    (!code).then(|| rest.trim_start_matches('#'))
}

/// Whether the text has a number with a decimal point.
pub fn has_decimal(text: &str) -> bool {
    text.as_bytes().windows(2).any(|pair| pair[0] == b'.' && pair[1].is_ascii_digit())
}

/// What follows `pattern`, in which `9` stands for a run of digits.
fn after<'a>(text: &'a str, pattern: &str) -> Option<&'a str> {
    pattern.chars().try_fold(text, |rest, wanted| match wanted {
        '9' => Some(rest.trim_start_matches(|c: char| c.is_ascii_digit()))
            .filter(|shorter| shorter.len() < rest.len()),
        _ => rest.strip_prefix(wanted),
    })
}

fn after_any<'a>(text: &'a str, patterns: &[&str]) -> Option<&'a str> {
    patterns.iter().find_map(|pattern| after(text, pattern))
}

/// Whether the line only describes the values: their type, their count or the time they took.
pub fn is_caption(line: &str) -> bool {
    const STARTS: [&str; 15] = [
        "9-element ",
        "9×9 ",
        "9x9 Matrix",
        "9 'mpfr' number",
        "Dict{",
        "dtype: ",
        "Name: ",
        "Length: 9",
        "[9 rows x 9 columns]",
        "o9 : ",
        "time = ",
        "sep=",
        "\"sep=",
        "[,1]",
        "Empty DataFrame",
    ];
    let line = line.trim();
    after_any(line, &STARTS).is_some() && !has_decimal(line)
}

/// Whether the line is drawn, as under a header or where Macaulay2 wraps a list.
pub fn is_rule(line: &str) -> bool {
    line.chars().all(|c| is_space(c) || "-=_:+─┼".contains(c))
        && ["---", "===", "___", "───"].iter().any(|stroke| line.contains(stroke))
}

/// What was typed at a prompt.
pub fn command(line: &str) -> Option<&str> {
    const PROMPTS: [&str; 12] = [
        "In[9]:=",
        "In [9]:",
        ">>>",
        ">>",
        "> ",
        "sage:",
        "julia>",
        "? ",
        "gp >",
        "(%i9)",
        "i9 :",
        "octave:9>",
    ];
    let line = line.trim_start();
    after_any(line, &PROMPTS).or_else(|| [">", "?"].contains(&line).then_some(""))
}

/// What follows `Out[3]=`, `%1 =` or the like.
pub fn output(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let form = || Some(after(line, "Out[9]//")?.split_once('=')?.1);
    after_any(line, &["Out[9]=", "Out[9]:", "%9 =", "(%o9)", "o9 =", "ans ="]).or_else(form)
}

/// What follows `t =`, `t :=`, `t <-` or `t:`.
pub fn assigned(line: &str) -> Option<&str> {
    let name = line.trim_start().strip_prefix(char::is_alphabetic)?;
    let in_name = |c: char| c.is_alphanumeric() || "_.[]".contains(c);
    let rest = name.trim_start_matches(in_name).trim_start();
    let rest = after_any(rest, &[":=", "=", "<-", ":"])?;
    // `digits = 30` and `pair = (2, 3)` are titles.
    let numbers = || {
        let numeric = |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        rest.split_whitespace().all(numeric) && rest.split_whitespace().count() != 1
    };
    let exponents = after_any(rest.trim(), &["(9, 9)", "(9,9)", "{9, 9}", "{9,9}"]) == Some("");
    (!exponents && (brackets::opening(rest.trim_start()).is_some() || numbers())).then_some(rest)
}

/// The indices in `F(1,2) = …` or `Σ_3 = …`, and what follows the sign.
pub fn equation(line: &str) -> Option<(Vec<String>, &str)> {
    let line = line.trim_start();
    let (name, rest) = line.split_at(line.find(|c: char| !c.is_alphabetic())?);
    if name.is_empty() || !(Role::named(name) == Some(Role::Value) || ["S", "s"].contains(&name)) {
        return None;
    }
    let (inside, rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !"_()[]{}, ".contains(c))?);
    let indices = inside.split(|c: char| !c.is_ascii_digit()).filter(|index| !index.is_empty());
    let indices: Vec<String> = indices.map(String::from).collect();
    let value = after_any(rest, &[":=", "==", "=", "≈", "->", ":"])?;
    (!indices.is_empty() && !value.trim().is_empty()).then_some((indices, value))
}

/// The 3 of MATLAB's common factor `1.0e+03 *`.
pub fn common_factor(line: &str) -> Option<i32> {
    let (one, power) = line.trim().strip_suffix('*')?.trim_end().split_once('e')?;
    power.parse().ok().filter(|_| one.trim_end_matches('0') == "1.")
}

/// The 8 of MATLAB's `Columns 8 through 13`.
pub fn first_column(line: &str) -> Option<u64> {
    let line = line.trim().trim_end_matches(':');
    after_any(line, &["Columns 9 through 9", "Columns 9 and 9", "Column 9"])
        .filter(|rest| rest.is_empty())?;
    line.split(' ').nth(1)?.parse().ok()
}

/// R's `[8]` before the eighth value, or `[2,]` before the first of a row, and what follows.
pub fn position(line: &str) -> Option<(u64, &str)> {
    let line = line.trim_start();
    let row = after(line, "[9,] ").map(|rest| (1, rest));
    let entry = || Some((line[1..line.find(']')?].parse().ok()?, after(line, "[9] ")?));
    let found = if line.starts_with('[') { row.or_else(entry) } else { None };
    found.filter(|(_, rest)| !rest.trim().is_empty())
}

/// Whether the text starts with the `[[2]]` that R prints above an entry of a list.
pub fn is_entry_label(text: &str) -> bool {
    after(text, "[[9]]\n[1] ").is_some()
}

/// Whether the field stands for values that a display left out.
pub fn is_ellipsis(field: &str) -> bool {
    field.split_whitespace().any(|word| {
        ["..", "...", "…", "⋮", "⋯", "⋱"].contains(&word) || after(word, "<<9>>").is_some()
    })
}

pub const SHORTENED: &str = "marks values that the display left out; print the table in full";
