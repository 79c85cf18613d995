//! Which figures there are, and their files.

use leafwise_solver::Simd;
use leafwise_util::files::Batch;
use leafwise_util::{Progress, Result};

use super::figure::{Context, Figure};
use super::{boxes, fields, horizons, rates, space};
use crate::args::Figures;
use crate::console::print;

/// Pixels to a unit of a figure: about 300 to the inch across a page.
const RESOLUTION: f64 = 2.0;

type Recipe = fn(&Context) -> Result<Figure>;

/// In the paper's order. The last three are our own.
const FIGURES: [(&str, Recipe); 13] = [
    ("boxes", boxes::single_and_binary),
    ("schwarzschild", rates::schwarzschild),
    ("kerr", rates::kerr),
    ("brill-lindquist", rates::brill_lindquist),
    ("distorted-kerr-fields", fields::distorted_kerr),
    ("stationary-and-distorted", fields::stationary_and_distorted),
    ("distorted-kerr-rates", rates::distorted_kerr),
    ("binary-fields", fields::binary),
    ("binary-contours", fields::binary_contours),
    ("binary-rates", rates::binary),
    ("walls", rates::walls),
    ("all-of-space", space::orbit),
    ("common-horizon", horizons::approach),
];

pub fn run(args: &Figures, simd: Simd) -> Result<()> {
    let context = Context { quick: args.quick, simd, progress: Progress::visible() };
    for ((name, recipe), number) in
        FIGURES.into_iter().zip(1..).filter(|(_, number)| args.numbers.is_empty() || args.numbers.contains(number))
    {
        context.progress.say(&format!("figure {number}: {name}"));
        let (stem, mut batch) = (format!("fig{number:02}-{name}"), Batch::default());
        let path = args.out.join(format!("{stem}.png"));
        batch.open(&args.out)?;
        let figure = recipe(&context)?;
        batch.add(path.clone(), figure.picture.png(RESOLUTION, !args.quick))?;
        if figure.svg {
            batch.add(path.with_extension("svg"), figure.picture.svg())?;
        }
        for (suffix, table) in figure.tables {
            batch.add(args.out.join(format!("{stem}{suffix}.csv")), table.csv())?;
        }
        batch.commit()?;
        print(&format!("{}\n", path.display()))?;
    }
    Ok(())
}
