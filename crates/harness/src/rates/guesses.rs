//! The guesses that a pass must not rest on, each with what to declare in its place.

use std::collections::HashSet;

use leafwise_read::LeftOut;

use super::column::{Column, Refusal, Result};
use super::ladder::{Aside, Ladder};
use super::options::RatesOptions;

/// Refuses tables that pass only as long as something is left out, which nothing has proved harmless.
/// A column does not count unless an order would apply to it, which `is_gated` says.
pub fn refuse(
    all: &[Ladder],
    left_out: &LeftOut,
    options: &RatesOptions,
    is_gated: impl Fn(&Ladder, &Column) -> bool,
) -> Result<()> {
    if let Some(line) = left_out.possible_row {
        let cause =
            "this line has the numbers of a row, but is not written as one; mend it, or make it a comment with #";
        return Err(Refusal(Some(line), cause.to_owned()));
    } else if let Some(line) = left_out.possible_quantity.filter(|_| options.columns.is_empty()) {
        let cause = "this line has a number that could be an error, but belongs to no column; name the quantities with --columns";
        return Err(Refusal(Some(line), cause.to_owned()));
    }
    let judged: HashSet<&String> =
        all.iter().flat_map(|ladder| &ladder.quantities).map(|column| &column.name).collect();
    for ladder in all {
        if let Some((sizes, rival)) = ladder.sizes.as_ref().zip(ladder.grid.rival.as_ref()) {
            let name = &sizes.name;
            let doubt = format!("`{name}` is taken for the spacing, but beside `{rival}` it could hold errors");
            return Err(Refusal(ladder.header, format!("{doubt}; give --h '{name}', or --cells '{rival}'")));
        }
        // What is empty here and a quantity in another ladder has failed here.
        let others: Vec<&str> = ladder.quantities.iter().map(|column| &*column.name).collect();
        let is_judged_elsewhere = |name: &String| judged.contains(name) && !others.contains(&&**name);
        let is_guess = |aside: &&Aside| !aside.is_proved || is_judged_elsewhere(&aside.column.name);
        if let Some(aside) = ladder.aside.iter().filter(is_guess).find(|aside| is_gated(ladder, &aside.column)) {
            let (name, reason) = (&aside.column.name, aside.reason);
            let doubt = format!("`{name}` is set aside as {reason}, but could hold errors, so the gate cannot pass");
            let advice =
                format!("name the quantities, as in --columns '{}', with `{name}` if it is one", others.join(","));
            return Err(Refusal(ladder.header, format!("{doubt}; {advice}")));
        }
    }
    Ok(())
}
