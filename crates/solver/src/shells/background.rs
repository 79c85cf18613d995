//! All that is known on a leaf before it is solved.

use super::sphere::Sphere;
use super::spheroids::{Place, Spheroids};
use crate::error::{Cause, Stop};
use crate::geometry::equations::{Coefficients, Local};
use crate::geometry::hole::Slicing;
use crate::geometry::metric::Slice;
use crate::geometry::shifted::Pulled;
use crate::geometry::split::Z;
use crate::number::{Isa, Lanes, Packed, each, packed, vectorised};

/// χ = Π (1 − exp(−(d / this)⁴)) for the depth d in each hole. It is 1 to 3e-11 on a horizon.
const FADE: f64 = 0.45;
/// In the static slicing high spins take this instead. χ is then 1 to 1e-6 on a horizon, and leaves out the steepest
/// part of their free data.
const WIDE_FADE: f64 = 0.52;

packed! {
    /// The free data at one node.
    struct Node<T> {
        coefficients: Coefficients<T>,
        /// The free data's own fields.
        own: Local<T>,
        /// ∂_s of each.
        rate: [T; 4],
        /// χ, which is 1 where the constraints are solved and 0 at the holes' centres.
        outside: T,
        /// χ K* + (1 − χ) (1 + A/b), which takes the place of K* in the equation for n.
        expansion: T,
        /// The lesser of the two depths.
        depth: T,
    }
}

pub(super) const SLOTS: usize = <Node<f64> as Packed<f64>>::SLOTS;

/// The nodes of one leaf, meridian after meridian, in whole vectors.
pub(super) struct Background {
    pub s: f64,
    pub nodes: Vec<f64>,
    lanes: usize,
    rings: usize,
}

impl Background {
    /// Evaluates the leaf at `s`, into `room`.
    pub fn new(isa: Isa, spheroids: &Spheroids, sphere: &Sphere, s: f64, mut room: Vec<f64>) -> Background {
        room.resize(sphere.meridians.len() * sphere.rings() * SLOTS, 0.0);
        vectorised!(isa, |zero| fill(zero, spheroids, sphere, s, &mut room));
        Background { s, nodes: room, lanes: isa.lanes(), rings: sphere.rings() }
    }

    /// Each node, with its meridian and its ring.
    pub fn each(&self) -> impl Iterator<Item = (usize, usize, Node<f64>)> {
        (0..self.nodes.len() / SLOTS).map(|index| {
            let first = index / self.lanes * self.lanes * SLOTS + index % self.lanes;
            let slots: [f64; SLOTS] = std::array::from_fn(|slot| self.nodes[first + slot * self.lanes]);
            (index / self.rings, index % self.rings, Node::unpack(0.0, &slots))
        })
    }

    /// The point of a node.
    pub fn point(&self, spheroids: &Spheroids, sphere: &Sphere, meridian: usize, ring: usize) -> [f64; 3] {
        let (theta, phi) = ([sphere.cos[ring], sphere.sin[ring]], sphere.meridians[meridian]);
        let place = Place { cosh: self.s.cosh(), sinh: self.s.sinh(), theta, phi };
        spheroids.to_global(spheroids.point(place))
    }

    /// Refuses a leaf on which the equation for n would run backwards, or K* is not positive outside the horizons.
    pub fn check(&self, spheroids: &Spheroids, sphere: &Sphere) -> Result<(), Stop> {
        // Where χ is 1 the blended expansion is K*. It is the last slot but one, so a sound leaf need not be unpacked.
        let tails =
            self.nodes.chunks_exact(SLOTS * self.lanes).map(|cell| &cell[(SLOTS - 2) * self.lanes..][..self.lanes]);
        if tails.flatten().all(|&expansion| expansion > 0.0) {
            return Ok(());
        }
        let worst = self.each().max_by(|a, b| (-a.2.expansion).total_cmp(&-b.2.expansion));
        let (meridian, ring, node) = worst.expect("a leaf has nodes");
        let cause = Cause::Concave { expansion: node.coefficients.expansion, depth: node.depth };
        Err(Stop { place: self.point(spheroids, sphere, meridian, ring), cause })
    }
}

#[inline(always)]
fn fill<V: Lanes>(zero: V, spheroids: &Spheroids, sphere: &Sphere, s: f64, nodes: &mut [f64]) {
    let radii = [zero.constant(spheroids.focus * s.cosh()), zero.constant(spheroids.focus * s.sinh())];
    let inner_expansion = 1.0 + s.tanh().recip();
    let width = if spheroids.slicing == Slicing::Static { FADE + spheroids.whirl * (WIDE_FADE - FADE) } else { FADE };
    for (index, cell) in nodes.chunks_exact_mut(SLOTS * V::LEN).enumerate() {
        let (meridian, ring) = (index * V::LEN / sphere.rings(), index * V::LEN % sphere.rings());
        let theta = [zero.load(&sphere.cos[ring..]), zero.load(&sphere.sin[ring..])];
        let (x, basis) = Spheroids::jets(radii, theta, each!(k in 2 => zero.constant(sphere.meridians[meridian][k])));

        let Pulled { h, k } = spheroids.pair.pulled(&x, &basis);
        let slice = Slice { h, k, alpha_squared: zero.constant(1.0) };
        let (coefficients, fields) = Coefficients::of(&slice);
        let point = each!(i in 3 => x[i].first.value);
        let depths = each!(a in 2 => spheroids.pair.holes[a].depth(&point));
        let outside = fade(depths[0], width) * fade(depths[1], width);
        let node = Node {
            own: Local::exact(&slice, &fields),
            rate: each!(f in 4 => fields[f].d[Z]),
            outside,
            expansion: outside * coefficients.expansion + (-outside + 1.0) * inner_expansion,
            depth: -(-depths[0]).greater(-depths[1]),
            coefficients,
        };
        node.pack(cell);
    }
}

/// One hole's factor of χ.
#[inline(always)]
fn fade<V: Lanes>(depth: V, width: f64) -> V {
    /// Beyond so many widths the factor is 1 to round-off.
    const CLEAR: f64 = 2.5;
    let mut lanes = [0.0; 8];
    depth.store(&mut lanes);
    for lane in &mut lanes[..V::LEN] {
        *lane = if *lane > CLEAR * width { 1.0 } else { -(-(*lane / width).powi(4)).exp_m1() };
    }
    depth.load(&lanes)
}
