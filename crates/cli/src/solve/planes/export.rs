//! Writing every leaf, with z ascending, without holding the volume.
//!
//! A march usually runs downward and may stop early, so the shape of the files is known only at its
//! end. Leaves wait in a nameless file beside the output until then.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use leafwise_solver::{Grid, Leaf, Stop};
use leafwise_util::files::Batch;
use leafwise_util::format::exact;
use leafwise_util::{Document, Error, Result, interrupt};

use super::volume::{Volume, column_names};
use super::worth::Worth;
use crate::args::DataFormat;
use crate::relativity::nodes;
use crate::solve::accuracy::{self, Accuracy, Estimate};
use crate::solve::files::{About, npy, npy_axis};
use crate::solve::hdf5;
use crate::solve::layout::{Layout, Saved};

/// The leaves of a march on their way to disk.
pub struct Export {
    folder: PathBuf,
    grid: Grid,
    spool: File,
    leaves: usize,
}

impl Export {
    pub fn new(folder: &Path, grid: Grid) -> Result<Export> {
        let spool = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
        Ok(Export {
            folder: folder.to_owned(),
            grid,
            spool: spool.map_err(|cause| Error::write(folder, cause))?,
            leaves: 0,
        })
    }

    pub fn take(&mut self, leaf: &Leaf<'_>) -> Result<()> {
        for array in [leaf.fields(), leaf.components()] {
            let bytes = bytemuck::cast_slice(array.as_slice().expect("a leaf's arrays are in standard order"));
            self.spool.write_all(bytes).map_err(|cause| Error::write(&self.folder, cause))?;
        }
        self.leaves += 1;
        Ok(())
    }

    /// The description of the leaves taken so far, given the estimate for each.
    pub fn describe<'a>(&self, document: &'a Document, stop: Option<Stop>, estimates: &[Estimate]) -> Volume<'a> {
        let mut z: Vec<f64> = (0..self.leaves).map(|index| self.grid.coordinate(2, index as f64)).collect();
        let mut errors: Vec<f64> = estimates.iter().map(|estimate| estimate.error().unwrap_or(f64::INFINITY)).collect();
        if self.is_downward() {
            z.reverse();
            errors.reverse();
        }
        let about = About::new(document, accuracy::worst(estimates), errors.iter().copied().fold(0.0, f64::max));
        Volume {
            names: column_names().split_off(3),
            axes: [nodes(self.grid, 0), nodes(self.grid, 1), z],
            spacing: self.grid.spacing().map(f64::abs),
            about: About { stop: stop.map(|stop| stop.to_string()), ..about },
            errors,
        }
    }

    fn is_downward(&self) -> bool {
        self.grid.spacing()[2] < 0.0
    }

    /// Writes the leaves, unless they are from a failed run and would replace something better.
    pub fn finish(mut self, format: DataFormat, volume: &Volume<'_>) -> Result<Saved> {
        let (mut batch, folder) = (Batch::default(), self.folder.clone());
        let layout = Layout::new(&folder, format, &[volume.block()], &volume.names, volume.json());
        let Layout { data, description, .. } = &layout;
        let failed = volume.about.stop.is_some() || volume.about.accuracy == Accuracy::Bad;
        let would_lose = |export: &Export| {
            let old = || match format {
                DataFormat::Hdf5 => Worth::from_hdf5(data),
                DataFormat::Npy | DataFormat::Csv => Worth::from_json(description),
            };
            // Data that do not say what they are worth are kept.
            failed && export.holds_data(format, data) && !old().is_some_and(|old| Worth::of(volume).makes_up_for(&old))
        };
        if would_lose(&self) {
            return Ok(layout.kept());
        }
        let written = match format {
            DataFormat::Hdf5 => self.write_hdf5(&batch.reserve(data.clone())?, volume),
            DataFormat::Csv => self.write_csv(&batch.reserve(data.clone())?, volume),
            DataFormat::Npy => {
                let paths = column_names().into_iter().map(|name| batch.reserve(folder.join(format!("{name}.npy"))));
                self.write_npy(&paths.collect::<Result<Vec<_>>>()?, volume)
            }
        };
        written.map_err(|cause| Error::write(data, cause))?;
        // Another run may have finished in the meantime.
        layout.commit(batch, || would_lose(&self))
    }

    /// Whether the folder has any of the data files that this format would replace.
    fn holds_data(&self, format: DataFormat, data: &Path) -> bool {
        match format {
            DataFormat::Npy => column_names().iter().any(|name| self.folder.join(format!("{name}.npy")).is_file()),
            DataFormat::Hdf5 | DataFormat::Csv => data.is_file(),
        }
    }

    /// Gives `each` the place in z and the arrays of every leaf, from the lowest up.
    fn replay(&mut self, each: &mut dyn FnMut(usize, &[f64]) -> io::Result<()>) -> io::Result<()> {
        let mut leaf = vec![0.0_f64; (column_names().len() - 3) * (self.grid.cells() + 1).pow(2)];
        let downward = self.is_downward();
        for place in 0..self.leaves {
            let start = (if downward { self.leaves - 1 - place } else { place }) as u64 * size_of_val(&leaf[..]) as u64;
            self.spool.seek(SeekFrom::Start(start))?;
            self.spool.read_exact(bytemuck::cast_slice_mut(&mut leaf))?;
            if downward {
                // The output then grows only as fast as the spool shrinks.
                self.spool.set_len(start)?;
            }
            each(place, &leaf)?;
            interrupt::check().map_err(io::Error::other)?;
        }
        Ok(())
    }

    fn write_hdf5(&mut self, path: &Path, volume: &Volume<'_>) -> io::Result<()> {
        let file = hdf5::Writer::create(path, &volume.about, &[volume.block()])?;
        file.note("estimated_error_by_leaf", &volume.errors)?;
        let arrays = file.add(&volume.block(), &volume.names)?;
        self.replay(&mut |place, leaf| arrays.write(place, leaf))?;
        drop(arrays);
        file.close()
    }

    fn write_csv(&mut self, path: &Path, volume: &Volume<'_>) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(path)?);
        writeln!(file, "{}", column_names().join(","))?;
        let [x, y, z] = &volume.axes;
        self.replay(&mut |place, leaf| {
            for node in 0..x.len() * y.len() {
                let values = leaf[node..].iter().step_by(x.len() * y.len());
                let cells: Vec<_> = [x[node % x.len()], y[node / x.len()], z[place]]
                    .iter()
                    .chain(values)
                    .map(|&value| exact(value))
                    .collect();
                writeln!(file, "{}", cells.join(","))?;
            }
            Ok(())
        })?;
        file.flush()
    }

    /// Writes the three axes and then each array to `paths`.
    fn write_npy(&mut self, paths: &[PathBuf], volume: &Volume<'_>) -> io::Result<()> {
        paths.iter().zip(&volume.axes).try_for_each(|(path, axis)| npy_axis(path, axis))?;
        let mut files = paths[3..].iter().map(|path| npy(path, &volume.shape())).collect::<io::Result<Vec<_>>>()?;
        self.replay(&mut |_, leaf| {
            let planes = leaf.chunks(leaf.len() / files.len());
            files.iter_mut().zip(planes).try_for_each(|(file, plane)| file.extend(plane.iter().copied()))
        })?;
        files.into_iter().try_for_each(npyz::NpyWriter::finish)
    }
}
