//! The pieces of a file that holds its own data: `.vti`, `.vtr`, `.vts`, `.vtu` or `.vtp`.

use std::collections::BTreeSet;

use leafwise_util::format;

use super::array::{self, Storage};
use super::tree::Element;
use crate::budget::{Budget, product};
use crate::dataset::{DataArray, Dataset, Geometry, Location};
use crate::vtk::cells::{self, CellList, PolyLists};
use crate::vtk::grid::{self, Extent, Image};
use crate::vtk::piece;

/// The types of file that this module reads.
pub const TYPES: [&str; 5] = ["ImageData", "RectilinearGrid", "StructuredGrid", "UnstructuredGrid", "PolyData"];

/// Reads the elements below one that has a tag of [`TYPES`].
pub struct Serial<'a> {
    /// That element.
    pub dataset: &'a Element<'a>,
    /// How the file stores its arrays.
    pub storage: Storage<'a>,
    /// The memory left.
    pub budget: &'a mut Budget,
}

impl Serial<'_> {
    /// Every piece that has points.
    pub fn pieces(&mut self) -> Result<Vec<Dataset>, String> {
        if self.dataset.attribute("TimeValues").is_some() {
            return Err("several times in one file are not read; write a file for each, and a `.pvd`".to_owned());
        }
        let time = self.time()?;
        let elements: Vec<_> = self.dataset.all("Piece").collect();
        let mut pieces = Vec::new();
        for (element, number) in elements.iter().zip(1..) {
            let placed = |cause| if elements.len() > 1 { format!("piece {number}: {cause}") } else { cause };
            pieces.extend(self.piece(element, time).map_err(placed)?);
        }
        Ok(pieces)
    }

    /// The time among the arrays of the whole dataset.
    pub fn time(&mut self) -> Result<Option<f64>, String> {
        for array in self.dataset.all("FieldData").flat_map(|data| data.all("DataArray")) {
            let is_single = array.count("NumberOfTuples")?.unwrap_or(1) == 1 && components(array)? == 1;
            if array.attribute("Name").is_some_and(piece::is_time) && is_single && array::scalar(array)?.is_some() {
                return Ok(self.storage.values(array, 1, self.budget)?.pop());
            }
        }
        Ok(None)
    }

    fn piece(&mut self, piece: &Element, time: Option<f64>) -> Result<Option<Dataset>, String> {
        let Some(geometry) = self.geometry(piece)? else { return Ok(None) };
        let mut dataset = Dataset { geometry, arrays: Vec::new(), time, left_out: BTreeSet::new() };
        for name in arrays(self.dataset, "FieldData").map(name).filter(|name| !piece::is_time(name)) {
            dataset.left_out.insert(format!("{name} ({})", piece::NO_PLACE));
        }
        for (tag, location) in [("PointData", Location::Points), ("CellData", Location::Cells)] {
            for array in arrays(piece, tag) {
                let Some(scalar) = array::scalar(array)? else {
                    dataset.left_out.insert(format!("{} ({})", name(array), piece::NO_NUMBERS));
                    continue;
                };
                let (name, components, floating) = (name(array), components(array)?, scalar.is_floating());
                let count = product([dataset.geometry.count(location), components]);
                let values = self.storage.values(array, count, self.budget)?;
                dataset.arrays.push(DataArray { name, location, components, values, floating });
            }
        }
        piece::assemble(dataset, self.budget).map(Some)
    }

    /// The geometry of a piece, unless it is empty.
    fn geometry(&mut self, piece: &Element) -> Result<Option<Geometry>, String> {
        let kind = self.dataset.name.as_str();
        if let "UnstructuredGrid" | "PolyData" = kind {
            let count = piece.count("NumberOfPoints")?.ok_or("`Piece` has no attribute `NumberOfPoints`")?;
            if count == 0 {
                return Ok(None);
            }
            let points = self.points(piece, count)?;
            return if kind == "PolyData" { self.polygons(piece, points) } else { self.mesh(piece, points) }.map(Some);
        }
        let extent = Extent::from_bounds(piece.numbers("Extent")?.ok_or("`Piece` has no attribute `Extent`")?);
        let geometry = match kind {
            _ if extent.nodes.contains(&0) => return Ok(None),
            "ImageData" => self.image()?.geometry(extent, self.budget)?,
            "RectilinearGrid" => self.rectilinear(piece, extent)?,
            _ => grid::curvilinear(extent.nodes, self.points(piece, product(extent.nodes))?, self.budget)?,
        };
        Ok(Some(geometry))
    }

    fn image(&self) -> Result<Image, String> {
        let default = Image::default();
        Ok(Image {
            origin: self.dataset.numbers("Origin")?.unwrap_or(default.origin),
            spacing: self.dataset.numbers("Spacing")?.unwrap_or(default.spacing),
            direction: self.dataset.numbers("Direction")?.unwrap_or(default.direction),
        })
    }

    fn rectilinear(&mut self, piece: &Element, extent: Extent) -> Result<Geometry, String> {
        let arrays: Vec<_> = piece.child("Coordinates")?.all("DataArray").collect();
        if arrays.len() != 3 {
            return Err(format!("`Coordinates` has {} arrays instead of 3", arrays.len()));
        }
        let mut axis = |axis: usize| self.storage.values(arrays[axis], extent.nodes[axis], self.budget);
        Ok(Geometry::Rectilinear([axis(0)?, axis(1)?, axis(2)?]))
    }

    fn points(&mut self, piece: &Element, count: usize) -> Result<Vec<[f64; 3]>, String> {
        let array = piece.child("Points")?.child("DataArray")?;
        if components(array)? != 3 {
            return Err("the points do not have 3 components".to_owned());
        }
        let coordinates = self.storage.values(array, product([count, 3]), self.budget);
        cells::points(coordinates.map_err(|cause| format!("`Points`: {cause}"))?, self.budget)
    }

    fn mesh(&mut self, piece: &Element, points: Vec<[f64; 3]>) -> Result<Geometry, String> {
        let count = piece.count("NumberOfCells")?.ok_or("`Piece` has no attribute `NumberOfCells`")?;
        if count == 0 {
            return CellList::default().mesh(points, Vec::new());
        }
        let element = piece.child("Cells")?;
        let list = self.cell_list(element, count)?;
        let kinds = self.storage.indices(named(element, "types")?, count, self.budget)?;
        list.mesh(points, cells::kinds(kinds, self.budget)?)
    }

    fn polygons(&mut self, piece: &Element, points: Vec<[f64; 3]>) -> Result<Geometry, String> {
        let mut lists = PolyLists::default();
        for (list, tag) in lists.iter_mut().zip(["Verts", "Lines", "Polys", "Strips"]) {
            if let Some(count @ 1..) = piece.count(&format!("NumberOf{tag}"))? {
                *list = self.cell_list(piece.child(tag)?, count)?;
            }
        }
        cells::poly_mesh(points, lists, self.budget)
    }

    /// The file gives only where each of the `count` cells ends.
    fn cell_list(&mut self, element: &Element, count: usize) -> Result<CellList, String> {
        let mut offsets = self.storage.indices(named(element, "offsets")?, count, self.budget)?;
        let length = offsets.last().copied().unwrap_or(0);
        self.budget.reserve(&mut offsets, 1)?;
        offsets.insert(0, 0);
        CellList::new(offsets, self.storage.indices(named(element, "connectivity")?, length, self.budget)?)
    }
}

/// The arrays in the children of `parent` that have this `tag`.
fn arrays<'a>(parent: &'a Element<'a>, tag: &'a str) -> impl Iterator<Item = &'a Element<'a>> {
    parent.all(tag).flat_map(|data| &data.children).filter(|child| ["DataArray", "Array"].contains(&&*child.name))
}

fn name(array: &Element) -> String {
    format::printable(array.attribute("Name").unwrap_or(""))
}

fn components(array: &Element) -> Result<usize, String> {
    // Some writers leave the attribute empty, or write 0, for a scalar; VTK reads those as 1.
    let blank = array.attribute("NumberOfComponents").is_some_and(|value| value.trim().is_empty());
    Ok(if blank { 1 } else { array.count("NumberOfComponents")?.unwrap_or(1).max(1) })
}

fn named<'a>(parent: &'a Element<'a>, name: &str) -> Result<&'a Element<'a>, String> {
    let array = parent.all("DataArray").find(|array| array.attribute("Name") == Some(name));
    array.ok_or_else(|| format!("`{}` has no array `{name}`", parent.name))
}
