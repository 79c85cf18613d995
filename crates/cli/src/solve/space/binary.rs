//! What the summary says of two holes as a binary.

use leafwise_solver::{Binding, Charges, NoExcess, Simd};
use leafwise_util::Progress;
use leafwise_util::format::columns;
use serde_json::{Value, json};

use super::horizons::Horizons;
use super::marches::watched;
use super::rounding::rounded;
use super::solution::Solution;
use crate::relativity;

/// A binary whose excess would account for more eccentricity than this is far from circular.
const FAR_FROM_CIRCULAR: f64 = 0.15;

pub struct Binary {
    binding: Binding,
    /// ∂E/∂J, if the holes move round one another.
    frequency: Option<f64>,
    /// How far the excess of the second march is from this one's; infinite if it has none.
    error: f64,
}

impl Binary {
    /// `None` unless the data solve the constraints, and have two holes whose horizons were found.
    pub fn new(
        solution: &Solution,
        horizons: &Horizons,
        charges: &Charges,
        simd: Simd,
        progress: &Progress,
    ) -> Option<Binary> {
        let binding = Binding::new(horizons.pair().filter(|_| !solution.is_unsolved())?, charges);
        let frequency =
            watched(progress, "the orbital frequency", |go_on| solution.space.orbital_frequency(simd, go_on));
        let error = || {
            let own = binding.excess.ok()?.value;
            Some((own - relativity::binding(solution.second.as_ref()?)?.excess.ok()?.value).abs())
        };
        Some(Binary { error: error().unwrap_or(f64::INFINITY), frequency: frequency.ok().flatten(), binding })
    }

    pub fn text(&self) -> String {
        let Binding { mass, energy, angular_momentum, excess, .. } = self.binding;
        let excess = match excess {
            Ok(excess) => format!("{:.2e} ± {:.1e}", excess.value, excess.uncertainty + self.error),
            Err(why) => format!("not known, since {why}"),
        };
        let row = |name: &str, value: String| vec![name.to_owned(), value];
        let frequency = self.frequency.map(|frequency| row("orbital frequency", format!("{frequency:.3e}")));
        let rows = [row("binding energy", rounded(energy, mass)), row("J", rounded(angular_momentum, mass * mass))];
        let rows: Vec<_> =
            rows.into_iter().chain(frequency).chain([row("excess over a circular orbit", excess)]).collect();
        format!("About the centre of mass:\n{}\n", columns(&rows))
    }

    pub fn json(&self) -> Value {
        let Binding { energy, angular_momentum, excess, .. } = self.binding;
        json!({
            "binding_energy": energy,
            "angular_momentum": angular_momentum,
            "orbital_frequency": self.frequency,
            "excess": excess.ok().map(|excess| excess.value),
            "excess_uncertainty": excess.ok().map(|excess| excess.uncertainty + self.error),
            "no_excess": excess.err().map(|why| why.to_string()),
        })
    }

    /// What is to be said if the holes were meant to be on a circular orbit. A head-on pair never was.
    pub fn warning(&self) -> Option<String> {
        let cause = match self.binding.eccentricity() {
            None => self.frequency.map(|_| NoExcess::NoOrbit.to_string()),
            Some(eccentricity) => (eccentricity > FAR_FROM_CIRCULAR).then(|| {
                format!("its excess of energy is that of an eccentricity of {eccentricity:.2}, unless it is spurious radiation")
            }),
        };
        Some(format!("this binary is far from a circular orbit: {}", cause?))
    }
}
