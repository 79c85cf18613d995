//! The readers, through their public API.
//!
//! The tests build their files, or take them from `tests/fixtures`, which `interop/formats_write.py` writes.

#[cfg(all(feature = "hdf5", feature = "numpy"))]
mod arrays;
mod common;
#[cfg(all(feature = "hdf5", feature = "numpy", feature = "vtk"))]
mod damage;
mod detection;
mod memory;
#[cfg(feature = "vtk")]
mod pieces;
mod tables;
#[cfg(feature = "vtk")]
mod vtk;
