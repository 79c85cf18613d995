//! h_ij and K_ij of two holes, from the free data and their corrections.
//!
//! They are split and rebuilt in the leaf's orthonormal frame, which is as good on the axis as anywhere.

use super::spheroids::{Place, Spheroids};
use super::steering::Steering;
use super::window::Correction;
use crate::geometry::pair::straight;
use crate::geometry::shifted::Pulled;
use crate::geometry::split::{reconstruct, split};
use crate::geometry::vectors::Vector;
use crate::number::{Isa, Lanes, Plain, dot, each, gather, packed, scatter, symmetric, vectorised};

packed! {
    /// A point, and how the fields change there.
    struct Site<T> {
        /// In the binary's own frame.
        point: [T; 3],
        /// The unit vectors along θ, φ and s.
        frame: [[T; 3]; 3],
        /// n, and the changes of k_θ, k_φ and K in that frame.
        changes: [T; 4],
        /// δκ is the first of these plus the second over N⁰.
        kappa: [T; 2],
    }
}

impl Site<f64> {
    pub(super) fn new(spheroids: &Spheroids, point: Vector, place: Place, correction: Correction<f64>) -> Self {
        let Correction { lapse, covector: [along, round], divergence, trace, mean } = correction;
        let (frame, length) = spheroids.directions(place);
        let across = (spheroids.focus * place.sinh).max(f64::MIN_POSITIVE);
        let steering = Steering::new(spheroids, place.sinh, mean);
        // The lapse in this frame is for a unit of length, and s has the same scale as θ.
        let kappa = [steering.following(trace), steering.viscosity * divergence / length];
        Site { point, frame, changes: [lapse, along / length, round / across, trace], kappa }
    }
}

/// The data at each of `sites`, in the user's frame.
pub(super) fn rebuild(isa: Isa, spheroids: &Spheroids, sites: &[Site<f64>]) -> Vec<[f64; 12]> {
    let mut found: Vec<[[f64; 4]; 3]> = Vec::with_capacity(sites.len());
    vectorised!(isa, |zero| fill(zero, spheroids, sites, &mut found));
    found.into_iter().map(bytemuck::cast).collect()
}

#[inline(always)]
fn fill<V: Lanes>(zero: V, spheroids: &Spheroids, sites: &[Site<f64>], found: &mut Vec<[[f64; 4]; 3]>) {
    for sites in sites.chunks(V::LEN) {
        scatter::<V, _, _>(corrected::<V>(spheroids, gather(zero, sites)), sites.len(), found);
    }
}

/// The twelve components, four to a row.
#[inline(always)]
fn corrected<V: Lanes>(spheroids: &Spheroids, Site { point, frame, changes, kappa }: Site<V>) -> [[V; 4]; 3] {
    let (x, basis) = straight(point, &frame);
    let Pulled { h, k } = spheroids.pair.pulled(&x, &basis);
    let (mut free, own) = split(&symmetric!(a, b in 3 => h[a][b].value), &k);
    free.kappa = free.kappa + kappa[0] + kappa[1] * own[0].recip();
    let fields = [own[0] * (changes[0] + 1.0), own[1] + changes[1], own[2] + changes[2], own[3] + changes[3]];
    let rebuilt = reconstruct(&free, fields);

    let axes = each!(a, i in 3 => dot!(j in 3 => frame[a][j], Plain(spheroids.axes[j][i])));
    let [h, k] = each!(tensor in 2 => {
        let [xx, xy, xz, yy, yz, zz] = each!(part in 6 => rebuilt[6 * tensor + part]);
        let along = [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]];
        let half = each!(a, j in 3 => dot!(b in 3 => along[a][b], axes[b][j]));
        symmetric!(i, j in 3 => dot!(a in 3 => axes[a][i], half[a][j]))
    });
    [[h[0][0], h[0][1], h[0][2], h[1][1]], [h[1][2], h[2][2], k[0][0], k[0][1]], [k[0][2], k[1][1], k[1][2], k[2][2]]]
}
