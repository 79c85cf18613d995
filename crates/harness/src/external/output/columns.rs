//! Fields from columns with a row for each point: choosing rows, and telling times and staggered fields apart.

use leafwise_read::Table;
use leafwise_util::format::{list, short};
use leafwise_util::{Error, Result};

use super::axis::restore_times;
use super::layout::{Layout, Offer, unread};
use super::piece::{Piece, Sink, Source, When};
use super::rows::{Arrangement, distinct};
use crate::external::tables::Pick;
use crate::measure::ends;
use crate::model::{Role, Scatter, is_time, same_slice};

/// With fewer fixed probes than this, the error at one time is too erratic to have a rate, and all times count together.
const ENOUGH_PROBES: usize = 8;

/// Named columns of one length.
#[derive(Clone)]
pub struct Columns {
    pub coordinates: Scatter,
    pub fields: Scatter,
    /// Each row's number in the file, once some have been left out.
    pub rows: Option<Vec<u32>>,
}

/// Makes the error for a cause at a row of the file.
pub type Blame<'a> = &'a dyn Fn(usize, String) -> Error;

/// Gives the fields of `table` to `sink`, and returns the names of the columns that were not read.
pub fn read(mut table: Table, source: &Source<'_>, layout: &Layout, sink: Sink<'_>) -> Result<Vec<String>> {
    let all_names = || list(table.names.iter().chain(&table.others));
    let mut used = Vec::new();
    for name in
        layout.coordinates.iter().chain(layout.text.select.keys().filter(|name| !layout.coordinates.contains(name)))
    {
        let column = table.find(name).filter(|column| used.iter().all(|(_, other)| other != column));
        let column =
            column.ok_or_else(|| table.error(None, format!("there is no column `{name}` among {}", all_names())))?;
        used.push((name.clone(), column));
    }
    let is_used = |column: usize| used.iter().any(|&(_, other)| other == column);
    let time = (0..table.names.len()).find(|&column| !is_used(column) && seems_time(&table, column, &used));
    let is_field = |column: &usize| layout.sources().iter().flatten().any(|name| table.find(name) == Some(*column));
    let time = time.filter(|time| !used.iter().any(|(name, _)| is_time(name)) && !is_field(time));

    let offered: Vec<usize> = (0..table.names.len()).filter(|&column| !is_used(column)).collect();
    let offers: Vec<Offer> =
        offered.iter().map(|&column| offer(&table, column, Some(column) == time, layout)).collect();
    let hint = if table.others.is_empty() { String::new() } else { format!("; it also has {}", list(&table.others)) };
    let chosen = layout.choose(&offers, "a column").map_err(|cause| table.error(None, cause + &hint))?;
    used.extend(time.map(|column| (table.names[column].clone(), column)));

    let places = used.len();
    used.extend(chosen.iter().map(|choice| (choice.name.clone(), offered[choice.offer])));
    let mut coordinates = take(&mut table.columns, &used);
    let columns = Columns { fields: coordinates.split_off(places), coordinates, rows: None };
    if u32::try_from(columns.len()).is_err() {
        return Err(source.error("there are more rows than the limit of 2³²"));
    }
    columns.emit(layout, &|row, cause| table.error(Some(row), cause), sink)?;
    Ok([unread(&offers, &chosen), table.others.clone()].concat())
}

/// Moves the `wanted` columns out, each under its new name. One that is wanted twice is copied.
fn take(columns: &mut [Vec<f64>], wanted: &[(String, usize)]) -> Scatter {
    let one = |(index, (name, column)): (usize, &(String, usize))| {
        let is_wanted_again = wanted[index + 1..].iter().any(|(_, later)| later == column);
        (name.clone(), if is_wanted_again { columns[*column].clone() } else { std::mem::take(&mut columns[*column]) })
    };
    wanted.iter().enumerate().map(one).collect()
}

/// Whether a `column` that the suite does not list is time, and no temperature: by its name, and because it is constant
/// or the first row's `place` comes again.
fn seems_time(table: &Table, column: usize, place: &[(String, usize)]) -> bool {
    let (name, values) = (&table.names[column], &table.columns[column]);
    let is_first_place = |row: usize| place.iter().all(|&(_, axis)| table.columns[axis][row] == table.columns[axis][0]);
    is_time(name)
        && name != "T"
        && (values.iter().all(|&time| time == values[0]) || (1..values.len()).any(is_first_place))
}

fn offer(table: &Table, column: usize, is_the_time: bool, layout: &Layout) -> Offer {
    let asked_for = layout.sources().into_iter().flatten().chain(layout.spellings.iter().cloned());
    // A time that never changes is an ungated field where the gate names its own, as goldens of version 1 have it.
    let is_idle =
        || !layout.spellings.is_empty() && table.columns[column].iter().all(|&time| time == table.columns[column][0]);
    let by_default = !is_the_time || layout.sources().is_none() && is_idle();
    Offer {
        aliases: asked_for.filter(|name| table.find(name) == Some(column)).collect(),
        ..Offer::new(&table.names[column], 1, by_default)
    }
}

impl Columns {
    fn len(&self) -> usize {
        self.fields[0].1.len()
    }

    fn row(&self, index: usize) -> usize {
        self.rows.as_ref().map_or(index, |rows| rows[index.min(rows.len() - 1)] as usize)
    }

    /// The rows with these indices.
    fn part(&self, indices: &[u32]) -> Columns {
        let part = |columns: &Scatter| -> Scatter {
            columns
                .iter()
                .map(|(name, values)| (name.clone(), indices.iter().map(|&index| values[index as usize]).collect()))
                .collect()
        };
        let rows = indices.iter().map(|&index| self.row(index as usize) as u32).collect();
        Columns { coordinates: part(&self.coordinates), fields: part(&self.fields), rows: Some(rows) }
    }

    fn rows_where(&self, keep: impl Fn(usize) -> bool) -> Columns {
        self.part(&(0..self.len()).filter(|&index| keep(index)).map(|index| index as u32).collect::<Vec<_>>())
    }

    fn refuse_gaps(&self, columns: &Scatter, blame: Blame<'_>) -> Result<()> {
        let gap =
            columns.iter().find_map(|(name, values)| Some((values.iter().position(|value| !value.is_finite())?, name)));
        gap.map_or(Ok(()), |(index, name)| Err(blame(self.row(index), format!("`{name}` is NaN, infinite or empty"))))
    }

    /// Gives every field at every time to `sink`.
    pub fn emit(mut self, layout: &Layout, blame: Blame<'_>, sink: Sink<'_>) -> Result<()> {
        self.refuse_gaps(&self.coordinates, blame)?;
        if self.coordinates.len() > 1 {
            self.coordinates.iter_mut().filter(|(name, _)| is_time(name)).for_each(|(_, times)| {
                let steps = distinct(times);
                restore_times(times, &steps);
            });
        }
        let mut when = When::default();
        for (name, pick) in &layout.text.select {
            let Some(column) = self.coordinates.iter().position(|(known, _)| known == name) else { continue };
            let (_, values) = self.coordinates.remove(column);
            let value =
                picked(*pick, &values).map_err(|cause| blame(self.row(0), format!("no row has {name} {cause}")))?;
            self = self.rows_where(|index| same_slice(values[index], value));
            when.constants.push((name.clone(), value));
        }
        let Some(column) = self.coordinates.iter().position(|(name, _)| is_time(name)) else {
            return self.emit_fields(&when, Role::Field, layout, blame, sink);
        };
        let (listed, times) =
            (layout.coordinates.iter().any(|name| is_time(name)), distinct(&self.coordinates[column].1).len());
        let too_few_probes = layout.fixed && self.len() < ENOUGH_PROBES * times && self.coordinates.len() <= 3;
        // Without space, or with a time of its own for each row, time is an axis like any other.
        if listed && (self.coordinates.len() == 1 || too_few_probes) || times > 1 && too_few_probes {
            return self.emit_fields(&when, Role::Field, layout, blame, sink);
        }
        if listed && layout.unsliced_too {
            // This fails if the times and places make up no grid, and then no old golden can hold them.
            let _ = self.clone().emit_fields(&when, Role::Unsliced, layout, blame, sink);
        }
        let (_, time) = self.coordinates.remove(column);
        if times == 1 || self.coordinates.is_empty() {
            return self.emit_fields(&when.at(time[0], false), Role::Field, layout, blame, sink);
        }
        let mut order: Vec<u32> = (0..self.len() as u32).collect();
        // The times keep the direction in which they were written, which says where the run ends.
        let direction = if time[time.len() - 1] < time[0] { -1.0 } else { 1.0 };
        order.sort_by(|&a, &b| (direction * time[a as usize]).total_cmp(&(direction * time[b as usize])));
        for slice in order.chunk_by(|&a, &b| same_slice(time[a as usize], time[b as usize])) {
            self.part(slice).emit_fields(&when.at(time[slice[0] as usize], true), Role::Field, layout, blame, sink)?;
        }
        Ok(())
    }

    /// Whether the fields take turns: every row has a value, and none has all.
    fn is_staggered(&self) -> bool {
        let given = |index: usize| self.fields.iter().filter(|(_, values)| !values[index].is_nan()).count();
        (0..self.len()).all(|index| (1..self.fields.len()).contains(&given(index)))
            && self.fields.iter().all(|(_, values)| values.iter().any(|value| !value.is_nan()))
    }

    fn emit_fields(mut self, when: &When, role: Role, layout: &Layout, blame: Blame<'_>, sink: Sink<'_>) -> Result<()> {
        if !self.coordinates.is_empty() && self.is_staggered() {
            for (name, values) in &self.fields {
                let mut own = self.rows_where(|index| !values[index].is_nan());
                // Fields that share a row share all their rows, or else one of them has failed somewhere.
                own.fields.retain(|(_, values)| values.iter().any(|value| !value.is_nan()));
                own.refuse_gaps(&own.fields, blame)?;
                own.fields.retain(|(other, _)| other == name);
                own.emit_fields(when, role, layout, blame, sink)?;
            }
            return Ok(());
        }
        self.refuse_gaps(&self.fields, blame)?;
        let arrangement = Arrangement::new(std::mem::take(&mut self.coordinates), self.len(), layout);
        let arrangement = arrangement.map_err(|(index, cause)| blame(self.row(index), cause))?;
        for (name, values) in self.fields {
            let mut piece = Piece::new(&name, when, &arrangement.place, arrangement.arrange(values))?;
            piece.role = role;
            sink(piece)?;
        }
        Ok(())
    }
}

/// The one of `values` that `pick` means; or what there is instead, in words that follow the column's name.
pub fn picked(pick: Pick, values: &[f64]) -> std::result::Result<f64, String> {
    // A value in a suite need only agree with the file's to six digits.
    const NEAR: f64 = 1e-6;
    let wanted = match pick {
        Pick::First => values[0],
        Pick::Last => values[values.len() - 1],
        Pick::Value(value) => value,
    };
    let nearest =
        values.iter().copied().min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs())).unwrap_or(f64::NAN);
    let [low, high] = ends(values);
    if (nearest - wanted).abs() <= NEAR * low.abs().max(high.abs()) {
        return Ok(nearest);
    }
    Err(format!("= {}; the nearest is {}", short(wanted), short(nearest)))
}
