//! What can be measured of data, however they were solved. It knows no march.

pub(crate) mod binding;
pub(crate) mod charges;
pub(crate) mod circular;
pub(crate) mod constraints;
pub(crate) mod horizon;
pub(crate) mod pointwise;
pub(crate) mod surface;
