//! The lines of a parameter file with which the Einstein Toolkit reads an export.

use std::path::Path;

use leafwise_solver::COMPONENTS;
use leafwise_util::format::{list, short};

use super::hdf5::{Block, FILE};

pub const PARAMETERS: &str = "admbase-data.par";

/// The lines for an export of `blocks` in `folder`.
pub fn parameters(folder: &Path, blocks: &[Block]) -> String {
    let (stem, count) = (FILE.trim_end_matches(".h5"), COMPONENTS.len());
    let is_outermost = |block: &&Block| !blocks.iter().any(|other| other.level < block.level && holds(other, block));
    let reach: String = blocks.iter().filter(is_outermost).map(extent).collect();
    format!(
        "# Add these lines to a parameter file of the Einstein Toolkit.\n\
         # ReadInterpolate aborts if any point of the grid, boundary points included, lies outside the data:\n\
         {reach}\n\
         ActiveThorns = \"ADMBase AEILocalInterp IOUtil ReadInterpolate\"\n\n\
         # The folder of {FILE}, as the run sees it.\n\
         IO::filereader_ID_dir = \"{}\"\n\
         ReadInterpolate::files = \"{stem}\"\n\
         ReadInterpolate::max_number_of_read_variables = {count}\n\n\
         # The data replace this metric and its curvature. They hold no lapse and no shift.\n\
         ADMBase::initial_data = \"Cartesian Minkowski\"\n\
         ADMBase::initial_lapse = \"one\"\n\
         ADMBase::initial_shift = \"zero\"\n",
        quotable(folder).unwrap_or_else(|| "PUT THE FOLDER HERE".to_owned()),
    )
}

/// Its first and its last node along an axis.
fn ends(block: &Block, axis: usize) -> [f64; 2] {
    [0, block.shape[2 - axis] - 1].map(|node| block.origin[axis] + node as f64 * block.spacing[axis])
}

fn holds(outer: &Block, inner: &Block) -> bool {
    (0..3)
        .map(|axis| (ends(outer, axis), ends(inner, axis)))
        .all(|(outer, inner)| outer[0] <= inner[0] && inner[1] <= outer[1])
}

fn extent(block: &Block) -> String {
    let range = |(axis, name): (usize, &str)| ends(block, axis).map(short).join(&format!(" <= {name} <= "));
    format!("#   {}\n", list(["x", "y", "z"].into_iter().enumerate().map(range)))
}

/// The whole path of `folder`, unless Cactus would take part of it for syntax.
fn quotable(folder: &Path) -> Option<String> {
    let path = std::path::absolute(folder).ok()?.into_os_string().into_string().ok()?;
    (!path.contains(['"', '$', '#', '\\']) && !path.contains(char::is_control)).then_some(path)
}
