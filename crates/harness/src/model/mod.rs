//! What every solver's results become. It knows no files, and computes nothing.

mod field;
mod ladder;
mod map;
mod norm;
mod outline;
mod quantity;
mod support;

pub use field::{Failure, Field, Sampled, Truth};
pub use ladder::{Parameters, Reference, Slicing, TIMES, is_time, same_slice, same_to_six_digits, some};
pub use map::ErrorMap;
pub use norm::{Norm, Norms};
pub use outline::{Outline, Shape, Span};
pub use quantity::{Doubt, Quantity, ROUND_OFF, Role, Series, Step, Stray, opposite_signs};
pub use support::{Axis, OnMesh, Placement, Scatter, Support};
