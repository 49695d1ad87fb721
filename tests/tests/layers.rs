//! The source follows the layers of `docs/architecture.md`, and that page names real files.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

const ARCHITECTURE: &str = include_str!("../../docs/architecture.md");

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The layers that the page's diagram lists under `source`, lowest first.
fn layers(source: &str) -> Vec<&'static str> {
    let lines = ARCHITECTURE.lines().skip_while(|line| *line != format!("{source}/")).skip(1);
    lines.map_while(|line| Some(line.strip_prefix("  ")?.split_once('/')?.0)).collect()
}

/// Each Rust file below `folder`, with the number of modules between the crate's root and it.
fn modules(folder: &Path, depth: usize) -> Vec<(PathBuf, usize)> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let below = |path: PathBuf| match path.extension() {
        None => modules(&path, depth + 1),
        Some(_) if path.ends_with("mod.rs") => vec![(path, depth)],
        Some(extension) if extension == "rs" => vec![(path, depth + 1)],
        Some(_) => Vec::new(),
    };
    paths.flat_map(below).collect()
}

/// Whatever the code names directly below the crate's root. `depth` is that of its module.
fn roots(code: TokenStream, depth: usize) -> BTreeSet<String> {
    let is_colon =
        |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
    let tokens: Vec<TokenTree> = code.into_iter().filter(|token| !is_colon(token)).collect();
    let is_word =
        |at: usize, word: &str| matches!(&tokens[at], TokenTree::Ident(name) if name == word);
    let (mut found, mut supers) = (BTreeSet::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            let is_module = at >= 2 && is_word(at - 2, "mod");
            found.extend(roots(group.stream(), depth + usize::from(is_module)));
        }
        supers = if is_word(at, "super") { supers + 1 } else { 0 };
        match tokens.get(at + 1).filter(|_| is_word(at, "crate") || supers == depth) {
            Some(TokenTree::Group(list)) => {
                // A list could hide any path, so each layer gets a `use` of its own.
                found.insert(list.to_string());
            }
            next => found.extend(next.map(TokenTree::to_string)),
        }
    }
    found
}

fn roots_in(file: &Path, depth: usize) -> BTreeSet<String> {
    roots(fs::read_to_string(file).unwrap().parse().unwrap(), depth)
}

#[test]
fn a_module_imports_only_the_layers_before_it() {
    for source in ["core/src", "std-cli/src"] {
        let (layers, folder) = (layers(source), workspace().join(source));
        let names = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name());
        let present: BTreeSet<String> = names.map(|name| name.into_string().unwrap()).collect();
        let present = present.iter().filter(|name| !["lib.rs", "main.rs"].contains(&name.as_str()));
        assert!(
            present.eq(BTreeSet::from_iter(&layers)),
            "{source} has other modules than {layers:?}"
        );
        for (rank, layer) in layers.iter().enumerate() {
            for (file, depth) in modules(&folder.join(layer), 1) {
                for root in roots_in(&file, depth) {
                    assert!(layers[..=rank].contains(&root.as_str()), "{file:?} imports {root}");
                }
            }
        }
    }
}

#[test]
fn every_way_to_reach_another_layer_is_seen() {
    let seen = |code: &str, depth| Vec::from_iter(roots(code.parse().unwrap(), depth));
    assert_eq!(
        seen("use crate::api::Solver; pub(crate) fn f() { crate::solve() }", 1),
        ["api", "solve"]
    );
    assert_eq!(seen("use super::sibling; use super::super::cover::Tree;", 2), ["cover"]);
    assert_eq!(seen("mod tests { use super::*; use super::super::link; }", 1), ["link"]);
    assert_eq!(seen("use crate::{model, api};", 1).len(), 1);
    assert!(seen("/// [`crate::solve`]\nfn f() {} // crate::api", 1).is_empty());
}

/// The order of the layers keeps the solver out. Of the model, it must not share the scoring.
#[test]
fn the_checker_takes_only_plain_data_from_the_model() {
    let allowed =
        ["Customer", "Distance", "Instance", "MoveLimit", "Problem", "Radius", "Site", "digest"];
    for (file, _) in modules(&workspace().join("core/src/proof"), 1) {
        let source = fs::read_to_string(&file).unwrap();
        for import in source.split("crate::model::").skip(1) {
            let list = import.split(';').next().unwrap();
            for name in list.split(|letter: char| !letter.is_alphanumeric() && letter != '_') {
                assert!(name.is_empty() || allowed.contains(&name), "{file:?} imports {name}");
            }
        }
    }
}

#[test]
fn the_page_names_only_files_that_exist() {
    let quoted = ARCHITECTURE.split('`').filter(|text| !text.contains(char::is_whitespace));
    let paths: Vec<&str> = quoted.filter(|text| text.ends_with(".rs")).collect();
    assert!(paths.len() > 20, "{paths:?}");
    for path in paths {
        let exists = |folder: &&str| workspace().join(folder).join(path).is_file();
        assert!(["core/src", "std-cli/src", "."].iter().any(exists), "{path}");
    }
}
