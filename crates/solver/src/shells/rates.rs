//! How the corrections change from leaf to leaf.
//!
//! The unknowns are N = N⁰ (1 + n), k = k⁰ + δk and K = K⁰ + δK, and F stands for the right-hand sides of the
//! constraints. Those need hold only outside the horizons, so within them χ hands over to a harmless system. With the
//! derivatives of the unit sphere, and q = √(2 c Σ M):
//!
//! ```text
//! ∂_s n  = χ K* (F_N − (1 + n) ∂_s N⁰) / (N⁰ (χ K* + (1 − χ)(1 + A/b)))  +  (1 − χ) 0.2 Δn
//! ∂_s δk = χ (F_k − ∂_s k⁰)  +  (1 − χ) ((q/2) ∇δK + ν ∇ div δk)
//! ∂_s δK = χ (F_K − ∂_s K⁰)  +  (1 − χ) div δk / q
//! ```
//!
//! Waves that were frozen or damped inside would pile up at the edge of χ.
//! F has κ⁰ + δκ in place of κ; see [`Steering`].

use super::background::{Background, Node, SLOTS};
use super::harmonics::Modes;
use super::sphere::{LAPSE_FIELDS, Nodal, Sphere, WAVE_FIELDS};
use super::spheroids::Spheroids;
use super::steering::Steering;
use crate::geometry::equations::Local;
use crate::number::{Isa, Jet, Lanes, Packed, Real, each, first_factor, vectorised};

/// The diffusivity of n inside the holes.
pub(super) const INNER_DIFFUSION: f64 = 0.2;

/// The corrections and their rates at the nodes of a leaf.
pub(super) struct Workspace {
    lapse: Nodal,
    waves: Nodal,
    /// ⟨δK⟩.
    mean: f64,
    /// ∂_s n, and what [`Sphere::scalar_and_covector`] needs of ∂_s δK and ∂_s δk, all times the rings' weights.
    pub lapse_rate: Nodal,
    pub wave_rates: Nodal,
}

impl Workspace {
    /// With no corrections.
    pub fn new(sphere: &Sphere) -> Workspace {
        let [lapse, waves, lapse_rate, wave_rates] =
            [LAPSE_FIELDS, WAVE_FIELDS, 1, 3].map(|fields| sphere.nodal(fields));
        Workspace { lapse, waves, mean: 0.0, lapse_rate, wave_rates }
    }

    pub fn set_lapse(&mut self, sphere: &Sphere, n: &Modes) {
        sphere.lapse(n, &mut self.lapse);
    }

    pub fn set_waves(&mut self, sphere: &Sphere, waves: &Modes) {
        sphere.waves(waves, &mut self.waves);
        self.mean = waves[[0; 4]] * first_factor(0);
    }

    /// The meridian and the ring at which n is least, and its value there. NaN counts as least.
    pub fn least_lapse(&self, rings: usize) -> (usize, usize, f64) {
        let nodes = self.lapse.indexed_iter().filter(|((_, column), _)| *column < rings);
        let key = |n: f64| if n.is_nan() { f64::NEG_INFINITY } else { n };
        let ((meridian, ring), &n) = nodes.min_by(|a, b| key(*a.1).total_cmp(&key(*b.1))).expect("a leaf has nodes");
        (meridian, ring, n)
    }

    /// Evaluates the rates.
    pub fn evaluate(&mut self, isa: Isa, spheroids: &Spheroids, sphere: &Sphere, background: &Background) {
        let steering = Steering::new(spheroids, background.s.sinh(), self.mean);
        let impedance = (2.0 * spheroids.focus * spheroids.mass).sqrt();
        vectorised!(isa, |zero| self.fill(zero, sphere, &background.nodes, steering, impedance));
    }

    #[inline(always)]
    fn fill<V: Lanes>(&mut self, zero: V, sphere: &Sphere, nodes: &[f64], steering: Steering, impedance: f64) {
        let (rings, whole) = (sphere.rings(), "nodal values are in standard order");
        let (lapse, waves) = (self.lapse.as_slice().expect(whole), self.waves.as_slice().expect(whole));
        let lapse_rate = self.lapse_rate.as_slice_mut().expect(whole);
        let wave_rates = self.wave_rates.as_slice_mut().expect(whole);
        for (index, cell) in nodes.chunks_exact(SLOTS * V::LEN).enumerate() {
            let (meridian, ring) = (index * V::LEN / rings, index * V::LEN % rings);
            let lapse = each!(f in 6 => zero.load(&lapse[(meridian * LAPSE_FIELDS + f) * rings + ring..]));
            let waves = each!(d in 3 => each!(f in 4 => zero.load(&waves[(meridian * WAVE_FIELDS + 4 * d + f) * rings + ring..])));
            let (cos, per_sin) = (zero.load(&sphere.cos[ring..]), zero.load(&sphere.sin[ring..]).recip());

            let correction = Correction::new(lapse, waves, cos, per_sin);
            let [n, k_theta, k_phi, trace] = correction.rates(Node::unpack(zero, cell), steering, impedance);

            let weight = zero.load(&sphere.weights[ring..]);
            (n * weight).store(&mut lapse_rate[meridian * rings + ring..]);
            let weighted = [trace * weight, k_theta * per_sin * weight, k_phi * per_sin.squared() * weight];
            each!(f in 3 => weighted[f].store(&mut wave_rates[(meridian * 3 + f) * rings + ring..]));
        }
    }
}

/// n, δk_θ, δk_φ and δK at a node.
struct Correction<T> {
    local: Local<T>,
    /// Δn on the unit sphere, and div δk with its gradient.
    laplacian: T,
    divergence: T,
    d_divergence: [T; 2],
}

impl<T: Real> Correction<T> {
    /// From the fields that [`Sphere`] gives.
    #[inline(always)]
    fn new(lapse: [T; 6], waves: [[T; 4]; 3], cos: T, per_sin: T) -> Self {
        let [n, slope, laplacian, n_phi, slope_phi, n_phi_phi] = lapse;
        let ([[trace, u, w, divergence], along, round], per_sin2) = (waves, per_sin.squared());
        let local = Local {
            value: [n, u * per_sin, w, trace],
            d: [
                [slope * per_sin, n_phi],
                [(along[1] - cos * u) * per_sin2, round[1] * per_sin],
                [along[2] * per_sin, round[2]],
                [along[0] * per_sin, round[0]],
            ],
            dd_lapse: [laplacian - (cos * slope + n_phi_phi) * per_sin2, slope_phi * per_sin, n_phi_phi],
        };
        Correction { local, laplacian, divergence, d_divergence: [along[3] * per_sin, round[3]] }
    }

    /// The same with N⁰ n in place of n.
    #[inline(always)]
    fn times_lapse(&self, own: &Local<T>) -> Local<T> {
        let (mut scaled, n, d_n) = (self.local, self.local.value[0], self.local.d[0]);
        let (lapse, d_lapse) = (own.value[0], own.d[0]);
        scaled.value[0] = lapse * n;
        scaled.d[0] = each!(a in 2 => lapse * d_n[a] + d_lapse[a] * n);
        scaled.dd_lapse = each!(pair in 3 => {
            let (a, b) = (pair / 2, pair.div_ceil(2));
            lapse * self.local.dd_lapse[pair] + d_lapse[a] * d_n[b] + d_lapse[b] * d_n[a] + own.dd_lapse[pair] * n
        });
        scaled
    }

    /// ∂_s of each.
    #[inline(always)]
    fn rates(&self, node: Node<T>, steering: Steering, impedance: f64) -> [T; 4] {
        let Node { mut coefficients, own, rate, outside, expansion, .. } = node;
        let (n, trace, d_trace) = (self.local.value[0], self.local.value[3], self.local.d[3]);
        let kappa =
            steering.kappa(jet(trace, d_trace), jet(self.divergence, self.d_divergence), jet(own.value[0], own.d[0]));
        coefficients.kappa = coefficients.kappa + kappa.value;
        coefficients.force = each!(a in 2 => coefficients.force[a] + kappa.d[a]);

        let full = coefficients.rates(&own.plus(&self.times_lapse(&own)));
        let inside = -outside + 1.0;
        let weight = outside * coefficients.expansion * (own.value[0] * expansion).recip();
        let n_rate = weight * (full[0] - (n + 1.0) * rate[0]) + inside * self.laplacian * INNER_DIFFUSION;
        let inner_k_rate = each!(a in 2 => d_trace[a] * (0.5 * impedance) + self.d_divergence[a] * steering.viscosity);
        let k_rate = each!(a in 2 => outside * (full[1 + a] - rate[1 + a]) + inside * inner_k_rate[a]);
        let trace_rate = outside * (full[3] - rate[3]) + inside * self.divergence * impedance.recip();
        [n_rate, k_rate[0], k_rate[1], trace_rate]
    }
}

/// A value with its gradient along the leaf.
#[inline(always)]
fn jet<T: Real>(value: T, d: [T; 2]) -> Jet<T> {
    Jet { value, d: [d[0], d[1], value.constant(0.0)] }
}
