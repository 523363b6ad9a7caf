//! Near misses on the command line: a clear one is respelled, and any other gets a hint.

use std::ffi::OsString;

use clap::{Arg, Command};

use crate::error::quoted;
use crate::syntax::letters::parse_letter;

/// A word processor turns `--` into one of the longer dashes.
const DASHES: [char; 4] = ['-', '–', '—', '−'];

/// Other names that can mean one option only.
const SYNONYMS: [(&str, &str); 9] = [
    ("start", "from"),
    ("end", "to"),
    ("μ", "mu"),
    ("µ", "mu"),
    ("ν", "nu"),
    ("ℓ", "l"),
    ("ell", "l"),
    ("polynomial", "poly"),
    ("dps", "digits"),
];

/// Names that other programs use, with what to write here.
const FOREIGN: [(&[&str], &str); 4] = [
    (&["precision", "prec", "bits", "decimals"], "--digits N, for N significant decimal digits"),
    (&["csv", "json", "jsonl", "latex", "tex", "gp", "text", "txt"], "--format NAME"),
    (&["jobs", "cores"], "--threads N"),
    (&["grid"], "--matrix"),
];

/// The words of a command line, without the program's name.
pub struct Respelled {
    pub words: Vec<OsString>,
    /// What to say in place of clap's message, if it refuses the words.
    pub hint: Option<String>,
}

/// One thing on the command line.
enum Item<'a> {
    /// An option of some command, with its value if it has one.
    Known(&'a str, Option<OsString>),
    Unknown(OsString),
    Word(OsString),
}

/// `root` must be built, so that its options know whether they take a value.
pub fn respell(root: &Command, words: Vec<OsString>) -> Respelled {
    let (named, items, tail) = split(root, words);
    let longs =
        || items.iter().filter_map(|i| if let Item::Known(n, _) = i { Some(*n) } else { None });
    let fits = |command: &Command| longs().all(|long| option(command, long).is_some());
    // A polynomial with no command can only be a request for its sequence.
    let implied = || {
        let subject = longs().any(|long| ["poly", "k", "l"].contains(&long));
        root.find_subcommand("sigma").filter(|sigma| subject && fits(sigma))
    };
    let command = named.or_else(implied);
    let hint = hint(root, command.unwrap_or(root), &items);
    let mut words: Vec<OsString> = command.iter().map(|c| c.get_name().into()).collect();
    for item in items {
        match item {
            Item::Known(long, None) => words.push(format!("--{long}").into()),
            Item::Known(long, Some(value)) => {
                words.push(OsString::from_iter([format!("--{long}=").into(), value]));
            }
            Item::Unknown(word) | Item::Word(word) => words.push(word),
        }
    }
    words.extend(tail);
    Respelled { words, hint }
}

fn option<'a>(command: &'a Command, long: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|arg| arg.get_long() == Some(long))
}

/// The option that `word` names, in any command, and the value after its `=`.
fn recognise<'a, 'w>(root: &'a Command, word: &'w str) -> Option<(&'a Arg, Option<&'w str>)> {
    let (flag, value) = word.split_once('=').map_or((word, None), |(f, v)| (f, Some(v)));
    let name = flag.strip_prefix(DASHES)?.trim_start_matches(DASHES).to_lowercase();
    let name = SYNONYMS.iter().find(|(other, _)| *other == name).map_or(&*name, |(_, ours)| ours);
    let is_short = |arg: &Arg| arg.get_short().is_some_and(|c| flag == format!("-{c}"));
    let mut args = root.get_subcommands().flat_map(Command::get_arguments);
    // `-h` and `--help` differ in length.
    let arg = args.find(|arg| arg.get_long() == Some(name) || (is_short(arg) && flag != "-h"))?;
    Some((arg, value))
}

/// The command that is named, the other items, and all from `--` on.
fn split(root: &Command, words: Vec<OsString>) -> (Option<&Command>, Vec<Item<'_>>, Vec<OsString>) {
    let (mut command, mut items, mut words) = (None, Vec::new(), words.into_iter().peekable());
    while let Some(word) = words.next_if(|word| word != "--") {
        let text = word.to_string_lossy();
        let Some((arg, inline)) = word.to_str().and_then(|word| recognise(root, word)) else {
            let is_first = command.is_none() && items.iter().all(|i| matches!(i, Item::Known(..)));
            match root.find_subcommand(text.to_lowercase()).filter(|_| is_first) {
                Some(named) => command = Some(named),
                None if text.starts_with('-') && text != "-" => items.push(Item::Unknown(word)),
                None => items.push(Item::Word(word)),
            }
            continue;
        };
        let is_value = |next: &OsString| {
            let text = next.to_string_lossy();
            let negative =
                text.strip_prefix('-').is_some_and(|n| !n.starts_with(char::is_alphabetic));
            let signed = negative || arg.is_allow_hyphen_values_set();
            let forgotten =
                text == "--" || (text.starts_with("--") && recognise(root, &text).is_some());
            !forgotten && (!text.starts_with('-') || signed)
        };
        let mut value = inline.map(OsString::from);
        if value.is_none() && arg.get_action().takes_values() {
            value = words.next_if(is_value);
        }
        let long = arg.get_long().unwrap_or_default();
        let is_list = arg.get_value_names().is_some_and(|names| names[0] == "LIST");
        let continues = |next: &OsString| {
            let text = next.to_string_lossy();
            match long {
                "columns" => !text.starts_with(DASHES) && root.find_subcommand(&*text).is_none(),
                _ => text.chars().all(|c| c.is_ascii_digit() || ".,:^e_+".contains(c)),
            }
        };
        while let Some(list) = value.as_mut().filter(|_| is_list)
            && let Some(next) = words.next_if(continues)
        {
            let joints = [b',', b'.', b':', b'^', b'+'];
            let ends = [list.as_encoded_bytes().last(), next.as_encoded_bytes().first()];
            if !ends.into_iter().flatten().any(|end| joints.contains(end)) {
                list.push(",");
            }
            list.push(next);
        }
        items.push(Item::Known(long, value));
    }
    (command, items, words.collect())
}

/// What is wrong with the first item that `command` does not take.
fn hint(root: &Command, command: &Command, items: &[Item<'_>]) -> Option<String> {
    let mut spare = command.get_positionals().count();
    let polynomial = |i: usize| i > 0 && matches!(items[i - 1], Item::Known("poly", Some(_)));
    let quote = || Some("a polynomial with spaces needs quotes: --poly \"z^2 - w^3\"".into());
    for (i, item) in items.iter().enumerate() {
        match item {
            Item::Known(long, _) if option(command, long).is_none() => {
                return Some(misplaced(root, command, long));
            }
            Item::Known(..) => {}
            Item::Unknown(word) if word == "-h" => {}
            Item::Unknown(word) => {
                return unknown(command, &word.to_string_lossy())
                    .or_else(|| quote().filter(|_| polynomial(i)));
            }
            Item::Word(_) if spare > 0 => spare -= 1,
            Item::Word(_) if polynomial(i) => return quote(),
            Item::Word(word) => return stray(root, command, &word.to_string_lossy(), &items[..i]),
        }
    }
    None
}

fn misplaced(root: &Command, command: &Command, long: &str) -> String {
    let owners = root.get_subcommands().filter(|owner| option(owner, long).is_some());
    let owners: Vec<String> = owners.map(|c| format!("`fprec {}`", c.get_name())).collect();
    let here = if command.get_name() == root.get_name() { "table" } else { command.get_name() };
    format!("--{long} is an option of {}, and not of `fprec {here}`", owners.join(", "))
}

fn unknown(command: &Command, word: &str) -> Option<String> {
    let name = word.trim_start_matches('-').split('=').next()?.to_lowercase();
    let advice = match FOREIGN.iter().find(|(names, _)| names.contains(&&*name)) {
        Some((_, advice)) => {
            option(command, advice[2..].split(' ').next()?)?;
            advice.replace("NAME", &name)
        }
        None if word.starts_with("--")
            && option(command, "set").is_some()
            && parse_letter(&name).is_ok() =>
        {
            format!("--set {name}=LIST")
        }
        None => {
            // `-k2` runs on into its value, and `-d` or `--dig` stops short.
            let stem = name.trim_end_matches(|c: char| !c.is_alphabetic());
            let longs = command.get_arguments().filter_map(Arg::get_long);
            let near = longs.filter(|long| !stem.is_empty() && long.starts_with(stem));
            let near: Vec<String> = near.map(|long| format!("--{long}")).collect();
            Some(near.join(" or ")).filter(|advice| !advice.is_empty())?
        }
    };
    Some(format!("there is no option {}; write {advice}", quoted(word)))
}

fn stray(root: &Command, command: &Command, word: &str, before: &[Item<'_>]) -> Option<String> {
    let follows_list =
        matches!(before.last(), Some(Item::Known("mu" | "nu" | "j" | "n" | "descents", _)));
    // In `--mu 1 to 50` the word is no option.
    let meant = recognise(root, &format!("--{word}")).map(|(arg, _)| arg);
    let advice = match (meant.filter(|_| !(follows_list && word == "to")), before.last()) {
        (Some(arg), _) => format!("an option starts with two dashes: --{}", arg.get_long()?),
        _ if word.contains(['^', '²', '³']) && word.contains(['z', 'w']) => {
            "a polynomial is given as `fprec sigma --poly P`".into()
        }
        _ if word.rsplit_once('.').is_some_and(|(_, end)| end.starts_with(char::is_alphabetic)) => {
            if command.get_positionals().count() > 0 {
                "one file is read, and -o FILE names a file to write".into()
            } else {
                "-o FILE writes a file; `fprec check FILE` and `fprec recover FILE` read one".into()
            }
        }
        _ if follows_list => "a list is written 1,2,3 or 1..50".into(),
        (_, Some(Item::Known(long, Some(_)))) => format!("--{long} takes one value"),
        (_, Some(Item::Known(long, None))) => format!("--{long} takes no value"),
        _ if !word.starts_with(|c: char| c.is_ascii_digit()) => return None,
        _ if option(command, "mu").is_some() => "write, say, --mu 2 --nu 3".into(),
        _ => option(command, "k").map(|_| "write, say, --k 2 --l 3".into())?,
    };
    Some(format!("{} was not expected; {advice}", quoted(word)))
}
