//! `leafwise rates`.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};
use leafwise_harness::{Method, Rates, RatesGrid, RatesOptions, Verdict};
use leafwise_util::{Error, Progress, Result};

use crate::console::print;

/// Find orders, limits and grid convergence indices in a table
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  leafwise rates drag.csv --dim 2
  leafwise rates errors.txt --errors --order L2=3 --order H1=2 --plot errors.svg
  ./solver | leafwise rates --errors --ratio 2 --order 4")]
pub struct Arguments {
    /// A table with a row for each grid: text, Markdown, TeX, Tecplot or .xlsx [default: standard input]
    #[arg(value_name = "TABLE")]
    table: Option<PathBuf>,
    /// The quantities are errors
    #[arg(long)]
    errors: bool,
    /// The quantities are values, though a name suggests errors
    #[arg(long, conflicts_with = "errors")]
    values: bool,
    /// The column of spacings
    #[arg(long, value_name = "COLUMN", group = "grid")]
    h: Option<String>,
    /// The column that counts cells
    #[arg(long, value_name = "COLUMN", group = "grid")]
    cells: Option<String>,
    /// There is no such column: each row is R times finer than the one before
    #[arg(long, value_name = "R", group = "grid")]
    ratio: Option<f64>,
    /// The cells are those of a whole mesh in this many dimensions
    #[arg(long, value_name = "D", default_value_t = 1, value_parser = value_parser!(u32).range(1..=6))]
    dim: u32,
    /// The quantities [default: every column that is nothing else]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// The names of the columns, for a table without a header
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    names: Option<Vec<String>>,
    /// The table has a row for each variable and a column for each grid
    #[arg(long)]
    transpose: bool,
    /// The column that tells several ladders apart
    #[arg(long, value_name = "COLUMN")]
    group: Option<String>,
    /// The errors are differences from the run with these cells, or this h
    #[arg(long, value_name = "CELLS_OR_H")]
    against_finest: Option<String>,
    /// The error at which round-off begins
    #[arg(long, value_name = "E")]
    floor: Option<f64>,
    /// Gate on this order, or on `exponential`; NAME=P gates one quantity or group, and may be repeated
    #[arg(long, value_name = "[NAME=]P", value_parser = order)]
    order: Vec<(Option<String>, f64)>,
    /// How far the observed order may be from it [default: 0.1]
    #[arg(long, requires = "order")]
    tolerance: Option<f64>,
    /// Let a higher order pass
    #[arg(long, requires = "order")]
    allow_higher: bool,
    /// Gate the finest rate, or for errors that scatter the interval of a fit
    #[arg(long, value_enum, default_value_t = By::Finest)]
    method: By,
    /// Draw the errors against h, as .png or .svg
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// The format of standard output
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum By {
    Finest,
    Fit,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

fn order(text: &str) -> std::result::Result<(Option<String>, f64), &'static str> {
    let (name, order) =
        text.rsplit_once('=').map_or((None, text), |(name, order)| (Some(name.trim().to_owned()), order));
    let order = match order.trim() {
        "exponential" => Some(RatesOptions::EXPONENTIAL),
        number => number.parse().ok().filter(|order: &f64| order.is_finite()),
    };
    Ok((name, order.ok_or("write a finite number or `exponential`, or a name and one of those as in L2=3")?))
}

impl Arguments {
    fn options(&self) -> Result<RatesOptions> {
        let trimmed = |names: &Vec<String>| names.iter().map(|name| name.trim().to_owned()).collect();
        let mut options = RatesOptions::default();
        options.errors = (self.errors || self.values).then_some(self.errors);
        let grid = self.h.clone().map(RatesGrid::Spacing).or(self.cells.clone().map(RatesGrid::Count));
        options.grid = grid.or(self.ratio.map(RatesGrid::Ratio)).unwrap_or_default();
        (options.dimensions, options.floor) = (Some(self.dim), self.floor);
        (options.columns, options.names) = (trimmed(&self.columns), self.names.as_ref().map(trimmed));
        options.transpose = self.transpose;
        (options.group, options.against_finest) = (self.group.clone(), self.against_finest.clone());
        (options.tolerance, options.allow_higher) = (self.tolerance, self.allow_higher);
        options.method = if self.method == By::Fit { Method::Fit } else { Method::Finest };
        for (name, order) in &self.order {
            match name {
                Some(name) => options.orders.push((name.clone(), *order)),
                None if options.order.replace(*order).is_none() => {}
                None => return Err(Error::usage("only one --order can be without a name; write the others as NAME=P")),
            }
        }
        Ok(options)
    }
}

pub fn run(args: &Arguments) -> Result<bool> {
    if args.table.is_none() && std::io::stdin().is_terminal() {
        return Err(Error::usage("name a table, or pipe one in"));
    }
    let rates = Rates::read(args.table.as_deref().unwrap_or("-".as_ref()), &args.options()?)?;
    if let Some(path) = &args.plot {
        rates.plot(path)?;
    }
    let (notes, reasons) = (rates.notes(), rates.reasons());
    let say = |lines: &str| lines.lines().for_each(|line| Progress::Lines.say(line));
    match args.format {
        Format::Table if reasons.is_empty() => print(&format!("{notes}\n{}", rates.table()))?,
        Format::Table => print(&format!("{notes}\n{}\n{reasons}", rates.table()))?,
        Format::Json => {
            say(&notes);
            print(&rates.json())?;
        }
        Format::Csv => {
            say(&notes);
            print(&rates.csv())?;
            say(&reasons);
        }
    }
    Ok(rates.verdict().is_none_or(|verdict| verdict == Verdict::Pass))
}
