//! The whole analysis of a file.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use leafwise_read::{Block, Sheet, SheetOptions};
use leafwise_util::format::{list, printable, suggestion};
use leafwise_util::{Error, Result};
use serde::Serialize;

use super::column::{Column, Refusal};
use super::guesses;
use super::ladder::{Ladder, ladders};
use super::names;
use super::options::RatesOptions;
use super::quantity::{Demand, Quantity};
use crate::judge::{Finding, Verdict, one_rate};

/// The analysis of a table.
#[derive(Debug, Serialize)]
pub struct Rates {
    version: u32,
    verdict: Option<Verdict>,
    pub(super) quantities: Vec<Quantity>,
    /// How the table was read.
    pub(super) notes: Vec<String>,
    pub(super) cautions: Vec<String>,
    #[serde(skip)]
    pub(super) errors: bool,
}

impl Rates {
    /// Reads and analyses the table in `path`, or on standard input for `-`.
    ///
    /// # Errors
    /// If the table cannot be read without a guess, or the gate could not fail.
    pub fn read(path: &Path, options: &RatesOptions) -> Result<Rates> {
        options.check()?;
        let (given, transpose) = (options.names.as_deref(), options.transpose);
        let sheet = Sheet::read(path, SheetOptions { names: given, transpose, is_grid: names::is_grid })?;
        let mut all = Vec::new();
        for (block, title) in sheet.blocks.iter().zip(titles(&sheet.blocks)) {
            all.extend(ladders(block, &title, options).map_err(|Refusal(line, cause)| sheet.error(line, cause))?);
        }
        all.last_mut().expect("a sheet has a table").set_aside.extend(sheet.left_out.notes.iter().cloned());
        refuse_unknown_names(&all, options)?;

        let mut quantities = Vec::new();
        for (ladder, column) in
            all.iter().flat_map(|ladder| ladder.quantities.iter().map(move |column| (ladder, column)))
        {
            let name = printable(&full_name(ladder, column));
            quantities.push(Quantity::new(name, column, ladder, demand(ladder, column, options)?, options));
        }
        let (notes, cautions) = (notes(&all, &quantities), cautions(&all, &quantities));
        let mut rates =
            Rates { version: 1, verdict: None, quantities, notes, cautions, errors: options.holds_errors() };
        let worst = rates.quantities.iter().filter_map(|quantity| quantity.verdict).max();
        rates.verdict = if rates.checked_nothing() { Some(Verdict::Fail) } else { worst };
        if rates.verdict == Some(Verdict::Pass) {
            let is_gated =
                |ladder: &_, column: &_| !matches!(demand(ladder, column, options), Ok(Demand { band: None, .. }));
            guesses::refuse(&all, &sheet.left_out, options, is_gated)
                .map_err(|Refusal(line, cause)| sheet.error(line, cause))?;
        }
        Ok(rates)
    }

    /// The worst verdict; `None` if there is no gate and every value is finite.
    pub fn verdict(&self) -> Option<Verdict> {
        self.verdict
    }

    /// Whether a gate found every one of its quantities zero.
    pub(super) fn checked_nothing(&self) -> bool {
        let gated = || self.quantities.iter().filter(|quantity| quantity.band.is_some());
        gated().count() > 0 && gated().all(Quantity::is_empty)
    }
}

/// What tells each block from the others. A single one needs nothing.
fn titles(blocks: &[Block]) -> Vec<String> {
    let counts = tally(blocks.iter().map(|block| &block.title));
    let is_unique = |title: &String| !title.is_empty() && counts[title] == 1;
    let title = |(index, block): (usize, &Block)| match &block.title {
        _ if blocks.len() == 1 => String::new(),
        title if is_unique(title) => title.clone(),
        _ => format!("table {}", index + 1),
    };
    blocks.iter().enumerate().map(title).collect()
}

/// How often each text occurs.
fn tally<'a>(texts: impl Iterator<Item = &'a String>) -> HashMap<&'a String, usize> {
    let mut counts = HashMap::new();
    texts.for_each(|text| *counts.entry(text).or_default() += 1);
    counts
}

fn full_name(ladder: &Ladder, column: &Column) -> String {
    if ladder.title.is_empty() { column.name.clone() } else { format!("{}: {}", ladder.title, column.name) }
}

/// The names that `--order` may call a quantity by, the most particular first.
fn aliases(ladder: &Ladder, column: &Column) -> [String; 4] {
    [full_name(ladder, column), column.name.clone(), column.heading.over.clone(), ladder.title.clone()]
}

fn demand(ladder: &Ladder, column: &Column, options: &RatesOptions) -> Result<Demand> {
    let own = aliases(ladder, column).iter().find_map(|alias| options.orders.iter().find(|(name, _)| name == alias));
    let band = own.map(|(_, order)| *order).or(options.order).map(|order| options.band(order)).transpose()?;
    let is_named = own.is_some_and(|(name, _)| *name != ladder.title);
    Ok(Demand { band, named: is_named || !options.columns.is_empty() })
}

/// An order for a name that is not there would gate nothing.
fn refuse_unknown_names(all: &[Ladder], options: &RatesOptions) -> Result<()> {
    let columns =
        all.iter().flat_map(|ladder| ladder.quantities.iter().flat_map(move |column| aliases(ladder, column)));
    let known = distinct(columns.filter(|name| !name.is_empty()));
    options.orders.iter().find(|(name, _)| !known.contains(name)).map_or(Ok(()), |(name, _)| {
        let advice = suggestion(name, known.iter().map(String::as_str));
        Err(Error::usage(printable(&format!("--order names `{name}`, which is not a quantity{advice}"))))
    })
}

fn distinct(lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashSet::new();
    lines.map(|line| printable(&line)).filter(|line| seen.insert(line.clone())).collect()
}

fn notes(all: &[Ladder], quantities: &[Quantity]) -> Vec<String> {
    let each: Vec<Vec<String>> = all.iter().map(Ladder::notes).collect();
    let counts = tally(each.iter().flatten());
    let is_common = |note: &String| counts[note] >= all.len();
    let titled = all.iter().zip(&each).flat_map(|(ladder, notes)| {
        notes.iter().map(|note| if is_common(note) { note.clone() } else { format!("{}: {note}", ladder.title) })
    });
    let ungated: Vec<_> = quantities.iter().filter(|quantity| quantity.band.is_none()).map(|q| &q.quantity).collect();
    let has_gap = !ungated.is_empty() && ungated.len() < quantities.len();
    distinct(titled.chain(has_gap.then(|| format!("not gated, for want of an --order: {}", list(ungated)))))
}

fn cautions(all: &[Ladder], quantities: &[Quantity]) -> Vec<String> {
    let is_thin = |q: &&Quantity| q.finding == Some(Finding::Converges) && q.series.last_rates().len() == 1;
    let thin: Vec<&str> = quantities.iter().filter(is_thin).map(|quantity| &*quantity.quantity).collect();
    let of_data = all.iter().filter_map(Ladder::caution).chain(quantities.iter().filter_map(Quantity::caution));
    distinct(of_data.chain((!thin.is_empty()).then(|| one_rate(&thin))))
}
