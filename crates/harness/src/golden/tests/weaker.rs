//! What a golden's successor may and may not do.

use rstest::rstest;

use super::project::{LINE, Line, Project, SUITE, assert_says, golden_of};
use crate::golden::Succession;
use crate::golden::file::Golden;
use crate::outcome::Outcome;

fn run(suite: &str, solver: &Line) -> Outcome {
    solver.run(&Project::new().suite("heat.toml", suite))
}

/// What is weaker in the golden of `new` than in that of `old`, once both have been changed by `edit`.
fn weakenings([old, new]: [&Outcome; 2], edit: impl Fn(&mut Golden, &mut Golden)) -> String {
    let [mut was, mut now] = [old, new].map(|outcome| golden_of(outcome, 2));
    edit(&mut was, &mut now);
    Succession { golden: &was, was: &old.suite, now: &new.suite }.by_golden(&now, Some(new)).join("\n")
}

fn scale_floors(golden: &mut Golden, factor: f64) {
    golden.rows.iter_mut().for_each(|row| row.floor = row.floor.map(|floor| floor * factor));
}

#[rstest]
#[case(0.5, "")]
#[case(1.0 + 5e-7, "")]
#[case(1.0 + 1e-5, "6 errors have grown")]
#[case(1.25, "25% more")]
#[case(50.0, "50.0 times as much")]
fn errors_may_shrink_but_not_grow(#[case] factor: f64, #[case] words: &str) {
    let found = weakenings([&LINE.outcome(), &Line { factor, ..LINE }.outcome()], |_, _| ());
    assert!(found.contains(words) && found.is_empty() == words.is_empty(), "{found}");
}

#[test]
fn growth_is_measured_by_the_tolerance_of_the_base() {
    let (loose, larger) = (format!("{SUITE}[golden]\ntolerance = 0.5"), Line { factor: 1.25, ..LINE });
    assert_says(&weakenings([&LINE.outcome(), &run(&loose, &larger)], |_, _| ()), "grown");
    assert_eq!(weakenings([&run(&loose, &LINE), &larger.outcome()], |_, _| ()), "");
}

#[rstest]
#[case::a_row_less(|_: &mut Golden, new: &mut Golden| drop(new.rows.remove(1)), "lost 1 row, the first being u, 32 cells")]
#[case::linf_alone(|_: &mut Golden, new: &mut Golden| new.rows[0].norms[1] *= 3.0, "(u, 16 cells, linf)")]
#[case::from_noise(|old: &mut Golden, _: &mut Golden| old.rows[2].norms = [0.0; 2], "1 error has grown")]
#[case::floors(|_: &mut Golden, new: &mut Golden| scale_floors(new, 3.0), "the floor of u was")]
#[case::version(|_: &mut Golden, new: &mut Golden| new.version = 1, "gone back to version 1")]
fn an_edited_golden_is_weaker(#[case] edit: fn(&mut Golden, &mut Golden), #[case] words: &str) {
    assert_says(&weakenings([&LINE.outcome(); 2], edit), words);
}

#[test]
fn a_finer_rung_may_bring_the_floor_of_a_residual_and_no_more() {
    let (old, finer) = (LINE.outcome(), run(&SUITE.replace("64]", "64, 128]"), &LINE));
    assert_eq!(weakenings([&old, &finer], |_, new| scale_floors(new, 4.0)), "");
    assert_says(&weakenings([&old, &finer], |_, new| new.rows[3].floor = Some(1e-9)), "the floor of u was");
}

#[rstest]
fn errors_that_stay_do_not_excuse_another_solution(
    #[values("exact", "richardson")] reference: &str,
    #[values("64]", "64, 128]")] finest: &str,
) {
    let suite = SUITE.replace("exact", reference);
    let (old, better) = (run(&suite, &LINE), run(&suite.replace("64]", finest), &Line { factor: 0.01, ..LINE }));
    assert_eq!(weakenings([&old, &better], |_, _| ()), "");
    let shift = |_: &mut Golden, new: &mut Golden| new.rows.last_mut().unwrap().moments.as_mut().unwrap()[0] += 0.2;
    assert_says(&weakenings([&old, &better], shift), "further than its errors explain: the mean of u");
}

#[rstest]
fn version_1_is_held_to_as_well(#[values(true, false)] has_run: bool) {
    let old = LINE.outcome();
    let found = |new: &Outcome, floors: f64| {
        let (was, mut now) = (golden_of(&old, 1), golden_of(new, 2));
        scale_floors(&mut now, floors);
        let succession = Succession { golden: &was, was: &old.suite, now: &new.suite };
        succession.by_golden(&now, has_run.then_some(new)).join("\n")
    };
    assert_eq!(found(&old, 1.0), "");
    assert_says(&found(&Line { factor: 2.0, ..LINE }.outcome(), 1.0), "grown");
    assert_says(&found(&old, 1e9), "the floor of u");
}
