//! The march through all of space, outward on spheroids that have a hole at each focus.

mod background;
mod control;
mod correction;
mod data;
mod harmonics;
mod history;
mod horizons;
mod implicit;
mod march;
mod rates;
mod regions;
mod schedule;
mod space;
mod sphere;
mod spheroids;
mod steering;
mod survey;

pub use control::{Control, ControlError};
pub use data::SpaceData;
pub use regions::Region;
pub use space::Space;
