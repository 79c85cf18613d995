//! The march through all of space as a solver of the harness. A rung's cells are its largest degree.

use std::hash::{DefaultHasher, Hash, Hasher};

use leafwise_harness::{Failure, Field, Plan, Recorder, Reference, Reuse, Solver, Suite};
use leafwise_solver::{Control, ControlError, Region, Space, SpaceData};
use leafwise_util::{Document, Result, interrupt};

use super::space::SpaceSetup;

/// Round-off in a residual is 10⁻¹³ of this: the second differences of h_ij near a hole, and far out.
const NEAR_TERMS: f64 = 1e3;
const FAR_TERMS: f64 = 10.0;

pub struct OnSpheroids(SpaceSetup);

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
            None => Ok(OnSpheroids(setup)),
        }
    }

    /// Every rung must solve the same holes, so a control stops after its marches of low degree.
    fn march(&self, degree: usize) -> std::result::Result<(Space, SpaceData), ControlError> {
        let (SpaceSetup { space, control, simd, .. }, go_on) = (&self.0, |_| !interrupt::requested());
        let space = if *control { Control::new(space, *simd, &go_on)?.space().clone() } else { space.clone() };
        let data = space.solve(degree, *simd, &go_on)?;
        Ok((space, data))
    }
}

/// Says what is wrong with a degree, if anything is.
pub fn refuse_degree(degree: usize) -> Option<String> {
    let (least, most) = Space::DEGREES.into_inner();
    let cause =
        || format!("on all of space the cells are the largest degree, from {least} to {most}, and not {degree}");
    (!Space::DEGREES.contains(&degree)).then(cause)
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
        let checked = if self.0.unsolved { space.unsolved() } else { data };
        for &region in Region::ALL {
            let scale = if region == Region::Far { FAR_TERMS } else { NEAR_TERMS };
            if let Some([h, m]) = checked.residuals(region) {
                out.residual(Field::new(region.name(), &[]), h.l2.hypot(m.l2), h.linf.hypot(m.linf), scale)?;
            }
        }
        Ok(())
    }

    fn plan(&self, degree: usize) -> Plan {
        let (mut plan, mut rest) = (Plan::default(), DefaultHasher::new());
        plan.memory = self.0.space.memory(degree).unwrap_or(0);
        // In the units of a march on planes, so that the dearest rungs of either kind start first.
        plan.cost = plan.memory as f64 * degree as f64;
        (plan.fixed_samples, plan.residuals) = (true, Some(self.0.residuals));
        self.0.simd.name().hash(&mut rest);
        plan.reuse = Reuse::Always(rest.finish().into());
        plan
    }
}
