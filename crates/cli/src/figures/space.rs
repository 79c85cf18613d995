//! The orbiting binary on all of space, in its orbital plane.

use leafwise_harness::Error;
use leafwise_plot::{Colour, GREY, INK, Picture, Scale};
use leafwise_solver::{Hole, Metric, Space, SpaceData};
use leafwise_util::{Result, interrupt};

use super::fields::heatmap;
use super::figure::{Context, Figure, Table};
use super::horizons::{draw_outline, outline};

/// The holes are this far from the origin along y, and the figure reaches this far each way.
const FOCUS: f64 = 5.0;
const REACH: f64 = 8.0;
/// Deep inside the horizons nothing is solved. The nodes just inside are kept, so that the colours reach the edge.
const SHOWN_DEPTH: f64 = 0.8;

pub fn orbit(context: &Context) -> Result<Figure> {
    let (degree, cells) = if context.quick { (32, 40) } else { (160, 150) };
    let holes = [1.0, -1.0].map(|side| Hole::new(0.5, [0.0, side * FOCUS, 0.0]).moving([-0.15 * side, 0.0, 0.0]));
    let space = Space::new(Metric::KerrSchild, &holes).map_err(Error::usage)?;
    let solved = space.solve(degree, context.simd, &|_| !interrupt::requested());
    interrupt::check()?;
    let (solved, unsolved) = (solved.map_err(Error::usage)?, space.unsolved());
    let (table, mut horizons) = (sample(&solved, &unsolved, cells), Table::default());
    for hole in 0..holes.len() {
        outline(&mut horizons, &format!("hole{}", hole + 1), Some(&solved.horizon(hole).map_err(Error::usage)?));
    }

    let residuals = Scale::logarithmic("larger of |H| and |M|", table.column("residual_before").iter().copied(), 9);
    let panels = [
        ("s", "The leaves", Scale::sequential("s", table.column("s").iter().copied())),
        (
            "correction",
            "The solved correction",
            Scale::diverging("change in the trace of h", table.column("correction").iter().copied()),
        ),
        ("residual_before", "Residual before", residuals.clone()),
        ("residual_after", &format!("Residual after, degree {degree}"), residuals),
    ];
    let picture = Picture::new(1040.0, 860.0);
    for (index, (column, title, scale)) in panels.into_iter().enumerate() {
        let (mut map, frame) = (heatmap(&table, column, title.to_owned(), scale), picture.frame().cell(2, 2, index));
        if column == "s" {
            map.contours = (1..=12).map(|leaf| f64::from(leaf) / 8.0).collect();
        }
        let area = map.draw(&picture, frame);
        let (fill, edge) = if column == "s" { (None, Colour::WHITE) } else { (Some(GREY), INK) };
        let place = |[x, y]: [f64; 2]| area.at(map.x.fraction(x), map.y.fraction(y));
        ["hole1", "hole2"].into_iter().for_each(|name| draw_outline(&picture, &horizons, name, place, fill, edge));
    }
    Ok(Figure { picture, tables: vec![("", table), ("-horizons", horizons)], svg: false })
}

fn sample(solved: &SpaceData, unsolved: &SpaceData, cells: usize) -> Table {
    let node = |index: usize| REACH * (2.0 * index as f64 / cells as f64 - 1.0);
    let points: Vec<[f64; 3]> = (0..=cells).flat_map(|j| (0..=cells).map(move |i| [node(i), node(j), 0.0])).collect();
    let outside = |values: Vec<f64>| {
        values
            .into_iter()
            .zip(&points)
            .map(|(value, &point)| if solved.depth(point) < SHOWN_DEPTH { f64::NAN } else { value })
    };
    let leaf = |[x, y, _]: &[f64; 3]| (0.5 * (x.hypot(y - FOCUS) + x.hypot(y + FOCUS)) / FOCUS).max(1.0).acosh();
    let traces = |data: &SpaceData| data.at(&points).into_iter().map(|data| data[0] + data[3] + data[5]);
    let residuals = |data: &SpaceData| data.constraints(&points).into_iter().map(|[h, m]| h.max(m)).collect();

    let mut table = Table::default();
    table.push("x", points.iter().map(|point| point[0]));
    table.push("y", points.iter().map(|point| point[1]));
    table.push("s", points.iter().map(leaf));
    table.push(
        "correction",
        outside(traces(solved).zip(traces(unsolved)).map(|(after, before)| after - before).collect()),
    );
    table.push("residual_before", outside(residuals(unsolved)));
    table.push("residual_after", outside(residuals(solved)));
    table
}
