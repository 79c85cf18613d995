//! The number types that formulas run over: `f64`, vector lanes, and jets of either.
//!
//! Everything that a vectorised kernel calls is `#[inline(always)]`. A function left outside the
//! kernel is compiled without the kernel's instruction set and costs several times its work.

mod anderson;
pub(crate) mod index;
pub(crate) mod isa;
mod jet;
pub(crate) mod lanes;
mod legendre;
pub(crate) mod packed;
mod quadrature;
mod real;
mod step;
#[cfg(vectors)]
pub(crate) mod vector;

pub(crate) use anderson::{Anderson, inner};
pub(crate) use index::{Plain, dot, each, sum, symmetric};
pub use isa::Simd;
pub(crate) use isa::{Isa, vectorised};
pub(crate) use jet::{Differentiable, Jet, Jet2};
pub(crate) use lanes::{Lanes, prefetch};
pub(crate) use legendre::{coupling, eigenvalue, first_factor, legendre};
pub(crate) use packed::{Packed, gather, packed, scatter};
pub(crate) use quadrature::gauss_legendre;
pub(crate) use real::Real;
pub(crate) use step::smooth_step;
