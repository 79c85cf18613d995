//! The pictures of one suite.

use leafwise_plot::{Align, Axis, Curve, Frame, GREY, Heatmap, LinePlot, Picture, Scale, Stroke};

use super::curves::{Curves, both_ladders};
use super::pictures::Pictures;
use crate::base::Change;
use crate::judge::{Judged, Verdict};
use crate::model::{ErrorMap, Role};
use crate::outcome::Outcome;

const PANEL: [f64; 2] = [480.0, 370.0];
/// The most fields that get error maps.
const MAPS: usize = 8;

enum Panel<'a> {
    Lines(LinePlot),
    Map(Heatmap<'a>),
}

impl Panel<'_> {
    fn draw(&self, picture: &Picture, frame: Frame) {
        match self {
            Panel::Lines(plot) => plot.draw(picture, frame),
            Panel::Map(map) => map.draw(picture, frame),
        };
    }

    fn alone(&self) -> (String, String) {
        let picture = Picture::new(PANEL[0], PANEL[1]);
        self.draw(&picture, picture.frame());
        let (Panel::Lines(LinePlot { title, .. }) | Panel::Map(Heatmap { title, .. })) = self;
        (title.clone(), picture.url())
    }
}

/// The panels side by side, two to a row; or `otherwise` if there are none.
fn sheet(panels: &[Panel<'_>], otherwise: &str) -> Vec<u8> {
    let (columns, rows) = (panels.len().clamp(1, 2), panels.len().div_ceil(2).max(1));
    let picture = Picture::new(PANEL[0] * columns as f64, PANEL[1] * rows as f64);
    for (index, panel) in panels.iter().enumerate() {
        panel.draw(&picture, picture.frame().cell(columns, rows, index));
    }
    if panels.is_empty() {
        picture.text(picture.frame().at(0.5, 0.5), otherwise, 15.0, Align::Middle, GREY);
    }
    picture.png(1.5, false)
}

pub fn render(outcome: &Outcome, change: Option<&Change>) -> Pictures {
    let slice = slice_to_show(outcome);
    let gate = &outcome.suite.gate;
    let of_rule = |rule| Curves::new(outcome, Role::Field, rule).map(|curves| [curves.rates(), curves.errors(slice)]);
    let mut convergence: Vec<_> = (0..gate.rules.len()).filter_map(of_rule).flatten().map(Panel::Lines).collect();
    let sizes = |curves: &Curves<'_>| if slice.is_some() { curves.finest_errors() } else { curves.errors(None) };
    let residuals = Curves::new(outcome, Role::Residual, 0).map(|curves| [curves.rates(), sizes(&curves)]);
    let constraints: Vec<_> = residuals.into_iter().flatten().map(Panel::Lines).collect();
    let fields = outcome.judged.iter().filter(|judged| judged.quantity.role == Role::Field && !judged.is_exact());
    let shown = fields.filter(|judged| judged.quantity.slice == slice).take(MAPS);
    let worst = outcome
        .gated(Role::Worst(0))
        .filter(|judged| judged.quantity.has_own_times && judged.main().judgement.verdict != Verdict::Pass);
    let mut maps = Vec::new();
    for quantity in worst.take(MAPS).chain(shown).map(|judged| &judged.quantity) {
        let Some((map, cells)) = quantity.map.as_ref().zip(quantity.cells.last()) else { continue };
        maps.extend(error_maps(
            map,
            format!("Error in {}{}, {cells} cells", quantity.name, gate.slicing.at(quantity.slice)),
        ));
    }
    let quantities = outcome.judged.iter().map(|judged| &judged.quantity);
    for (quantity, map) in
        quantities.filter_map(|quantity| Some((quantity, quantity.stray.as_ref()?.map.as_ref()?))).take(1)
    {
        maps.extend(error_maps(map, format!("Stray values in {}{}", quantity.name, gate.slicing.at(quantity.slice))));
    }
    let alone = |panels: &[Panel<'_>]| panels.iter().map(Panel::alone).collect();
    let sections = vec![
        ("Convergence", alone(&convergence)),
        ("Where the error sits", alone(&maps)),
        ("Constraints, checked independently", alone(&constraints)),
    ];
    let ladders = change.and_then(both_ladders).map(Panel::Lines);
    let against_base = ladders.as_ref().map(Panel::alone);
    convergence.extend(ladders);
    let files = vec![
        ("convergence.png", sheet(&convergence, "No errors were measured.")),
        ("error-map.png", sheet(&maps, "There is no error on a grid to map.")),
    ];
    Pictures { files, sections, against_base }
}

/// The gated slice with the worst failure; if all pass, the one with the largest error.
fn slice_to_show(outcome: &Outcome) -> Option<f64> {
    let rank = |judged: &&Judged| {
        let (ruling, series) = (judged.main(), judged.series());
        let verdict = ruling.judgement.verdict;
        let miss = series.finest_rate().filter(|_| verdict != Verdict::Pass).map(|rate| ruling.expected.distance(rate));
        (ruling.gated, verdict, miss.or(series.finest_error()).unwrap_or(0.0).abs().to_bits())
    };
    outcome.judged.iter().filter(|judged| judged.quantity.role == Role::Field).max_by_key(rank)?.quantity.slice
}

/// A curve or a map. In three dimensions, the largest error along each axis in turn.
fn error_maps(map: &ErrorMap, title: String) -> Vec<Panel<'static>> {
    let axis = |index: usize| Axis::linear(&map.axes[index].0, map.axes[index].1, 0.0).with_steps(6);
    let counts: Vec<usize> = map.patches.shape().iter().rev().copied().collect();
    let heatmap = |title, [x, y]: [usize; 2], values: Vec<f64>| {
        let (scale, width) = (Scale::logarithmic("|error|", map.patches.iter().copied(), 3), counts[x]);
        Panel::Map(Heatmap {
            title,
            x: axis(x),
            y: axis(y),
            width,
            values: values.into(),
            scale,
            contours: vec![],
            smoothing: 1,
        })
    };
    let values = map.patches.iter().copied();
    match (0..counts.len()).filter(|&index| counts[index] > 1).collect::<Vec<_>>()[..] {
        [] => Vec::new(),
        [x] => {
            let [first, last] = map.axes[x].1;
            let points = ndarray::linspace(first, last, counts[x]).zip(values.clone()).map(<[f64; 2]>::from).collect();
            let curves = vec![Curve { label: String::new(), stroke: Stroke::Field(0), points }];
            vec![Panel::Lines(LinePlot {
                title,
                x: axis(x),
                y: Axis::linear("|error|", values.chain([0.0]), 0.03),
                curves,
            })]
        }
        [x, y] => vec![heatmap(title, [x, y], values.collect())],
        _ => {
            let seen_along = |(along, plane): (usize, [usize; 2])| {
                let largest =
                    map.patches.fold_axis(ndarray::Axis(2 - along), f64::NAN, |largest, &error| largest.max(error));
                heatmap(
                    format!("{title}; largest along {}", map.axes[along].0),
                    plane,
                    largest.iter().copied().collect(),
                )
            };
            [(2, [0, 1]), (1, [0, 2]), (0, [1, 2])].map(seen_along).into()
        }
    }
}
