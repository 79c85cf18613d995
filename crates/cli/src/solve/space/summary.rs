//! What `solve` says of data on all of space.

use leafwise_solver::{Charges, Hole};
use leafwise_util::format::columns;
use serde_json::json;

use super::binary::Binary;
use super::horizons::Horizons;
use super::rounding::{rounded, vector};
use super::solution::{Residuals, Solution};
use crate::relativity::CONSTRAINTS;
use crate::solve::accuracy::Accuracy;

pub struct Summary<'a> {
    pub solution: &'a Solution,
    pub charges: Charges,
    pub horizons: Horizons,
    pub binary: Option<Binary>,
    /// The holes as the suite states them, if a control has adjusted them.
    pub stated: Option<&'a [Hole]>,
    /// The largest relative error of any value that was looked at.
    pub error: f64,
}

impl Summary<'_> {
    pub fn text(&self) -> String {
        let Summary { solution, charges, .. } = self;
        let mass: f64 = solution.space.holes().iter().map(|hole| hole.mass).sum();
        let head = match solution.unsolved {
            Some(_) => format!("Solved on all of space, with harmonics up to degree {}.", solution.rung.degree),
            None if solution.is_unsolved() => "These data are superposed, and do not solve the constraints.".to_owned(),
            None => "These data are exact on all of space, and need no march.".to_owned(),
        };
        let error = solution
            .unsolved
            .as_ref()
            .map(|_| format!("The largest relative error is estimated at {:.1e}.\n", self.error));
        format!(
            "{head}\n{}\nADM energy        {}\nADM momentum      {}\nangular momentum  {}\n\n{}\n{}\
             Largest constraint residuals outside the horizons, times the total mass squared:\n{}{}",
            self.stated.map(|stated| self.adjustments(stated)).unwrap_or_default(),
            rounded(charges.energy, mass),
            vector(charges.momentum, mass),
            vector(charges.angular_momentum, mass * mass),
            self.horizons.text(),
            self.binary.as_ref().map(Binary::text).unwrap_or_default(),
            columns(&self.residual_rows()),
            error.unwrap_or_default(),
        )
    }

    /// What the control has changed.
    fn adjustments(&self, stated: &[Hole]) -> String {
        let mut rows = vec![["hole", "parameter", "stated", "adjusted"].map(str::to_owned).to_vec()];
        for (index, (stated, adjusted)) in stated.iter().zip(self.solution.space.holes()).enumerate() {
            let texts = |hole: &Hole| {
                [rounded(hole.mass, stated.mass), vector(hole.spin, stated.mass), vector(hole.velocity, 1.0)]
            };
            for ((name, before), after) in
                ["mass", "spin", "velocity"].into_iter().zip(texts(stated)).zip(texts(adjusted))
            {
                rows.extend((before != after).then(|| vec![(index + 1).to_string(), name.to_owned(), before, after]));
            }
        }
        let changes = if rows.len() > 1 { columns(&rows) } else { "No parameter had to change.\n".to_owned() };
        format!("\nThe horizons have the stated masses and spins, and the momentum is zero, each to 1e-6.\n{changes}")
    }

    fn residual_rows(&self) -> Vec<Vec<String>> {
        let unsolved = self.solution.unsolved.iter().flat_map(|_| CONSTRAINTS.map(|name| format!("unsolved {name}")));
        let mut rows = vec![["region"].into_iter().chain(CONSTRAINTS).map(str::to_owned).chain(unsolved).collect()];
        for (index, (region, solved)) in self.solution.rung.residuals.iter().enumerate() {
            let sizes = solved.iter().chain(self.solution.unsolved.iter().flat_map(|all| &all[index].1));
            rows.push([region.name().to_owned()].into_iter().chain(sizes.map(|size| format!("{size:.1e}"))).collect());
        }
        rows
    }

    /// The file of `--summary`. Keys may be added within a version; none is renamed or removed.
    pub fn json(&self) -> String {
        let by_region = |residuals: &Residuals| {
            let entry = |(region, [hamiltonian, momentum]): &(leafwise_solver::Region, [f64; 2])| {
                (region.name().to_owned(), json!({ "hamiltonian": hamiltonian, "momentum": momentum }))
            };
            residuals.iter().map(entry).collect::<serde_json::Map<_, _>>()
        };
        let parameters = |Hole { mass, position, velocity, spin, .. }: &Hole| json!({ "mass": mass, "position": position, "velocity": velocity, "spin": spin });
        let Charges { energy, momentum, angular_momentum, .. } = self.charges;
        let document = json!({
            "version": 1,
            "adm": { "energy": energy, "momentum": momentum, "angular_momentum": angular_momentum },
            "horizons": self.horizons.json(),
            "horizons_not_found": self.horizons.not_found_json(),
            "binary": self.binary.as_ref().map(Binary::json),
            "parameters": self.solution.space.holes().iter().map(parameters).collect::<Vec<_>>(),
            "degree": self.solution.unsolved.as_ref().map(|_| self.solution.rung.degree),
            "residuals": by_region(&self.solution.rung.residuals),
            "unsolved_residuals": self.solution.unsolved.as_ref().map(by_region),
            "estimated_error": self.error,
            "accuracy": Accuracy::of(self.error).max(self.solution.accuracy()).name(),
        });
        format!("{document:#}\n")
    }
}
