//! The march through all of space as a solver of the harness. A rung's cells are its largest degree.

use std::hash::{DefaultHasher, Hash, Hasher};

use leafwise_harness::{Failure, Field, Plan, Recorder, Reference, Reuse, Solver, Suite};
use leafwise_solver::{Binding, Control, ControlError, Region, Space, SpaceData};
use leafwise_util::{Document, Result, interrupt};

use super::space::SpaceSetup;

/// Round-off in a residual is 10⁻¹³ of this: the second differences of h_ij near a hole, and far out.
const NEAR_TERMS: f64 = 1e3;
const FAR_TERMS: f64 = 10.0;

pub struct OnSpheroids {
    setup: SpaceSetup,
    /// The degree whose excess of energy is gated.
    finest: usize,
}

impl OnSpheroids {
    pub fn new(setup: SpaceSetup, document: &Document, suite: &Suite) -> Result<OnSpheroids> {
        let reference = document.root().at("ladder").at("reference");
        if setup.space.is_exact() {
            let cause =
                "on all of space these data are exact and need no march, so a ladder proves nothing; use `solve`";
            return Err(document.root().at("domain").at("whole").error(cause));
        }
        if suite.reference() == Reference::Exact {
            return Err(reference.error("two Kerr–Schild holes have no exact solution; use reference = \"richardson\""));
        }
        match suite.cells().into_iter().find_map(refuse_degree) {
            Some(cause) => Err(suite.blame_cells(document, cause)),
            None => Ok(OnSpheroids { setup, finest: suite.cells().into_iter().max().unwrap_or(0) }),
        }
    }

    /// Every rung must solve the same holes, so a control stops after its marches of low degree.
    fn march(&self, degree: usize) -> std::result::Result<(Space, SpaceData), ControlError> {
        let go_on = |_| !interrupt::requested();
        let space = self.setup.control(&go_on)?.as_ref().map_or(&self.setup.space, Control::space).clone();
        let data = space.solve(degree, self.setup.simd, &go_on)?;
        Ok((space, data))
    }

    /// The ceiling on the excess that holds for this rung.
    fn max_excess(&self, degree: usize) -> Option<f64> {
        self.setup.max_excess.filter(|_| degree == self.finest)
    }
}

/// Says what is wrong with a degree, if anything is.
pub fn refuse_degree(degree: usize) -> Option<String> {
    let (least, most) = Space::DEGREES.into_inner();
    let cause =
        || format!("on all of space the cells are the largest degree, from {least} to {most}, and not {degree}");
    (!Space::DEGREES.contains(&degree)).then(cause)
}

/// That of the data of two holes; `None` if a horizon is not found.
pub fn binding(data: &SpaceData) -> Option<Binding> {
    let (first, second) = rayon::join(|| data.horizon(0), || data.horizon(1));
    Some(Binding::new([&first.ok()?, &second.ok()?], &data.charges()))
}

/// Fails unless the energy is shown to be within `ceiling` of that of a circular orbit.
fn gate_excess(data: &SpaceData, ceiling: f64) -> std::result::Result<(), String> {
    let unknown = |why: &str| format!("`constraints.max_excess` cannot be checked, since {why}");
    let binding = binding(data).ok_or_else(|| unknown("a hole's horizon was not found"))?;
    let excess = binding.excess.map_err(|why| unknown(&why.to_string()))?;
    let [value, uncertainty] = [excess.value, excess.uncertainty].map(|part| part / binding.mass);
    if value.abs() + uncertainty <= ceiling {
        return Ok(());
    }
    Err(format!(
        "the energy differs from that of a circular orbit by {value:.2e} ± {uncertainty:.1e} of the total mass, which is \
         not within `constraints.max_excess` = {ceiling:e}"
    ))
}

fn numbers(count: usize) -> Vec<f64> {
    (0..count).map(|number| number as f64).collect()
}

impl Solver for OnSpheroids {
    fn solve(&self, degree: usize, out: &mut Recorder<'_>) -> std::result::Result<(), Failure> {
        let solved = self.march(degree);
        out.progress(1.0)?;
        let (space, data) = solved?;

        let probes: Vec<[f64; 3]> = Region::ALL.iter().flat_map(|&region| data.points_of(region)).collect();
        let (values, axes) = (data.at(&probes), [numbers(12), numbers(probes.len())]);
        out.record(Field::new("data", values.as_flattened()).axis("component", &axes[0]).axis("probe", &axes[1]))?;
        let unsolved = self.setup.unsolved.then(|| space.unsolved());
        let checked = unsolved.as_ref().unwrap_or(&data);
        for &region in Region::ALL {
            let scale = if region == Region::Far { FAR_TERMS } else { NEAR_TERMS };
            if let Some([h, m]) = checked.residuals(region) {
                out.residual(Field::new(region.name(), &[]), h.l2.hypot(m.l2), h.linf.hypot(m.linf), scale)?;
            }
        }
        Ok(self.max_excess(degree).map_or(Ok(()), |ceiling| gate_excess(&data, ceiling))?)
    }

    fn plan(&self, degree: usize) -> Plan {
        let (mut plan, mut rest) = (Plan::default(), DefaultHasher::new());
        plan.memory = self.setup.space.memory(degree).unwrap_or(0);
        // In the units of a march on planes, so that the dearest rungs of either kind start first.
        plan.cost = plan.memory as f64 * degree as f64;
        (plan.fixed_samples, plan.residuals) = (true, Some(self.setup.residuals));
        (self.setup.simd.name(), self.max_excess(degree).is_some()).hash(&mut rest);
        plan.reuse = Reuse::Always(rest.finish().into());
        plan
    }
}
