//! Finite differences along a leaf.
//!
//! Every node uses the centred stencil. Ghost nodes, extrapolated with a polynomial of the
//! scheme's degree, turn it into the one-sided formula at a wall.

use super::tiles::{GHOSTS, Layout, Reader, Tiles};
use crate::equations::Local;
use crate::number::{Lanes, Real, each};
use crate::scheme::Order;

/// Centred differences for one grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stencil {
    pub order: Order,
    /// 1/h along x and y.
    pub per_spacing: [f64; 2],
}

/// h times the first derivative at the middle of five values.
#[inline(always)]
fn first<T: Real, const WIDE: bool>(u: [T; 5]) -> T {
    if WIDE { (u[3] - u[1]) * (2.0 / 3.0) - (u[4] - u[0]) * (1.0 / 12.0) } else { (u[3] - u[1]) * 0.5 }
}

/// h² times the second derivative at the middle of five values.
#[inline(always)]
fn second<T: Real, const WIDE: bool>(u: [T; 5]) -> T {
    let near = (u[3] - u[2]) + (u[1] - u[2]);
    if WIDE { near * (4.0 / 3.0) - ((u[4] - u[2]) + (u[0] - u[2])) * (1.0 / 12.0) } else { near }
}

/// The fields `offset - 2` nodes along x from a cell.
#[inline(always)]
fn displaced<V: Lanes>(state: &Reader<'_, V>, tile: usize, row: usize, offset: usize) -> [V; 4] {
    // Counted from two tiles to the left, the wanted lanes start `by` lanes into the tile `ahead`.
    let start = 2 * V::LEN + offset - 2;
    let (ahead, by) = (start / V::LEN, start % V::LEN);
    let left: [V; 4] = state.get((tile + ahead).saturating_sub(2), row);
    if by == 0 {
        return left;
    }
    let right: [V; 4] = state.get((tile + ahead).saturating_sub(1), row);
    each!(f in 4 => left[f].slide(right[f], by))
}

impl Stencil {
    /// The fields and their derivatives in one cell, and each field's largest second difference.
    #[inline(always)]
    pub fn apply<V: Lanes>(&self, state: &Reader<'_, V>, tile: usize, row: usize) -> (Local<V>, [V; 4]) {
        match self.order {
            Order::Second => self.differences::<V, false>(state, tile, row),
            Order::Fourth => self.differences::<V, true>(state, tile, row),
        }
    }

    #[inline(always)]
    fn differences<V: Lanes, const WIDE: bool>(
        &self,
        state: &Reader<'_, V>,
        tile: usize,
        row: usize,
    ) -> (Local<V>, [V; 4]) {
        // The narrow stencil never uses its outer values, so they are not fetched.
        let reach = if WIDE { [0, 1, 2, 3, 4] } else { [2, 1, 2, 3, 2] };
        let patch = each!(j, i in 5 => displaced(state, tile, row + reach[j] - 2, reach[i]));
        let along_x = each!(f in 4 => each!(i in 5 => patch[2][i][f]));
        let along_y = each!(f in 4 => each!(j in 5 => patch[j][2][f]));
        let slopes = each!(j in 5 => first::<V, WIDE>(each!(i in 5 => patch[j][i][0])));
        let [px, py] = self.per_spacing;
        let bend = each!(f in 4 => second::<V, false>(along_x[f]).abs().greater(second::<V, false>(along_y[f]).abs()));
        let local = Local {
            value: patch[2][2],
            d: each!(f in 4 => [first::<V, WIDE>(along_x[f]) * px, first::<V, WIDE>(along_y[f]) * py]),
            dd_lapse: [
                second::<V, WIDE>(along_x[0]) * (px * px),
                first::<V, WIDE>(slopes) * (px * py),
                second::<V, WIDE>(along_y[0]) * (py * py),
            ],
        };
        (local, bend)
    }

    /// Extrapolates the state to the ghost nodes: along x first, then along y with the corners.
    pub fn fill_ghosts(&self, layout: Layout, state: &mut Tiles) {
        let last = layout.last;
        for row in GHOSTS..=last {
            self.extrapolate(state, |k| [k, row]);
            self.extrapolate(state, |k| [last + GHOSTS - k, row]);
        }
        for column in 0..=last + GHOSTS {
            self.extrapolate(state, |k| [column, k]);
            self.extrapolate(state, |k| [column, last + GHOSTS - k]);
        }
    }

    /// Fills the ghosts of one line, whose nodes `node` counts from the outermost ghost inward.
    #[inline(always)]
    fn extrapolate(&self, state: &mut Tiles, node: impl Fn(usize) -> [usize; 2]) {
        let [a, b, c] = each!(k in 3 => state.node::<4>(node(GHOSTS + k)));
        if self.order == Order::Second {
            return state.set_node(node(1), each!(f in 4 => 3.0 * (a[f] - b[f]) + c[f]));
        }
        let cubic = |[a, b, c, d]: [[f64; 4]; 4]| each!(f in 4 => 4.0 * (a[f] + c[f]) - 6.0 * b[f] - d[f]);
        let inner = cubic([a, b, c, state.node(node(GHOSTS + 3))]);
        state.set_node(node(1), inner);
        state.set_node(node(0), cubic([inner, a, b, c]));
    }
}
