//! Fields on a grid or a mesh.

use std::collections::BTreeSet;
use std::path::PathBuf;

use leafwise_util::Result;

/// A geometry with fields on it.
#[derive(Clone, Debug, PartialEq)]
pub struct Dataset {
    /// Where the points and the cells are.
    pub geometry: Geometry,
    /// The numeric arrays. No two have both name and location in common.
    pub arrays: Vec<DataArray>,
    /// The time, if the file gives one.
    pub time: Option<f64>,
    /// What else the file holds, each as "name (why it is no field)".
    pub left_out: BTreeSet<String>,
}

/// Points, and the cells between them.
#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// The nodes of a tensor product along x, y and z, in the file's order, which may descend.
    /// In arrays x runs fastest. An unused axis has one node.
    Rectilinear([Vec<f64>; 3]),
    /// Any other mesh. Every index is in range, and a cell of a fixed type has that type's number of points.
    Cells {
        /// The points. One that pieces share is listed once for each.
        points: Vec<[f64; 3]>,
        /// VTK's type of each cell.
        kinds: Vec<u8>,
        /// Where each cell starts in `connectivity`, from 0, and where the last one ends.
        offsets: Vec<usize>,
        /// The cells' points.
        connectivity: Vec<usize>,
    },
}

/// A field.
#[derive(Clone, Debug, PartialEq)]
pub struct DataArray {
    /// Its name.
    pub name: String,
    /// What it has a value for.
    pub location: Location,
    /// The numbers in each value, at least 1.
    pub components: usize,
    /// `components` numbers for each point or cell; components run fastest.
    pub values: Vec<f64>,
    /// Whether the file stores it as floating-point numbers.
    pub floating: bool,
}

/// Where a field's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// One at each point.
    Points,
    /// One for each cell.
    Cells,
}

/// One time of a series, not yet read.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The time that the series gives it.
    pub time: f64,
    /// The file of the series.
    pub(crate) series: PathBuf,
    /// The files that make up this time.
    pub parts: Vec<PathBuf>,
    /// The reader of the series' format.
    pub(crate) reader: fn(&Frame) -> Result<Dataset>,
}

impl Frame {
    /// Reads the frame's parts and joins them.
    pub fn read(&self) -> Result<Dataset> {
        Ok(Dataset { time: Some(self.time), ..(self.reader)(self)? })
    }
}

impl Geometry {
    /// How many points or cells there are.
    pub fn count(&self, location: Location) -> usize {
        match self {
            Geometry::Rectilinear(axes) => grid_count(axes.each_ref().map(Vec::len), location),
            Geometry::Cells { points, .. } if location == Location::Points => points.len(),
            Geometry::Cells { kinds, .. } => kinds.len(),
        }
    }
}

/// The points or cells along each axis of a grid with so many `nodes`. An unused axis is one cell thick.
pub(crate) fn grid_shape(nodes: [usize; 3], location: Location) -> [usize; 3] {
    nodes.map(|count| if location == Location::Cells && count > 1 { count - 1 } else { count })
}

/// The points or cells of a grid with so many `nodes`.
pub(crate) fn grid_count(nodes: [usize; 3], location: Location) -> usize {
    crate::budget::product(grid_shape(nodes, location))
}
