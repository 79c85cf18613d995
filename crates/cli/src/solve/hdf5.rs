//! HDF5 in the layout of Carpet, the Einstein Toolkit's driver. No other module knows the HDF5 crate.

use std::io;
use std::path::Path;

use leafwise_solver::COMPONENTS;
use leafwise_util::format::exact;
use rust_hdf5::{DatatypeMessage, H5Dataset, H5File, H5Group, H5Type};

use super::files::About;

/// The name by which kuibit finds the data, and the file that presents them to ParaView.
pub const FILE: &str = "admbase-data.h5";
pub const XDMF: &str = "admbase-data.xmf";
/// The group in which every array has a plain name, since XDMF readers cannot parse Carpet's.
const PLAIN: &str = "fields";

/// Where the nodes of some arrays are.
pub struct Block {
    /// Its group within the plain one; none if the file has no other block.
    pub name: Option<String>,
    /// Carpet's refinement level and component.
    pub level: i32,
    pub component: usize,
    /// The numbers of nodes along z, y and x.
    pub shape: [usize; 3],
    /// These three run x, y, z. The last is the first node's place on its level.
    pub origin: [f64; 3],
    pub spacing: [f64; 3],
    pub index: [i32; 3],
}

/// A file that is being written.
pub struct Writer {
    file: H5File,
    about: H5Group,
    plain: H5Group,
}

/// The arrays of one block, waiting for their values.
pub struct Arrays {
    datasets: Vec<H5Dataset>,
    shape: [usize; 3],
}

impl Writer {
    /// A file that is to hold these `blocks`.
    pub fn create(path: &Path, about: &About<'_>, blocks: &[Block]) -> io::Result<Writer> {
        let levels = blocks.iter().map(|block| block.level + 1).max().unwrap_or(1);
        Writer::lay_out(path, about, levels).map_err(io::Error::other)
    }

    fn lay_out(path: &Path, given: &About<'_>, levels: i32) -> rust_hdf5::Result<Writer> {
        let file = H5File::options().no_locking().create(path)?;
        let global = file.create_group("Parameters and Global Attributes")?;
        for (name, count) in
            [("nioprocs", 1), ("carpet_reflevels", levels), ("GH$iteration", 0), ("main loop index", 0)]
        {
            global.set_attr_numeric(name, &count)?;
        }
        // Carpet's reader wants a time step, but uses it only when it recovers from a checkpoint.
        for (name, time) in [("carpet_global_time", 0.0_f64), ("carpet_delta_time", 1.0)] {
            global.set_attr_numeric(name, &time)?;
        }
        let parameters = format!("Cactus::cctk_run_title = \"{}\"\n\0", given.program);
        global
            .new_dataset::<u8>()
            .shape([parameters.len() as u64])
            .create("All Parameters")?
            .write_raw(parameters.as_bytes())?;

        let about = file.create_group("leafwise")?;
        about.set_attr_numeric("version", &given.version)?;
        about.set_attr_numeric("complete", &i32::from(given.stop.is_none()))?;
        about.set_attr_string("program", &given.program)?;
        given.stop.iter().try_for_each(|stop| about.set_attr_string("stop", stop))?;
        about.set_attr_string("suite", given.suite)?;
        about.set_attr_string("accuracy", given.accuracy.name())?;
        about.set_attr_numeric("estimated_error", &given.error)?;
        Ok(Writer { plain: file.create_group(PLAIN)?, file, about })
    }

    /// Adds a list of numbers to what the file says of itself.
    pub fn note(&self, name: &str, numbers: &[f64]) -> io::Result<()> {
        let dataset = self.about.new_dataset::<f64>().shape([numbers.len() as u64]).create(name);
        dataset.and_then(|dataset| dataset.write_raw(numbers)).map_err(io::Error::other)
    }

    /// Creates an array on `block` for each of `names`.
    pub fn add(&self, block: &Block, names: &[&str]) -> io::Result<Arrays> {
        let own =
            block.name.as_ref().map(|name| self.plain.create_group(name)).transpose().map_err(io::Error::other)?;
        let datasets = names.iter().map(|name| self.dataset(own.as_ref().unwrap_or(&self.plain), block, name));
        Ok(Arrays { datasets: datasets.collect::<Result<_, _>>().map_err(io::Error::other)?, shape: block.shape })
    }

    fn dataset(&self, plain: &H5Group, block: &Block, name: &str) -> rust_hdf5::Result<H5Dataset> {
        let Block { level, component, .. } = *block;
        let shape = block.shape.map(|length| length as u64);
        let carpet = COMPONENTS.contains(&name).then(|| format!("ADMBASE::{name} it=0 tl=0 rl={level} c={component}"));
        let dataset = match &carpet {
            Some(long) => self.file.new_dataset::<f64>().shape(shape).create(long)?,
            None => plain.new_dataset::<f64>().shape(shape).create(name)?,
        };
        triple(&dataset, "origin", block.origin)?;
        triple(&dataset, "delta", block.spacing)?;
        triple(&dataset, "iorigin", block.index)?;
        triple(&dataset, "cctk_nghostzones", [0_i32; 3])?;
        dataset.new_attr::<f64>().shape(()).create("time")?.write_numeric(&0.0_f64)?;
        for (counter, value) in [("level", level), ("timestep", 0), ("carpet_mglevel", 0), ("group_timelevel", 0)] {
            dataset.new_attr::<i32>().shape(()).create(counter)?.write_numeric(&value)?;
        }
        if let Some(long) = carpet {
            // Carpet cannot read a string of variable length.
            let variable = format!("ADMBASE::{name}\0");
            dataset.set_attr_typed("name", DatatypeMessage::fixed_string(variable.len() as u32), variable.into())?;
            plain.link(name, &format!("/{long}"))?;
        }
        Ok(dataset)
    }

    pub fn close(self) -> io::Result<()> {
        drop((self.about, self.plain));
        self.file.close().map_err(io::Error::other)
    }
}

impl Arrays {
    /// Writes some planes of every array, one array after another, from the plane `first` up.
    pub fn write(&self, first: usize, values: &[f64]) -> io::Result<()> {
        let ([_, ny, nx], each) = (self.shape, values.len() / self.datasets.len());
        let write = |(dataset, planes): (&H5Dataset, &[f64])| {
            let counts = [each / (nx * ny), ny, nx].map(|count| count as u64);
            dataset.write_slice(&[first as u64, 0, 0], &counts, planes)
        };
        self.datasets.iter().zip(values.chunks(each)).try_for_each(write).map_err(io::Error::other)
    }
}

fn triple<T: H5Type>(dataset: &H5Dataset, name: &str, values: [T; 3]) -> rust_hdf5::Result<()> {
    dataset.new_attr::<T>().shape([3]).create(name)?.write_array(&values)
}

/// Whether an export of leaves is complete, how many it has, and its error, if the file can be read as one.
pub fn leaves_in(path: &Path) -> Option<(bool, usize, Option<f64>)> {
    let file = H5File::options().no_locking().open(path).ok()?;
    let about = file.root_group().group("leafwise").ok()?;
    Some((
        about.attr("complete").ok()?.read_numeric::<i32>().ok()? != 0,
        *file.dataset(&format!("{PLAIN}/N")).ok()?.shape().ok()?.first()? as usize,
        about.attr("estimated_error").and_then(|error| error.read_numeric()).ok(),
    ))
}

/// The XDMF file that presents the arrays to ParaView and VTK.
pub fn xdmf(blocks: &[Block], names: &[&str]) -> String {
    let grids: String = blocks.iter().map(|block| grid(block, names)).collect();
    format!("<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n  <Domain>\n{grids}  </Domain>\n</Xdmf>\n")
}

/// XDMF lists axes in the order z, y, x.
fn grid(block: &Block, names: &[&str]) -> String {
    let shape = block.shape.map(|length| length.to_string()).join(" ");
    let item = |shape: &str, format: &str, content: String| {
        format!(
            "<DataItem Dimensions=\"{shape}\" NumberType=\"Float\" Precision=\"8\" Format=\"{format}\">{content}</DataItem>"
        )
    };
    let [origin, spacing] =
        [block.origin, block.spacing].map(|[x, y, z]| item("3", "XML", [z, y, x].map(exact).join(" ")));
    let group = block.name.as_ref().map_or(PLAIN.to_owned(), |name| format!("{PLAIN}/{name}"));
    let attribute = |name| {
        let data = item(&shape, "HDF", format!("{FILE}:/{group}/{name}"));
        format!("      <Attribute Name=\"{name}\" AttributeType=\"Scalar\" Center=\"Node\">{data}</Attribute>\n")
    };
    format!(
        "    <Grid Name=\"{}\" GridType=\"Uniform\">\n      \
         <Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"{shape}\"/>\n      \
         <Geometry GeometryType=\"ORIGIN_DXDYDZ\">{origin}{spacing}</Geometry>\n{}    </Grid>\n",
        block.name.as_deref().unwrap_or("slab"),
        names.iter().map(attribute).collect::<String>()
    )
}
