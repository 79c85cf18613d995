//! The files of an export in each format.

use std::path::{Path, PathBuf};

use leafwise_util::Result;
use leafwise_util::files::Batch;

use super::hdf5::{self, Block};
use super::toolkit;
use crate::args::DataFormat;

/// Where an export's data go, and the files that describe them.
pub struct Layout {
    /// For NumPy, a pattern of the files' names.
    pub data: PathBuf,
    /// The file that vouches for the data.
    pub description: PathBuf,
    text: String,
    toolkit: Option<(PathBuf, String)>,
}

/// What became of an export.
pub enum Saved {
    /// It was written; these are the files that a user opens.
    Wrote(Vec<PathBuf>),
    /// It was dropped, to keep this earlier one.
    Kept(PathBuf),
}

impl Layout {
    /// For the arrays `names` on `blocks`. `json` describes them in the formats that cannot themselves.
    pub fn new(folder: &Path, format: DataFormat, blocks: &[Block], names: &[&str], json: String) -> Layout {
        let arrays = if blocks.iter().any(|block| block.name.is_some()) { "box*.npy" } else { "*.npy" };
        let (data, description, text) = match format {
            DataFormat::Hdf5 => (hdf5::FILE, hdf5::XDMF, hdf5::xdmf(blocks, names)),
            DataFormat::Npy => (arrays, "metadata.json", json),
            DataFormat::Csv => ("data.csv", "data.json", json),
        };
        let toolkit = matches!(format, DataFormat::Hdf5)
            .then(|| (folder.join(toolkit::PARAMETERS), toolkit::parameters(folder, blocks)));
        Layout { data: folder.join(data), description: folder.join(description), text, toolkit }
    }

    /// Adds the descriptions to the `batch` of the data, and commits it unless that `would_lose` something by then.
    pub fn commit(&self, mut batch: Batch, would_lose: impl FnOnce() -> bool) -> Result<Saved> {
        self.toolkit.iter().try_for_each(|(path, text)| batch.add(path.clone(), text))?;
        batch.seal(self.description.clone(), &self.text)?;
        if !batch.commit_if(|| !would_lose())? {
            return Ok(self.kept());
        }
        let toolkit = self.toolkit.iter().map(|(path, _)| path);
        Ok(Saved::Wrote([&self.data, &self.description].into_iter().chain(toolkit).cloned().collect()))
    }

    pub fn kept(&self) -> Saved {
        Saved::Kept(self.data.clone())
    }
}

impl Saved {
    /// The lines that say so.
    pub fn fate(&self) -> String {
        match self {
            Saved::Wrote(paths) => paths.iter().map(|path| format!("Wrote {}\n", path.display())).collect(),
            Saved::Kept(path) => format!(
                "Kept the earlier {}, since this run failed. To export it anyway, name another folder.\n",
                path.display()
            ),
        }
    }
}
