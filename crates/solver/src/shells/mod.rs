//! The march through all of space, outward on spheroids that have a hole at each focus.

mod adjusting;
mod background;
mod control;
mod correction;
mod data;
mod harmonics;
mod history;
mod horizons;
mod implicit;
mod march;
mod motion;
mod orbit;
mod rates;
mod rebuild;
mod regions;
mod schedule;
mod space;
mod sphere;
mod spheroids;
mod steering;
mod survey;
mod window;

pub use adjusting::ControlError;
pub use control::Control;
pub use data::SpaceData;
pub use orbit::Orbit;
pub use regions::Region;
pub use space::Space;
