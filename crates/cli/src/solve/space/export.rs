//! Writing boxes, a few planes at a time.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use leafwise_solver::{COMPONENTS, SpaceData};
use leafwise_util::files::Batch;
use leafwise_util::format::exact;
use leafwise_util::{Error, Result, interrupt};
use rayon::prelude::*;
use serde_json::json;

use super::boxes::blocks;
use crate::args::DataFormat;
use crate::relativity::Cube;
use crate::solve::accuracy::Accuracy;
use crate::solve::files::{About, npy, npy_axis};
use crate::solve::hdf5::{self, Block};
use crate::solve::layout::{Layout, Saved};

/// About how many points are evaluated at once.
pub const AT_ONCE: usize = 1 << 18;
const AXES: [&str; 3] = ["x", "y", "z"];

/// The header of a table of the data.
pub fn csv_header() -> String {
    [&AXES[..], &COMPONENTS].concat().join(",")
}

/// Its rows, each with this `ending`.
pub fn csv_rows(points: &[[f64; 3]], values: &[[f64; 12]], ending: &str) -> String {
    let row = |(point, values): (&[f64; 3], &[f64; 12])| {
        point.iter().chain(values).map(|&number| exact(number)).collect::<Vec<_>>().join(",") + ending
    };
    points.par_iter().zip(values).map(row).collect()
}

/// The nodes of `cube` with these indices along z, and every `stride`-th along x and y. x runs fastest.
pub fn points(cube: &Cube, planes: impl Iterator<Item = usize>, stride: usize) -> Vec<[f64; 3]> {
    let [x, y, z] = [0, 1, 2].map(|axis| cube.nodes(axis));
    let (x, y) = (x.iter().step_by(stride), y.iter().step_by(stride));
    let rows = planes.flat_map(|plane| y.clone().map(move |&y| (y, plane)));
    rows.flat_map(|(y, plane)| x.clone().map(move |&x| (x, y, plane))).map(|(x, y, plane)| [x, y, z[plane]]).collect()
}

/// Some boxes of the data.
pub struct Export<'a> {
    pub data: &'a SpaceData,
    pub boxes: &'a [Cube],
    pub about: About<'a>,
}

/// Takes the first plane of some, their points, and the data there.
type Sink<'a> = &'a mut dyn FnMut(usize, &[[f64; 3]], &[[f64; 12]]) -> io::Result<()>;

impl Export<'_> {
    /// Writes the boxes, unless they are bad and would replace other data.
    pub fn save(&self, folder: &Path, format: DataFormat) -> Result<Saved> {
        let (mut batch, blocks) = (Batch::default(), blocks(self.boxes));
        let layout = Layout::new(folder, format, &blocks, &COMPONENTS, self.json(&blocks));
        let Layout { data, description, .. } = &layout;
        let would_lose = || self.about.accuracy == Accuracy::Bad && (data.exists() || description.exists());
        if would_lose() {
            return Ok(layout.kept());
        }
        batch.open(folder)?;
        let written = match format {
            DataFormat::Hdf5 => self.write_hdf5(&batch.reserve(data.clone())?, &blocks),
            DataFormat::Csv => self.write_csv(&batch.reserve(data.clone())?),
            DataFormat::Npy => {
                let names = |index| AXES.iter().chain(&COMPONENTS).map(move |name| format!("box{index}-{name}.npy"));
                let paths = (0..self.boxes.len()).flat_map(names).map(|name| batch.reserve(folder.join(name)));
                self.write_npy(&paths.collect::<Result<Vec<_>>>()?)
            }
        };
        interrupt::check()?;
        written.map_err(|cause| Error::write(data, cause))?;
        layout.commit(batch, would_lose)
    }

    fn json(&self, blocks: &[Block]) -> String {
        let describe = |block: &Block| {
            let Block { name, level, shape, origin, spacing, .. } = block;
            json!({ "name": name, "level": level, "shape": shape, "origin": origin, "delta": spacing })
        };
        self.about.json(json!({ "arrays": COMPONENTS, "boxes": blocks.iter().map(describe).collect::<Vec<_>>() }))
    }

    /// Gives `sink` all of `cube`, from the lowest plane up.
    fn evaluate(&self, cube: &Cube, sink: Sink<'_>) -> io::Result<()> {
        let side = cube.cells + 1;
        let planes = AT_ONCE.div_ceil(side * side);
        for first in (0..side).step_by(planes) {
            let points = points(cube, first..side.min(first + planes), 1);
            sink(first, &points, &self.data.at(&points))?;
            interrupt::check().map_err(io::Error::other)?;
        }
        Ok(())
    }

    fn write_hdf5(&self, path: &Path, blocks: &[Block]) -> io::Result<()> {
        let file = hdf5::Writer::create(path, &self.about, blocks)?;
        for (cube, block) in self.boxes.iter().zip(blocks) {
            let arrays = file.add(block, &COMPONENTS)?;
            self.evaluate(cube, &mut |first, _, values| {
                arrays
                    .write(first, &(0..12).flat_map(|part| values.iter().map(move |all| all[part])).collect::<Vec<_>>())
            })?;
        }
        file.close()
    }

    fn write_csv(&self, path: &Path) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(path)?);
        writeln!(file, "{},box", csv_header())?;
        for (index, cube) in self.boxes.iter().enumerate() {
            let ending = format!(",{index}\n");
            self.evaluate(cube, &mut |_, points, values| file.write_all(csv_rows(points, values, &ending).as_bytes()))?;
        }
        file.flush()
    }

    /// Writes each box's three axes and then its arrays to `paths`.
    fn write_npy(&self, paths: &[PathBuf]) -> io::Result<()> {
        for (cube, paths) in self.boxes.iter().zip(paths.chunks(AXES.len() + COMPONENTS.len())) {
            (0..3).try_for_each(|axis| npy_axis(&paths[axis], &cube.nodes(axis)))?;
            let mut files =
                paths[3..].iter().map(|path| npy(path, &[cube.cells + 1; 3])).collect::<io::Result<Vec<_>>>()?;
            self.evaluate(cube, &mut |_, _, values| {
                files
                    .iter_mut()
                    .enumerate()
                    .try_for_each(|(part, file)| file.extend(values.iter().map(|all| all[part])))
            })?;
            files.into_iter().try_for_each(npyz::NpyWriter::finish)?;
        }
        Ok(())
    }
}
