//! Horizons where they meet the plane z = 0, and two holes that gain a common one.

use std::f64::consts::TAU;

use leafwise_plot::{Align, Axis, Colour, GREY, INK, LinePlot, Picture, Point, field_colour};
use leafwise_solver::{Hole, Horizon, Metric, Space};
use leafwise_util::{Error, Result, interrupt};

use super::figure::{Context, Figure, Table};

const SIDES: u32 = 120;
/// The separations of the panels, for a total mass of 1. The holes have no velocity.
const SEPARATIONS: [f64; 4] = [2.5, 1.8, 1.5, 1.0];
const REACH: f64 = 2.5;
const NAMES: [&str; 3] = ["hole1", "hole2", "common"];

/// Adds the columns `NAME_x` and `NAME_y`, which are empty for a horizon that was not found.
pub fn outline(table: &mut Table, name: &str, horizon: Option<&Horizon>) {
    let point = |side: u32| {
        let (sin, cos) = (TAU * f64::from(side) / f64::from(SIDES)).sin_cos();
        horizon.map_or([f64::NAN; 3], |horizon| horizon.point([cos, sin, 0.0]))
    };
    let points: Vec<[f64; 3]> = (0..=SIDES).map(point).collect();
    for (axis, letter) in ["x", "y"].into_iter().enumerate() {
        // Round-off would differ from machine to machine.
        table.push(format!("{name}_{letter}"), points.iter().map(|point| (point[axis] * 1e6).round() / 1e6));
    }
}

/// Draws what [`outline`] has added.
pub fn draw_outline(
    picture: &Picture,
    table: &Table,
    name: &str,
    place: impl Fn([f64; 2]) -> Point,
    fill: Option<Colour>,
    edge: Colour,
) {
    let [x, y] = ["x", "y"].map(|letter| table.column(&format!("{name}_{letter}")));
    let points: Vec<Point> = x.iter().zip(y).filter(|(x, _)| !x.is_nan()).map(|(&x, &y)| place([x, y])).collect();
    if !points.is_empty() {
        fill.into_iter().for_each(|fill| picture.polygon(&points, fill));
        picture.line(&points, edge, 1.4);
    }
}

/// Figure 13.
pub fn approach(context: &Context) -> Result<Figure> {
    let (mut outlines, mut masses) = (Table::default(), Vec::new());
    for (panel, separation) in SEPARATIONS.into_iter().enumerate() {
        let holes = [0.5, -0.5].map(|side| Hole::new(0.5, [0.0, side * separation, 0.0]));
        let space = Space::new(Metric::KerrSchild, &holes).map_err(Error::usage)?;
        let data = space.solve(if context.quick { 24 } else { 128 }, context.simd, &|_| !interrupt::requested());
        interrupt::check()?;
        let data = data.map_err(Error::usage)?;
        let found = [data.horizon(0), data.horizon(1), data.common_horizon()].map(|found| found.ok());
        for (name, horizon) in NAMES.into_iter().zip(&found) {
            outline(&mut outlines, &format!("panel{}_{name}", panel + 1), horizon.as_ref());
        }
        masses.push((found.map(|horizon| horizon.map_or(f64::NAN, |horizon| horizon.mass())), data.charges().energy));
    }
    let mut table = Table::default();
    table.push("separation", SEPARATIONS);
    for (index, name) in NAMES.into_iter().enumerate() {
        table.push(format!("{name}_mass"), masses.iter().map(|(masses, _)| masses[index]));
    }
    table.push("adm_energy", masses.iter().map(|(_, energy)| *energy));

    let picture = Picture::new(1436.0, 400.0);
    (0..SEPARATIONS.len()).for_each(|panel| draw_panel(&picture, panel, &table, &outlines));
    Ok(Figure { picture, tables: vec![("", table), ("-horizons", outlines)], svg: true })
}

fn draw_panel(picture: &Picture, panel: usize, table: &Table, outlines: &Table) {
    let [separation, common, energy] =
        ["separation", "common_mass", "adm_energy"].map(|name| table.column(name)[panel]);
    let [x, y] = ["x", "y"].map(|name| Axis::linear(name, [-REACH, REACH], 0.0).with_steps(6));
    let plot = LinePlot { title: format!("Separation {separation}"), x, y, curves: Vec::new() };
    let frame = picture.frame().inset([0.0, 0.0, 0.0, 30.0]).cell(SEPARATIONS.len(), 1, panel);
    let area = plot.draw(picture, frame);
    let place = |[x, y]: [f64; 2]| area.at(plot.x.fraction(x), plot.y.fraction(y));
    let blue = field_colour(0);
    for (name, fill, edge) in [(NAMES[2], blue.faded(0.15), blue), (NAMES[0], GREY, INK), (NAMES[1], GREY, INK)] {
        draw_outline(picture, outlines, &format!("panel{}_{name}", panel + 1), place, Some(fill), edge);
    }
    let (words, colour) = match common.is_nan() {
        true => ("no common horizon found".to_owned(), INK),
        false => (format!("common horizon: {:.1}% of the ADM mass", 100.0 * common / energy), blue),
    };
    picture.text([area.at(0.5, 0.0)[0], frame.top + frame.height + 12.0], &words, 13.0, Align::Middle, colour);
}
