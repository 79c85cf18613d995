//! Moving a surface of one degree until its expansion vanishes.
//!
//! The steps are Newton's wherever the surface is stable, and those of an implicit flow elsewhere. So it settles only on
//! a stable surface, as an outermost one is, and never on the unstable one that lies within every common horizon.

use super::basis::{Basis, Coefficients, Sloped, modes, zeros};
use super::expansion::{Terms, terms};
use super::found::NotFound;
use super::shape::Shape;
use crate::diagnose::pointwise::Data;
use crate::geometry::vectors::{Vector, dot3};
use crate::number::{Anderson, eigenvalue, inner};

const MOST_STEPS: usize = 40;
/// No step changes R by more than this part of it.
const LONGEST: f64 = 0.2;
/// Newton's steps square their error, so one that is this short leaves round-off.
const LAST: f64 = 1e-6;
/// The inverse time steps that are tried in turn, in the units of ℓ (ℓ + 1).
const DAMPINGS: [f64; 7] = [0.0, 0.02, 0.1, 0.5, 2.5, 12.0, 60.0];
/// A surface whose least radius is this part of its greatest is about to break in two.
const PINCHED: f64 = 0.08;

/// Where a surface may go: it is given the surface and its nodes.
pub(super) type Bounds<'a> = &'a dyn Fn(&Shape, &[Vector]) -> bool;

/// A flow that did not settle.
pub(super) struct Lost {
    pub why: NotFound,
    /// The surface that came nearest to settling, and by about what part of R it missed.
    pub nearest: Shape,
    pub miss: f64,
}

/// The surface near `shape` that has no expansion.
pub(super) fn settle(data: Data<'_>, bounds: Bounds<'_>, basis: &Basis, mut shape: Shape) -> Result<Shape, Box<Lost>> {
    let mut lost = Box::new(Lost { why: NotFound::Unsettled, nearest: shape.clone(), miss: f64::INFINITY });
    for _ in 0..MOST_STEPS {
        let radii = basis.sum(&shape.radius);
        if let Some(why) = fault(bounds, basis, &shape, &radii) {
            lost.why = why;
            break;
        }
        let linear = Linear::new(basis, terms(data, &shape, basis, &radii));
        let residual = basis.integrals(|node| linear.terms[node].map(|term| -term.value));
        let miss = size(&linear.precondition(residual.clone(), 0.0)) / size(&shape.radius);
        if miss < lost.miss {
            (lost.nearest, lost.miss) = (shape.clone(), miss);
        }

        let Some(damping) = DAMPINGS.into_iter().find(|&damping| linear.is_stable(damping)) else { break };
        let Some(step) = linear.solve(&residual, damping, 1e-6) else { break };
        let parts = basis.sum(&step).into_iter().zip(&radii).map(|(step, radius)| (step[0] / radius[0]).abs());
        let length = parts.fold(0.0, f64::max);
        shape.radius.scaled_add((LONGEST / length).min(1.0), &step);
        if damping == 0.0 && length < LAST {
            return Ok(shape);
        }
    }
    Err(lost)
}

fn fault(bounds: Bounds<'_>, basis: &Basis, shape: &Shape, radii: &[Sloped]) -> Option<NotFound> {
    let greatest = radii.iter().map(|radius| radius[0]).fold(0.0, f64::max);
    if !radii.iter().all(|radius| radius[0] > PINCHED * greatest) {
        return Some(NotFound::Pinched);
    }
    let points = basis.nodes.iter().zip(radii).map(|(node, radius)| shape.point(node.axes[0], radius[0]));
    (!bounds(shape, &points.collect::<Vec<_>>())).then_some(NotFound::Strayed)
}

fn size(series: &Coefficients) -> f64 {
    inner(series, series).sqrt()
}

/// How the expansion changes with the surface.
struct Linear<'a> {
    basis: &'a Basis,
    terms: Vec<Terms>,
    /// The factor of the Laplacian at each node, and its mean.
    stiffness: Vec<f64>,
    mean: f64,
}

impl Linear<'_> {
    fn new(basis: &Basis, terms: Vec<Terms>) -> Linear<'_> {
        let stiffness: Vec<f64> = terms.iter().map(|terms| terms[1].d[1].midpoint(terms[2].d[2])).collect();
        let mean = stiffness.iter().sum::<f64>() / stiffness.len() as f64;
        Linear { basis, terms, stiffness, mean }
    }

    /// By the maximum principle, it is if a push outward everywhere moves it outward everywhere.
    fn is_stable(&self, damping: f64) -> bool {
        let push = self.basis.series(|node| self.stiffness[node]);
        self.solve(&push, damping, 1e-3).is_some_and(|moved| self.basis.sum(&moved).iter().all(|at| at[0] > 0.0))
    }

    /// The change of R that changes the integrals of the expansion by `wanted`, to a relative `tolerance`.
    fn solve(&self, wanted: &Coefficients, damping: f64, tolerance: f64) -> Option<Coefficients> {
        let (mut step, mut anderson) = (zeros(self.basis.degree), Anderson::default());
        let enough = tolerance * size(&self.precondition(wanted.clone(), damping));
        for _ in 0..150 {
            let change = self.precondition(wanted - self.apply(&step, damping), damping);
            if size(&change) <= enough {
                return Some(step);
            }
            anderson.advance(&mut step, change);
        }
        None
    }

    fn apply(&self, step: &Coefficients, damping: f64) -> Coefficients {
        let step = self.basis.sum(step);
        self.basis.integrals(|node| {
            let mut change = self.terms[node].map(|term| dot3(term.d, step[node]));
            change[0] += damping * self.stiffness[node] * step[node][0];
            change
        })
    }

    /// Solves as if the surface were Schwarzschild's horizon.
    fn precondition(&self, mut integrals: Coefficients, damping: f64) -> Coefficients {
        for (row, l) in modes(self.basis.degree) {
            integrals[[row, l]] /= self.mean * (eigenvalue(l) + 1.0 + damping);
        }
        integrals
    }
}
