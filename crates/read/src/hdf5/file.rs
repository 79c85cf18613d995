//! The datasets of an HDF5 file.

use std::collections::{HashSet, VecDeque};
use std::path::Path;

use leafwise_util::{Error, format};
use rust_hdf5::{H5Dataset, H5File, Hdf5Error, LinkClass};

use super::netcdf::{self, Dimensions};
use super::unwritten;
use super::values::{self, Number};
use crate::arrays::{ArrayInfo, Arrays, Decoder};
use crate::budget::Budget;
use crate::contents::Contents;
use crate::guard::guarded;
use crate::wording::quote;

#[derive(Debug)]
struct Hdf5 {
    /// The path in the file of each array that is listed.
    datasets: Vec<String>,
    is_netcdf: bool,
}

/// Lists the file's datasets.
pub fn read(path: &Path) -> leafwise_util::Result<Contents> {
    let arrays = guarded(|| list(path)).map_err(|cause| Error::file(path, format::printable(&cause)))?;
    arrays.unless_empty().map(Contents::Arrays)
}

fn list(path: &Path) -> Result<Arrays, String> {
    let file = open(path)?;
    let (mut opened, mut others) = (Vec::new(), external_links(&file).map_err(damaged)?);
    for name in file.dataset_names().map_err(damaged)? {
        match file.dataset(&name) {
            Ok(dataset) => opened.push((name, dataset)),
            Err(cause) => return Err(damaged(format!("{}: {cause}", quote(&name)))),
        }
    }
    let dimensions = Dimensions::of(&file, &opened);
    let (mut list, mut datasets) = (Vec::new(), Vec::new());
    for (name, dataset) in opened.into_iter().filter(|(_, dataset)| !netcdf::is_bare_dimension(dataset)) {
        match describe(&name, &dataset, dimensions.as_ref()) {
            Ok(info) => {
                list.push(info);
                datasets.push(name);
            }
            Err(reason) => others.push((shown_name(&name), reason)),
        }
    }
    let decoder = Box::new(Hdf5 { datasets, is_netcdf: dimensions.is_some() });
    Ok(Arrays { path: path.to_owned(), list, others, decoder })
}

/// The links that lead to other files, each with why it is not read. A link to a damaged object is an error.
fn external_links(file: &H5File) -> rust_hdf5::Result<Vec<(String, String)>> {
    /// Groups may hold one another in a circle.
    const MOST_GROUPS: usize = 10_000;
    let (mut links, mut groups) = (Vec::new(), VecDeque::from([file.root_group()]));
    for _ in 0..MOST_GROUPS {
        let Some(group) = groups.pop_front() else { break };
        let inner: HashSet<String> = group.group_names()?.into_iter().collect();
        let known: HashSet<String> = group.dataset_names()?.into_iter().chain(group.named_datatype_names()?).collect();
        for name in group.link_names()? {
            match group.link_class(&name)? {
                LinkClass::Hard if inner.contains(&name) => groups.push_back(group.group(&name)?),
                LinkClass::Hard if !known.contains(&name) => return Err(Hdf5Error::NotFound(name)),
                LinkClass::Hard | LinkClass::Soft { .. } => {}
                _ => links.push((shown_name(&format!("{}/{name}", group.name())), "a link to another file".to_owned())),
            }
        }
    }
    Ok(links)
}

/// Opens the file without a lock, which many clusters' file systems refuse.
fn open(path: &Path) -> Result<H5File, String> {
    H5File::options().no_locking().open(path).map_err(damaged)
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the HDF5 file is damaged or cut short: {cause}")
}

/// A dataset's entry in the list, or why it has none. A NetCDF file has `dimensions`.
fn describe(name: &str, dataset: &H5Dataset, dimensions: Option<&Dimensions>) -> Result<ArrayInfo, String> {
    let floating = Number::of(dataset)? == Number::Float || dimensions.is_some() && netcdf::is_packed(dataset);
    let dimensions = dimensions.and_then(|dimensions| dimensions.names(dataset)).unwrap_or_default();
    Ok(ArrayInfo { name: shown_name(name), shape: values::shape(dataset)?, dimensions, floating })
}

fn shown_name(name: &str) -> String {
    format::printable(&netcdf::variable_name(name))
}

impl Decoder for Hdf5 {
    fn decode(&self, path: &Path, index: usize, budget: &mut Budget) -> Result<Vec<f64>, String> {
        let file = open(path)?;
        let dataset = file.dataset(&self.datasets[index]).map_err(values::unreadable)?;
        let mut values = values::read(&dataset, budget)?;
        unwritten::refuse(&dataset, &values, path)?;
        if self.is_netcdf {
            netcdf::unpack(&dataset, &mut values)?;
        }
        Ok(values)
    }
}
