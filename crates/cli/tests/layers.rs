//! No module imports one that imports it, in any crate, and the harness keeps to its layers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rstest::rstest;

/// A module, as the names that lead to it from its crate's root.
type Module = Vec<String>;

/// The harness's modules. Each may use only those before it.
const HARNESS: &str = "model measure estimate judge suite store solver terms process compare outcome external golden run base report rates verification study";

/// The code of each module in `folder`, without comments and without its own tests.
fn modules(folder: &Path, parent: &[String], found: &mut BTreeMap<Module, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let own = if ["lib", "main", "mod"].contains(&&*name) {
            parent.to_vec()
        } else {
            [parent, std::slice::from_ref(&name)].concat()
        };
        if name == "tests" {
            continue;
        }
        if path.is_dir() {
            modules(&path, &own, found);
        } else {
            let text = std::fs::read_to_string(path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {").map(str::trim);
            found.insert(own, lines.filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join(" "));
        }
    }
}

/// Every path that starts at the beginning of `text`, with its braces multiplied out.
fn expand(text: &mut &str) -> Vec<Module> {
    *text = text.trim_start();
    if let Some(rest) = text.strip_prefix('{') {
        let mut paths = Vec::new();
        *text = rest;
        loop {
            paths.extend(expand(text).into_iter().filter(|path| !path[0].is_empty()));
            let end = text.find([',', '}']).unwrap();
            let closed = text[end..].starts_with('}');
            *text = &text[end + 1..];
            if closed {
                return paths;
            }
        }
    }
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    *text = rest.strip_prefix("::").unwrap_or(rest);
    let tails = if rest.starts_with("::") { expand(text) } else { vec![Vec::new()] };
    tails.into_iter().map(|tail| [vec![name.to_owned()], tail].concat()).collect()
}

/// The modules that `code`, in the module `own`, names.
fn imports(own: &Module, code: &str, all: &BTreeMap<Module, String>) -> Vec<Module> {
    // A macro's `$crate` paths belong to the place where it is used.
    let starts = ["crate::", "super::"].into_iter().flat_map(|word| code.match_indices(word));
    let starts = starts.filter(|(at, _)| !code[..*at].ends_with(|c: char| c.is_alphanumeric() || "$_:".contains(c)));
    let resolve = |path: Module| {
        let mut module = if path[0] == "crate" { Vec::new() } else { own.clone() };
        for name in path {
            if name == "super" { drop(module.pop()) } else { module.extend((name != "crate").then_some(name)) }
        }
        (0..=module.len())
            .rev()
            .map(|length| module[..length].to_vec())
            .find(|module| all.contains_key(module))
            .unwrap()
    };
    starts.flat_map(|(at, _)| expand(&mut &code[at..])).map(resolve).collect()
}

/// Who uses whom, each cut down to the level at which the two part. A parent uses all its children.
fn uses(all: &BTreeMap<Module, String>) -> BTreeSet<(Module, Module)> {
    let mut uses = BTreeSet::new();
    for (own, code) in all {
        uses.extend(own.split_last().map(|(_, parent)| (parent.to_vec(), own.clone())));
        for other in imports(own, code, all).into_iter().filter(|other| other != own) {
            let shared = own.iter().zip(&other).take_while(|(a, b)| a == b).count();
            let cut = |module: &Module| module.iter().take(shared + 1).cloned().collect();
            uses.insert((cut(own), cut(&other)));
        }
    }
    uses
}

/// The uses that lie on a circle, or between two.
fn circular(mut uses: BTreeSet<(Module, Module)>) -> BTreeSet<(Module, Module)> {
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = uses.iter().cloned().unzip();
        if uses.extract_if(.., |(from, to)| !used.contains(from) || !users.contains(to)).count() == 0 {
            return uses;
        }
    }
}

fn read(name: &str) -> BTreeMap<Module, String> {
    let mut all = BTreeMap::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src"), &[], &mut all);
    all
}

#[test]
fn no_crate_has_a_circle() {
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("..").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let all = read(&name);
        assert!(all.len() > 2, "{name}");
        assert_eq!(circular(uses(&all)), BTreeSet::new(), "in {name}");
    }
}

#[rstest]
#[case("harness", HARNESS)]
#[case("solver", "error number geometry diagnose planes shells measure")]
fn each_layer_uses_only_those_before_it(#[case] name: &str, #[case] order: &str) {
    let rank = |module: &str| {
        order.split(' ').position(|layer| layer == module).unwrap_or_else(|| panic!("{module} has no layer"))
    };
    for (from, to) in uses(&read(name)) {
        if let ([from], [to]) = (&from[..], &to[..]) {
            assert!(rank(to) < rank(from), "{from} uses {to}");
        }
    }
}

#[rstest]
#[case::direct("use crate::a::{self, x::{Y, Z}};", true)]
#[case::grouped("use crate::{c, a::Y};", true)]
#[case::inline("fn f() { super::a::g() }", true)]
#[case::through_the_parent("use super::Item;", true)]
#[case::none("use crate::c::a;", false)]
fn a_circle_is_found(#[case] code_of_b: &str, #[case] found: bool) {
    let files = [("", ""), ("a", ""), ("a x", "use crate::b::B;"), ("b", code_of_b), ("c", "")];
    let all = files.map(|(module, code)| (module.split_whitespace().map(str::to_owned).collect(), code.to_owned()));
    assert_eq!(!circular(uses(&all.into())).is_empty(), found);
}
