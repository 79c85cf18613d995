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
use super::quantity::Quantity;
use super::sequence::Sequence;
use crate::judge::{Gate, Judged, Rule, Verdict, checked_nothing, thin_evidence};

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
    /// Whether a gate found every one of its quantities zero.
    #[serde(skip)]
    pub(super) is_empty: bool,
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

        let (mut quantities, mut gated) = (Vec::new(), Vec::new());
        for (ladder, column) in
            all.iter().flat_map(|ladder| ladder.quantities.iter().map(move |column| (ladder, column)))
        {
            let name = printable(&full_name(ladder, column));
            let sequence = Sequence::new(&name, column, ladder, options);
            let gate = rule(ladder, column, &name, options)?.map(|rule| Gate::new(vec![rule]));
            let judged = gate.map(|gate| Judged::new(sequence.quantity.clone(), &gate));
            quantities.push(Quantity::new(&sequence, judged.as_ref(), ladder, options.method));
            gated.extend(judged);
        }
        let (notes, cautions) = (notes(&all, &quantities), cautions(&all, &quantities, &gated));
        let is_empty = !gated.is_empty() && checked_nothing(gated.iter().map(Judged::main));
        let worst = quantities.iter().filter_map(|quantity| quantity.verdict).max();
        let verdict = if is_empty { Some(Verdict::Fail) } else { worst };
        if verdict == Some(Verdict::Pass) {
            let is_gated = |ladder: &_, column: &_| !matches!(rule(ladder, column, "", options), Ok(None));
            guesses::refuse(&all, &sheet.left_out, options, is_gated)
                .map_err(|Refusal(line, cause)| sheet.error(line, cause))?;
        }
        Ok(Rates { version: 1, verdict, quantities, notes, cautions, errors: options.holds_errors(), is_empty })
    }

    /// The worst verdict; `None` if there is no gate and every value is finite.
    pub fn verdict(&self) -> Option<Verdict> {
        self.verdict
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

/// The rule for the quantity of this `name`, if it is gated.
fn rule(ladder: &Ladder, column: &Column, name: &str, options: &RatesOptions) -> Result<Option<Rule>> {
    let own = aliases(ladder, column).iter().find_map(|alias| options.orders.iter().find(|(name, _)| name == alias));
    let Some(order) = own.map(|(_, order)| *order).or(options.order) else { return Ok(None) };
    let is_named = own.is_some_and(|(name, _)| *name != ladder.title) || !options.columns.is_empty();
    Ok(Some(Rule { fields: is_named.then(|| vec![name.to_owned()]), ..Rule::new(options.expected(order)?) }))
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
    let ungated: Vec<_> =
        quantities.iter().filter(|quantity| quantity.expected.is_none()).map(|q| &q.quantity).collect();
    let has_gap = !ungated.is_empty() && ungated.len() < quantities.len();
    distinct(titled.chain(has_gap.then(|| format!("not gated, for want of an --order: {}", list(ungated)))))
}

fn cautions(all: &[Ladder], quantities: &[Quantity], gated: &[Judged]) -> Vec<String> {
    let of_data = all.iter().filter_map(Ladder::caution).chain(quantities.iter().filter_map(Quantity::caution));
    distinct(of_data.chain(thin_evidence(gated)))
}
