//! Each change of a suite, and what is made of it.

use leafwise_util::Document;
use rstest::rstest;

use super::Terms;
use super::others::Others;
use crate::model::Reference;
use crate::suite::Suite;

const PLAIN: [&str; 3] = ["ladder.cells = [16, 32, 64]", "ladder.reference = 'exact'", "gate.order = 2"];
const DEFAULTS: [&str; 2] = ["scheme.order = 2", "problem.hole.spin = [0, 0, 0]"];

/// A plain suite with these `settings`, which semicolons part, in place of its own.
fn document(settings: &str) -> Document {
    let plain = PLAIN.into_iter().filter(|line| !settings.contains(line.split(' ').next().unwrap()));
    Document::parse("a.toml".as_ref(), plain.chain(settings.split("; ")).collect::<Vec<_>>().join("\n")).unwrap()
}

fn weakenings(old: &str, new: &str, fields: &[&str]) -> Vec<String> {
    let [old, new] = [old, new].map(|settings| Terms::read(&document(settings), true, &DEFAULTS).unwrap());
    old.weakenings(&new, fields)
}

/// The same, from the lines that the suites' goldens hold.
fn by_goldens(old: &str, new: &str) -> Vec<String> {
    let lines = [old, new].map(|settings| Suite::read(&document(settings), true).unwrap().lines());
    let [old, new] = lines.map(|lines| Terms::of_golden(&lines, &DEFAULTS).unwrap());
    old.weakenings(&new, &[])
}

#[track_caller]
fn assert_one(found: &[String], words: &str) {
    assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
}

#[rstest]
#[case("", "gate.tolerance = 0.2", "further from the order now pass for any field in l2")]
#[case("gate.tolerance = 0.05", "", "was 2 ± 0.05 and is 2 ± 0.1")]
#[case("", "gate.order = 1", "a lower order")]
#[case("", "gate.allow_higher = true", "any higher order")]
#[case("gate.allow_higher = true", "gate.allow_higher = true; gate.tolerance = 0.3", "was ≥ 1.9 and is ≥ 1.7")]
#[case("gate.max_error = 1e-5", "", "`max_error` was 1e-5 and is not set")]
#[case("gate.max_error = 1e-5", "gate.max_error.u = 1e-5", "larger errors now pass for some fields")]
#[case("gate.max_error.u = 1e-5", "gate.max_error.u = 2e-5", "larger errors now pass for u")]
#[case("", "gate.t = [1, 3]", "it was unlimited and is 1 to 3")]
#[case("gate.z = [1, 3]", "gate.z = [2.5, 1]", "it was 1 to 3 and is 1 to 2.5")]
#[case("gate.z = [1, 3]; gate.max_error = 1", "gate.z = [2, 3]; gate.max_error = 1", "narrower")]
#[case("gate.fields = ['u', 'v']", "gate.fields = ['v']", "no longer gated for u in l2")]
#[case("", "gate.fields = ['v']", "no longer gated for some fields")]
#[case("", "gate.scale.w = 1", "`gate.scale.w` was not set and is 1")]
#[case("gate.scale.w = 1", "gate.scale.w = 2", "count as round-off")]
#[case("", "gate.end_tolerance = 0.1", "end further apart")]
#[case("gate.check = [{ norm = 'h1' }]", "", "no longer gated for any field in h1")]
#[case("gate.check = [{ norm = 'h1' }]", "gate.check = [{ norm = 'h1', order = 1 }]", "a lower order")]
#[case("gate.check = [{ max_error = 1 }]", "gate.check = [{ max_error = 1, t = [0, 1] }]", "narrower")]
#[case("", "ladder.cells = [32, 64]", "no longer has a rung with 16 cells")]
#[case("ladder.cells = [16, 32, 48, 64, 128]", "", "with 48, 128 cells")]
#[case("", "golden.tolerance = 0.001", "further from the golden")]
#[case("external.exact = { u = 'x', v = 'y' }", "external.exact.u = 'x'", "the exact solution has changed")]
#[case("problem.a = 1", "problem.a = 1; constraints.order = 1", "a lower order now passes for the constraints")]
#[case("problem.a = 1", "problem.a = 1; constraints.tolerance = 0.3", "for the constraints")]
#[case("quick.cells = [8, 16]", "quick.cells = [8, 16]; quick.tolerance = 0.2", "further from the order")]
#[case("quick = { cells = [8, 16], max_error = 1 }", "quick = { cells = [8, 16], max_error.u = 1 }", "larger errors")]
#[case("quick.cells = [8, 16, 32]", "quick.cells = [8, 16]", "with 32 cells")]
fn a_weakening_is_named_and_its_reverse_is_not(#[case] strict: &str, #[case] loose: &str, #[case] words: &str) {
    assert_one(&weakenings(strict, loose, &[]), words);
    assert_one(&by_goldens(strict, loose), words);
    assert_eq!(weakenings(loose, strict, &[]), [""; 0]);
    assert_eq!(weakenings(loose, loose, &[]), [""; 0]);
}

#[rstest]
#[case("", "gate.norm = 'l1'", "no longer gated")]
#[case("", "gate.method = 'fit'", "another `method`")]
#[case("", "gate.order = 'exponential'", "another kind")]
#[case("gate.t = [0, 1]", "gate.t = [0.5, 9]", "narrower")]
#[case("", "ladder.reference = 'richardson'", "another reference")]
#[case("ladder.values.dt = '1 / cells'", "ladder.values.dt = '2 / cells'", "the rung with 16 cells is another")]
#[case("external.exact.u = 'x'", "external.exact.u = 'X'", "exact solution")]
#[case("external.exact.u = 'pi'", "external.exact.u = 'pi'; external.define.pi = 3", "exact solution")]
#[case("external.exact.u = 'x'", "external.exact.u = 'x'; external.fields.u = 'u_exact'", "read in another way")]
#[case("ladder.reference = 'richardson'", "ladder.reference = 'richardson'; external.fields.u = 'u'", "another way")]
#[case("external.command = ['a b']", "external.command = ['ab']", "`external.command`")]
#[case("external.pick = 'last'", "external.pick = 'first'", "`external.pick`")]
#[case("external.inputs = ['a', 'b']", "external.inputs = ['a', 'c']", "stale")]
#[case("problem.hole = [{ mass = 1 }]", "problem.hole = [{ mass = 2 }]", "`problem.hole[1].mass`")]
#[case("scheme.order = 2", "scheme.order = 4", "`scheme.order`")]
#[case("", "external.timeouts = 1", "`external.timeouts`")]
fn a_change_that_is_not_known_to_be_stricter_is_weaker_both_ways(
    #[case] one: &str,
    #[case] other: &str,
    #[case] words: &str,
) {
    assert_one(&weakenings(one, other, &[]), words);
    assert_one(&weakenings(other, one, &[]), words);
}

#[rstest]
#[case("", "version = 1; gate.norm = 'L2'; gate.tolerance = 0.10; gate.allow_higher = false; gate.method = 'finest'")]
#[case("", "golden.tolerance = 1e-6; gate.check = []; ladder.cells = [64, 16, 32]")]
#[case("", "external = { values = 'Points', samples = 'refined', output = '{out}', table.skip = 0 }")]
#[case("", "external = { timeout = 5, parallel = true, inputs = ['a'] }; slurm = { tasks = 4, time = '1:00' }")]
#[case("problem.hole = [{ mass = 1 }]", "Problem.Hole = [{ mass = 1.0, spin = [0, 0.0, 0] }]; scheme.order = 2")]
#[case("problem.a = 1", "problem.a = 1; constraints = { order = 2, tolerance = 0.25 }")]
#[case("gate.z = [1, 3]; gate.fields = ['u', 'v']", "gate.t = [3, 1]; gate.fields = ['v', 'u']")]
#[case("gate.check = [{ norm = 'l1' }, { norm = 'linf' }]", "gate.check = [{ norm = 'linf' }, { norm = 'l1' }]")]
#[case("gate.check = [{ norm = 'l1' }]", "gate.norm = 'l1'; gate.check = [{ norm = 'l2' }]")]
#[case("gate.fields = ['u', 'v']", "gate.fields = ['u']; gate.check = [{ fields = ['v'] }]")]
#[case("external.exact = { u = 'x+1', v = 0 }", "external.exact = { v = '0', u = 'x + 1' }")]
#[case("ladder.values.n = 'cells / 16'", "ladder.values.n = [1, 2, 4]")]
#[case("gate.z = [1, 3]; quick.cells = [8, 16]", "gate.z = [1, 3]; quick = { cells = [8, 16], z = [1, 3] }")]
fn another_spelling_weakens_nothing(#[case] one: &str, #[case] other: &str) {
    assert_eq!([weakenings(one, other, &[]), weakenings(other, one, &[]), by_goldens(one, other)], [[""; 0]; 3]);
}

#[rstest]
#[case("ladder.values.n = [1, 2, 4]", "ladder.values.n = [1, 2, 4, 8]; ladder.cells = [16, 32, 64, 128]")]
#[case("external.exact.u = 'x'", "external = { exact = { u = 'x', v = 'k' }, define.k = 2, fields.v = 'V' }")]
#[case("gate.allow_higher = true", "gate.order = 4; gate.tolerance = 0.3")]
fn more_may_be_checked(#[case] old: &str, #[case] new: &str) {
    assert_eq!(weakenings(old, new, &[]), [""; 0]);
    assert_ne!(weakenings(new, old, &[]), [""; 0]);
}

#[test]
fn naming_every_field_of_the_solver_weakens_nothing() {
    let (all, named) = ("gate.max_error = 1", "gate.fields = ['u', 'v']; gate.max_error = { u = 1, v = 1 }");
    assert_eq!(weakenings(all, named, &["u", "v"]), [""; 0]);
    let of_w = [
        "the order is no longer gated for w in l2",
        "larger errors now pass for w in l2: `max_error` was 1 and is not set",
    ];
    assert_eq!(weakenings(all, named, &["u", "v", "w"]), of_w);
}

#[test]
fn differences_may_gain_a_finer_rung_but_none_between() {
    let with = |cells| format!("ladder.reference = 'richardson'; ladder.cells = [16, 32, 64{cells}]");
    assert_eq!(weakenings(&with(""), &with(", 8, 128"), &[]), [""; 0]);
    assert_one(&weakenings(&with(""), &with(", 63"), &[]), "63 cells has come between");
}

#[test]
fn the_constraints_keep_the_window_of_the_gate_itself() {
    let moved = "problem.a = 1; gate.z = [2, 3]; gate.check = [{ z = [1, 3] }]";
    assert_one(&weakenings("problem.a = 1; gate.z = [1, 3]", moved, &[]), "narrower for the constraints");
}

/// No suite may have these keys today, so this goes past the reader that would refuse them.
#[rstest]
#[case("gate.region = 'x < 1'")]
#[case("gate.order_in_time = 1")]
#[case("gate.check = [{ region = 'x < 1' }]")]
#[case("quick.region = 'x < 1'")]
#[case("ladder.h = [0.1, 0.05]")]
#[case("golden.skip = true")]
#[case("external.up_to_constant = ['p']")]
#[case("matrix.degree = [1]")]
fn a_key_of_the_future_is_weaker_whether_it_comes_or_goes(#[case] setting: &str) {
    let [without, with] = ["", setting].map(|settings| Others::read(&document(settings), &DEFAULTS));
    let key = setting.split(' ').next().unwrap();
    assert_one(&without.weakenings(&with, Reference::Exact), key);
    assert_one(&with.weakenings(&without, Reference::Exact), key);
}

#[test]
fn a_golden_gives_back_long_lists_of_tables_and_quick_ladders_with_values() {
    let with = |last: usize| {
        let checks: String = (1..=10).chain([last]).map(|order| format!("{{ order = {order} }}, ")).collect();
        format!("ladder.values.n = [1, 2, 3]; quick.cells = [16, 32]; gate.check = [{checks}]")
    };
    assert_one(&by_goldens(&with(12), &with(11)), "was 12 ± 0.1");
}

#[rstest]
#[case(r#"external.exact.u = "x+\npi""#, r#"external.exact.u = "x+\npi"; external.define.pi = 3"#, 1)]
#[case("external.exact.u = 'x'", r#"external.exact.u = "\n\tx\n""#, 0)]
#[case("external.exact.u = 'x'", "external.exact.u = 'x'; external.exact.w = '0'; gate.scale.w = 1", 0)]
#[case("external.exact.u = 'x'", "external.exact.u = 'x'; gate.scale.u = 1", 1)]
#[case("external.exact.u = 'x'", "external.exact.u = 'x'; external.fields.u = 'u'", 0)]
#[case("external.inputs = ['a/b', './c']", "external.inputs = ['a', 'c']", 0)]
#[case("external.inputs = ['a', '../b']", "external.inputs = ['.']", 1)]
fn the_meaning_counts_and_not_the_spelling(#[case] old: &str, #[case] new: &str, #[case] count: usize) {
    assert_eq!(weakenings(old, new, &[]).len(), count);
}

#[rstest]
#[case("constraints.max_excess = 7e-6", "constraints.max_excess = 5e-6", false)]
#[case("", "constraints.max_excess = 5e-6", false)]
#[case("constraints.max_excess = 7e-6", "constraints.max_excess = 1e-5", true)]
#[case("constraints.max_excess = 7e-6", "", true)]
fn the_ceiling_on_the_excess_may_only_fall(#[case] old: &str, #[case] new: &str, #[case] is_weaker: bool) {
    assert_eq!([weakenings(old, new, &[]).len(), by_goldens(old, new).len()], [usize::from(is_weaker); 2]);
}
