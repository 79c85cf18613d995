//! A coarse look at the free data before a march: how fast its waves are, and how far it is from axial symmetry.

use rayon::prelude::*;

use super::background::Background;
use super::harmonics::Truncation;
use super::rates::Workspace;
use super::sphere::Sphere;
use super::spheroids::Spheroids;
use crate::error::Stop;
use crate::number::Isa;

/// The speed of the waves in flat space and inside the holes, in radians for each unit of s.
const FLAT_SPEED: f64 = std::f64::consts::FRAC_1_SQRT_2;
/// The steps have a margin, so a speed need only be covered to this part of it.
const COVERED: f64 = 0.95;
const LEAVES: usize = 16;
/// The least reach, as a part of the last leaf. The steps must change smoothly.
const LEAST_REACH: f64 = 0.3;
const NODES: Truncation = Truncation { degree: 48, order: 8 };

/// What the schedule of a march needs to know.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    /// The greatest speed of a wave, against the size of a flat leaf.
    pub speed: f64,
    /// The same just outside the horizons, and for waves that run round the axis.
    pub outer_speed: f64,
    pub round_speed: f64,
    /// The speed's excess over the outer one is below its greatest times exp(−(s / this)²).
    pub reach: f64,
    /// By what factor the sources fall from one order m to the next; 0 for axial symmetry.
    pub decay: f64,
}

/// What one leaf shows.
struct Look {
    s: f64,
    /// The greatest speeds along θ and along φ.
    speeds: [f64; 2],
    spectrum: Vec<f64>,
}

impl Look {
    fn speed(&self) -> f64 {
        self.speeds.into_iter().fold(FLAT_SPEED, f64::max)
    }
}

impl Survey {
    pub fn new(isa: Isa, spheroids: &Spheroids) -> Result<Survey, Stop> {
        let (sphere, last) = (Sphere::new(NODES), spheroids.horizon_leaf());
        let look = |leaf: usize| {
            let s = last * (leaf as f64 + 0.5) / LEAVES as f64;
            let background = Background::new(isa, spheroids, &sphere, s, Vec::new());
            background.check(spheroids, &sphere)?;
            Ok(Look {
                s,
                speeds: speeds(&sphere, &background),
                spectrum: spectrum(isa, spheroids, &sphere, &background),
            })
        };
        let leaves: Vec<Result<Look, Stop>> = (0..LEAVES).into_par_iter().map(look).collect();
        let leaves = leaves.into_iter().collect::<Result<Vec<_>, _>>()?;
        let size = |m: usize| leaves.iter().map(|leaf| leaf.spectrum[m]).fold(0.0, f64::max);
        let is_axial = size(1).max(size(2)) <= 1e-11 * size(0);
        let decay = |m: usize| (size(m) / size(0)).powf((m as f64).recip());

        let (speed, outer_speed) = (leaves.iter().map(Look::speed).fold(0.0, f64::max), leaves[LEAVES - 1].speed());
        let reach = |leaf: &Look| {
            let part = (COVERED * leaf.speed() - outer_speed) / (speed - outer_speed);
            if part > 0.0 { leaf.s / (-part.ln()).sqrt() } else { 0.0 }
        };
        Ok(Survey {
            speed,
            outer_speed,
            round_speed: leaves.iter().map(|leaf| leaf.speeds[1]).fold(FLAT_SPEED, f64::max),
            reach: leaves.iter().map(reach).fold(LEAST_REACH * last, f64::max),
            decay: if is_axial { 0.0 } else { decay(NODES.order - 1).max(decay(NODES.order)) },
        })
    }
}

fn speeds(sphere: &Sphere, background: &Background) -> [f64; 2] {
    let speeds = background.each().map(|(_, ring, node)| {
        let (sin, sinh) = (sphere.sin[ring], background.s.sinh());
        [(0, 1.0), (1, sin * sinh / sin.hypot(sinh))].map(|(axis, flat)| {
            let own =
                node.coefficients.shift[axis].abs() + node.coefficients.characteristics(axis, node.own.value[0]).wave;
            node.outside * own * flat + (1.0 - node.outside) * FLAT_SPEED
        })
    });
    speeds.fold([0.0; 2], |[along, round], here| [here[0].max(along), here[1].max(round)])
}

/// The size of each order in the source of n.
fn spectrum(isa: Isa, spheroids: &Spheroids, sphere: &Sphere, background: &Background) -> Vec<f64> {
    let mut workspace = Workspace::new(sphere);
    workspace.evaluate(isa, spheroids, sphere, background);
    let by_order = sphere.by_order(&workspace.lapse_rate);
    let size =
        |m: usize, ring: usize| by_order[[2 * m, ring]].hypot(by_order[[2 * m + 1, ring]]) / sphere.weights[ring];
    (0..=NODES.order).map(|m| (0..sphere.rings()).map(|ring| size(m, ring)).fold(0.0, f64::max)).collect()
}
