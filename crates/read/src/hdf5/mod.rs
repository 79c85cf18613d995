//! HDF5, and NetCDF-4, which is HDF5 with conventions. Only this module knows the `rust-hdf5` crate.

mod file;
mod netcdf;
mod unwritten;
mod values;

pub use file::read;
