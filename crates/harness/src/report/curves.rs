//! Rates and errors as curves.

use leafwise_plot::{Axis, Curve, LinePlot, Stroke, superscript};
use leafwise_util::format::short;

use crate::base::{Change, Ladder};
use crate::judge::{Judged, Rule};
use crate::model::{Norm, Role, Series, Slicing};
use crate::outcome::Outcome;

/// Residuals take the colours that follow four fields'.
const FIRST_RESIDUAL: usize = 4;

/// The fields of a suite, or its residuals, as one rule sees them.
pub struct Curves<'a> {
    groups: Vec<(Stroke, &'a str, Vec<&'a Judged>)>,
    rule: Rule,
    role: Role,
    slicing: Slicing,
}

impl<'a> Curves<'a> {
    /// For the rule with this `index`. The first shows every field, gated or not. `None` if there is nothing to show.
    pub fn new(outcome: &'a Outcome, role: Role, index: usize) -> Option<Curves<'a>> {
        let gate = &outcome.suite.gate;
        let (rule, first) =
            if role == Role::Field { (gate.rules[index].clone(), 0) } else { (gate.for_residuals(), FIRST_RESIDUAL) };
        let is_shown = |name: &str, group: &[&Judged]| {
            (index == 0 || rule.chooses(name))
                && group.iter().any(|judged| !judged.is_exact() && judged.quantity.series.contains_key(&rule.norm))
        };
        let groups = outcome.by_name(role).into_iter().zip(first..).filter(|((name, group), _)| is_shown(name, group));
        let groups: Vec<_> = groups.map(|((name, group), index)| (Stroke::Field(index), name, group)).collect();
        (!groups.is_empty()).then_some(Curves { groups, rule, role, slicing: gate.slicing })
    }

    /// A curve for each name, through the `points` of each of its slices and series.
    fn curves(&self, points: impl Fn(Option<f64>, &Series) -> Vec<[f64; 2]>) -> Vec<Curve> {
        let of = |judged: &&Judged| Some(points(judged.quantity.slice, judged.quantity.series.get(&self.rule.norm)?));
        let curve = |(stroke, name, group): &(Stroke, &str, Vec<&Judged>)| Curve {
            label: (*name).to_owned(),
            stroke: *stroke,
            points: group.iter().filter_map(of).flatten().collect(),
        };
        self.groups.iter().map(curve).collect()
    }

    /// The finest rate against the slice; without slices, each rate against h.
    pub fn rates(&self) -> LinePlot {
        let sliced = self.groups.iter().all(|(_, _, group)| group[0].quantity.slice.is_some());
        let mut curves = self.curves(|slice, series| {
            let at_step = |index: usize| [series.steps[index].h, series.rate(index).unwrap_or(f64::NAN)];
            match slice.filter(|_| sliced) {
                Some(slice) => vec![[slice, series.finest_rate().unwrap_or(f64::NAN)]],
                None => (1..series.steps.len()).map(at_step).collect(),
            }
        });
        let x = match sliced {
            true => Axis::linear(self.slicing.coordinate, along(&curves, 0), 0.03),
            false => Axis::marked("h", along(&curves, 0)),
        };
        let band = self.rule.expected.band();
        let room = band.into_iter().flat_map(|band| [-2.0, 2.0].map(|side| band.order + side * band.tolerance));
        let label =
            if self.rule.norm == Norm::L2 { "rate".to_owned() } else { format!("rate in {}", self.rule.norm.name()) };
        let y = Axis::linear(&label, along(&curves, 1).chain(room), 0.05);
        if let Some(band) = band {
            let [left, right] = self.rule.window.filter(|_| sliced).unwrap_or(x.ends);
            let (low, high) = (band.lowest(), band.highest().min(y.ends[1]));
            let points = vec![[left, low], [right, low], [right, high], [left, high]];
            curves.push(Curve { label: format!("gate: {band}"), stroke: Stroke::Region, points });
        }
        let title = match (self.role, sliced) {
            (Role::Residual, _) => "Rate of the constraint residuals",
            (_, true) => "Rate between the finest rungs",
            (_, false) => "Rate between successive rungs",
        };
        LinePlot { title: title.to_owned(), x, y, curves }
    }

    /// The errors on one slice: against h with a line of the expected slope, or against 1/h if they should fall exponentially.
    pub fn errors(&self, chosen: Option<f64>) -> LinePlot {
        let band = self.rule.expected.band();
        let across = |h: f64| if band.is_some() { h } else { h.recip() };
        let mut curves = self.curves(|slice, series| {
            series.steps.iter().filter(|_| slice == chosen).map(|step| [across(step.h), step.error]).collect()
        });
        let x = if band.is_some() {
            Axis::marked("h", along(&curves, 0))
        } else {
            Axis::linear("1/h", along(&curves, 0), 0.03)
        };
        curves.extend(band.map(|band| guide(&curves, band.order)));
        let y = Axis::decades(self.rule.norm.title(), along(&curves, 1));
        LinePlot { title: format!("Error{}", self.slicing.at(chosen)), x, y, curves }
    }

    /// The finest rung's residuals against the slice.
    pub fn finest_errors(&self) -> LinePlot {
        let curves =
            self.curves(|slice, series| slice.zip(series.finest_error()).map(<[f64; 2]>::from).into_iter().collect());
        let x = Axis::linear(self.slicing.coordinate, along(&curves, 0), 0.03);
        let y = Axis::decades("root-mean-square residual", along(&curves, 1));
        LinePlot { title: "Constraint residuals on the finest rung".to_owned(), x, y, curves }
    }
}

/// Each field's errors at the base, dashed, and now; of many fields, those that have grown most.
pub fn both_ladders(change: &Change) -> Option<LinePlot> {
    const FIELDS: usize = 6;
    let curve = |ladder: &Ladder, when: &str, stroke| Curve {
        label: format!("{} {when}", ladder.field),
        stroke,
        points: ladder.errors.iter().map(|&(cells, error)| [cells as f64, error]).collect(),
    };
    let pair = |(index, before): (usize, &Ladder)| {
        let after = change.after.iter().find(|after| after.field == before.field)?;
        let growth = after.errors.last()?.1 / before.errors.last()?.1;
        let curves = [curve(before, "before", Stroke::Dashed(index)), curve(after, "after", Stroke::Field(index))];
        (!growth.is_nan()).then_some((growth, curves))
    };
    let mut pairs: Vec<_> = change.before.iter().enumerate().filter_map(pair).collect();
    if pairs.len() > FIELDS {
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    }
    let curves: Vec<_> = pairs.into_iter().take(FIELDS).flat_map(|(_, curves)| curves).collect();
    let (x, y) = (Axis::marked("cells", along(&curves, 0)), Axis::decades(Norm::L2.title(), along(&curves, 1)));
    (!curves.is_empty()).then(|| LinePlot { title: format!("{}, before and after", change.name), x, y, curves })
}

/// A line of slope `order`, just below `curves`.
pub fn guide(curves: &[Curve], order: f64) -> Curve {
    let shown = || curves.iter().flat_map(|curve| &curve.points).filter(|[_, error]| error.is_finite() && *error > 0.0);
    let height = 0.5 * shown().map(|[h, error]| error / h.powf(order)).fold(f64::INFINITY, f64::min);
    let ends = [f64::min, f64::max].map(|pick| shown().map(|[h, _]| *h).reduce(pick).unwrap_or(f64::NAN));
    let points = ends.map(|h| [h, height * h.powf(order)]).to_vec();
    Curve { label: format!("∝ {}", superscript("h", &short(order))), stroke: Stroke::Guide, points }
}

/// One coordinate of every point of `curves`.
pub fn along(curves: &[Curve], axis: usize) -> impl Iterator<Item = f64> {
    curves.iter().flat_map(move |curve| curve.points.iter().map(move |point| point[axis]))
}
