//! Reading an output by what it holds.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use leafwise_read::{Contents, Table, TableOptions};
use leafwise_util::{Error, Result};
use ndarray::ArrayD;

use super::bare::Gridder;
use super::layout::{Layout, Offer, unread};
use super::piece::{Sink, Source};
use super::{arrays, columns, vtk};
use crate::model::TIMES;

/// Gives each field of an output to `sink`, and returns the names of what was left alone.
pub fn read(source: &Source<'_>, layout: &Layout, sink: Sink<'_>) -> Result<Vec<String>> {
    let file = |name: &str| coordinates_in(&(source.beside)(name), name, source);
    let (options, gridded) = (
        options(layout),
        !layout.coordinates.is_empty() && layout.coordinates.iter().all(|name| layout.grid.extents.contains_key(name)),
    );
    let mut contents = match leafwise_read::read(source.path, &options) {
        Err(error) if gridded && options.names.is_none() => {
            // A file that fails either way, and has one line above its numbers, is more likely to have a header.
            let has_head = headerless(source.path, options.skip).is_some_and(|(above, _)| above == options.skip + 1);
            match unnamed(source.path, &options) {
                Some(Ok(table)) => Contents::Table(table),
                Some(Err(own)) if !has_head => return Err(own),
                _ => return Err(error),
            }
        }
        contents => contents?,
    };
    // Where every column is wanted, only those of text are set aside.
    if let (Contents::Table(table), None) = (&mut contents, &options.wanted) {
        table.others.iter_mut().for_each(|name| name.push_str(" (text)"));
    }
    match contents {
        Contents::Table(table) if gridded && layout.coordinates.iter().all(|name| table.find(name).is_none()) => {
            bare_columns(table, &Gridder { source, layout, lookup: &file }, sink)
        }
        Contents::Table(table) => columns::read(table, source, layout, sink),
        Contents::Arrays(arrays) => arrays::read(&arrays, source, layout, &file, sink),
        Contents::Dataset(dataset) => vtk::read(dataset, source, layout, sink),
        Contents::Series(frames) => vtk::read_series(&frames, source, layout, sink),
    }
}

fn options(layout: &Layout) -> TableOptions {
    let places = || layout.coordinates.iter().chain(layout.text.select.keys()).cloned();
    TableOptions {
        keys: places().chain(layout.spellings.iter().cloned()).collect(),
        names: layout.text.columns.clone(),
        skip: layout.text.skip.map_or(0, |skip| skip.0),
        wanted: layout.sources().map(|sources| places().chain(sources).chain(TIMES.map(str::to_owned)).collect()),
        set_text_aside: true,
        stop: layout.text.stop.clone(),
        ..TableOptions::default()
    }
}

/// For text whose rows have no header: the lines above the first row, and how many numbers that has.
pub fn headerless(path: &Path, skip: usize) -> Option<(usize, usize)> {
    const LINES: usize = 200;
    let is_number = |cell: &str| cell.replace(['d', 'D'], "e").parse::<f64>().is_ok();
    let width = |line: &str| {
        let cells: Vec<&str> = line.split([',', ';', ' ', '\t', '\r']).filter(|cell| !cell.is_empty()).collect();
        (!cells.is_empty() && cells.iter().all(|cell| is_number(cell))).then_some(cells.len())
    };
    let lines = BufReader::new(std::fs::File::open(path).ok()?.take(1 << 22)).lines().map_while(|line| line.ok());
    lines.enumerate().skip(skip).take(LINES).find_map(|(above, line)| Some((above, width(&line)?)))
}

/// Text without a header, with its columns named by their numbers; `None` if it is not that.
fn unnamed(path: &Path, options: &TableOptions) -> Option<Result<Table>> {
    let (_, width) = headerless(path, options.skip)?;
    let names = Some((0..width).map(|column| format!("#{column}")).collect());
    Some(Table::read(
        path,
        &TableOptions { names, skip: options.skip, stop: options.stop.clone(), ..TableOptions::default() },
    ))
}

/// Text that holds values alone: a column for each field, or without names one matrix.
fn bare_columns(mut table: Table, gridder: &Gridder<'_>, sink: Sink<'_>) -> Result<Vec<String>> {
    let (Gridder { source, layout, .. }, rows) = (gridder, table.columns.first().map_or(0, Vec::len));
    let (dimensions, width) = (layout.coordinates.len(), table.columns.len());
    let is_unnamed = table.names.first().is_some_and(|name| name == "#0");
    if is_unnamed && width > 1 && dimensions != 2 && rows > 1 {
        return Err(source.error(format!("name its {width} columns with `columns` in [external.table]")));
    }
    let shape = if is_unnamed && width > 1 && dimensions == 2 {
        vec![rows, width]
    } else {
        let count = if is_unnamed { rows * width } else { rows };
        vec![(count as f64).powf(1.0 / dimensions as f64).round() as usize; dimensions]
    };
    if is_unnamed {
        let values = (0..rows * width).map(|index| table.columns[index % width][index / width]).collect();
        (table.names, table.columns) = (vec![String::new()], vec![values]);
    }
    let offers: Vec<Offer> = table.names.iter().map(|name| Offer::new(name, 1, true)).collect();
    let chosen = layout.choose(&offers, "a column").map_err(|cause| source.error(cause))?;
    let field = |choice: &super::layout::Choice| {
        let array = ArrayD::from_shape_vec(shape.clone(), table.columns[choice.offer].clone());
        let uneven = |_| {
            source.error(format!("{rows} rows do not make a grid with as many values along each of {dimensions} axes"))
        };
        Ok((choice.name.clone(), array.map_err(uneven)?))
    };
    gridder.emit(chosen.iter().map(field).collect::<Result<_>>()?, sink)?;
    Ok([unread(&offers, &chosen), table.others].concat())
}

/// The coordinates in the file `path`, which the suite calls `name`: its only array, or its only column.
fn coordinates_in(path: &Path, name: &str, source: &Source<'_>) -> Result<Vec<f64>> {
    if !path.is_file() {
        return Err(source.error(format!(
            "there is neither an array nor a file `{name}` of coordinates; give each axis in [external.grid]"
        )));
    }
    let contents = leafwise_read::read(path, &TableOptions::default())
        .or_else(|error| unnamed(path, &TableOptions::default()).ok_or(error)?.map(Contents::Table));
    match contents? {
        Contents::Arrays(arrays) if arrays.list().len() == 1 => {
            Ok(arrays.get(&arrays.list()[0].name)?.into_raw_vec_and_offset().0)
        }
        Contents::Table(table) if table.columns.len() == 1 || table.columns.iter().all(|column| column.len() == 1) => {
            Ok(table.columns.concat())
        }
        _ => Err(Error::file(path, "a file of coordinates must hold one array, one column or one row")),
    }
}
