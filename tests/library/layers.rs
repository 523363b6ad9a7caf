//! The rules of the source tree that `docs/architecture.md` states.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Each folder imports only from those before it.
const LAYERS: &str = "arith algebra syntax proof table sums submodules input check audit host cli";

/// The two routes of a problem, which must not import each other.
const ROUTES: [[&str; 2]; 5] = [
    ["submodules/blaschke/frames.rs", "submodules/blaschke/weights.rs"],
    ["submodules/graded/spanning.rs", "submodules/graded/complement.rs"],
    ["submodules/points/taylor.rs", "submodules/points/stein.rs"],
    ["sums/terms", "sums/poles"],
    ["submodules/quasi_homogeneous/szego", "submodules/quasi_homogeneous/kernels"],
];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The file, or each file under the folder, without its tests and its comments.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let read = |path: PathBuf| match path.file_stem().unwrap() == "tests" {
        true => Vec::new(),
        false if path.is_dir() => sources(&path),
        false => {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            vec![(
                path,
                code.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n"),
            )]
        }
    };
    match fs::read_dir(folder) {
        Ok(entries) => entries.flat_map(|entry| read(entry.unwrap().path())).collect(),
        Err(_) => read(folder.into()),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first name of each path that starts at `crate`, with or without braces.
fn imports(code: &str) -> Vec<&str> {
    let names = |rest| match str::strip_prefix(rest, '{') {
        Some(list) => words(list.split('}').next().unwrap()).collect(),
        None => vec![words(rest).next().unwrap()],
    };
    code.split("crate::").skip(1).flat_map(names).collect()
}

#[test]
fn each_folder_imports_only_from_those_below_it() {
    let layers: Vec<&str> = LAYERS.split(' ').collect();
    let folders =
        fs::read_dir(root()).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.count(), layers.len());
    // A name that the crate exports belongs to the folder that it comes from.
    let (exports, mut homes) =
        (fs::read_to_string(root().join("lib.rs")).unwrap(), BTreeMap::new());
    for export in exports.split("pub use crate::").skip(1) {
        let path: Vec<&str> = words(export.split(';').next().unwrap()).collect();
        homes.extend(path[1..].iter().map(|&name| (name, path[0])));
    }
    homes.extend(layers.iter().map(|&layer| (layer, layer)));
    for (height, layer) in layers.iter().enumerate() {
        for (path, code) in sources(&root().join(layer)) {
            for name in imports(&code) {
                let above = homes.get(name).is_some_and(|home| layers[height + 1..].contains(home));
                assert!(!above, "{} imports {name}", path.display());
            }
        }
    }
}

#[test]
fn no_route_imports_its_partner() {
    for (own, other) in ROUTES.into_iter().flat_map(|[a, b]| [(a, b), (b, a)]) {
        let other = other.trim_end_matches(".rs");
        let name = other.rsplit('/').next().unwrap();
        let forbidden = [format!("crate::{}", other.replace('/', "::")), format!("super::{name}")];
        for (path, code) in sources(&root().join(own)) {
            assert!(!forbidden.iter().any(|import| code.contains(import)), "{}", path.display());
        }
    }
}

#[test]
fn one_name_means_one_type() {
    let mut seen = BTreeMap::new();
    for (path, code) in sources(&root()) {
        for line in code.lines().filter(|line| !line.starts_with(' ')) {
            let mut words = words(line).skip_while(|word| ["pub", "crate", "super"].contains(word));
            if let (Some("struct" | "enum" | "trait" | "type"), Some(name)) =
                (words.next(), words.next())
            {
                seen.entry(name.to_owned()).or_insert_with(Vec::new).push(path.clone());
            }
        }
    }
    seen.retain(|_, paths| paths.len() > 1);
    assert!(seen.is_empty(), "{seen:#?}");
}
