//! Index notation, written out at compile time.

use super::real::Real;

/// A tensor in index notation: `each!(a in 2 => …)` is an array, `each!(a, b in 2 => …)` a matrix.
///
/// It is written out at compile time, so the compiler drops the components that nobody reads.
macro_rules! each {
    ($i:ident, $($rest:ident),+ in $n:tt => $body:expr) => {
        $crate::number::index::each!($i in $n => $crate::number::index::each!($($rest),+ in $n => $body))
    };
    ($i:ident in 2 => $body:expr) => { $crate::number::index::each!($i: 0 1 => $body) };
    ($i:ident in 3 => $body:expr) => { $crate::number::index::each!($i: 0 1 2 => $body) };
    ($i:ident in 4 => $body:expr) => { $crate::number::index::each!($i: 0 1 2 3 => $body) };
    ($i:ident in 5 => $body:expr) => { $crate::number::index::each!($i: 0 1 2 3 4 => $body) };
    ($i:ident in 6 => $body:expr) => { $crate::number::index::each!($i: 0 1 2 3 4 5 => $body) };
    ($i:ident in 10 => $body:expr) => { $crate::number::index::each!($i: 0 1 2 3 4 5 6 7 8 9 => $body) };
    ($i:ident: $($k:literal)+ => $body:expr) => { [$({ let $i: usize = $k; $body }),+] };
}

/// Like `each!` with two indices, for a symmetric tensor: only `i <= j` is evaluated.
macro_rules! symmetric {
    ($i:ident, $j:ident in 2 => $body:expr) => {{
        let [xx, xy, yy] = $crate::number::index::symmetric!($i, $j: (0, 0) (0, 1) (1, 1) => $body);
        [[xx, xy], [xy, yy]]
    }};
    ($i:ident, $j:ident in 3 => $body:expr) => {{
        let [xx, xy, xz, yy, yz, zz] =
            $crate::number::index::symmetric!($i, $j: (0, 0) (0, 1) (0, 2) (1, 1) (1, 2) (2, 2) => $body);
        [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]
    }};
    ($i:ident, $j:ident: $(($row:literal, $column:literal))+ => $body:expr) => {
        [$({ let ($i, $j): (usize, usize) = ($row, $column); $body }),+]
    };
}

/// A contraction: `sum!(a, b in 2 => …)` adds the body over every value of the indices.
macro_rules! sum {
    ($i:ident, $($rest:ident),+ in $n:tt => $body:expr) => {
        $crate::number::index::sum!($i in $n => $crate::number::index::sum!($($rest),+ in $n => $body))
    };
    ($i:ident in 2 => $body:expr) => {{
        let [x, y] = $crate::number::index::each!($i in 2 => $body);
        x + y
    }};
    ($i:ident in 3 => $body:expr) => {{
        let [x, y, z] = $crate::number::index::each!($i in 3 => $body);
        x + y + z
    }};
}

/// A contraction of two factors, in fused operations: `dot!(a in 2 => u[a], v[a])` is u·v.
macro_rules! dot {
    ($i:ident in $n:tt => $left:expr, $right:expr) => {
        $crate::number::index::Factor::dot($crate::number::index::each!($i in $n => ($left, $right)))
    };
}

/// The second factor of a `dot!`: a number like the first, or a plain constant in [`Plain`].
pub(crate) trait Factor<T: Real>: Copy {
    fn times(self, other: T) -> T;
    fn accumulate(self, other: T, total: T) -> T;

    #[inline(always)]
    fn dot<const N: usize>(pairs: [(T, Self); N]) -> T {
        const { assert!(N == 2 || N == 3) };
        let two = pairs[1].1.accumulate(pairs[1].0, pairs[0].1.times(pairs[0].0));
        if N == 2 { two } else { pairs[N - 1].1.accumulate(pairs[N - 1].0, two) }
    }
}

impl<T: Real> Factor<T> for T {
    #[inline(always)]
    fn times(self, other: T) -> T {
        other * self
    }
    #[inline(always)]
    fn accumulate(self, other: T, total: T) -> T {
        other.times_plus(self, total)
    }
}

/// A factor that is the same at every point.
#[derive(Clone, Copy)]
pub(crate) struct Plain(pub f64);

impl<T: Real> Factor<T> for Plain {
    #[inline(always)]
    fn times(self, other: T) -> T {
        other * self.0
    }
    #[inline(always)]
    fn accumulate(self, other: T, total: T) -> T {
        other.scaled_plus(self.0, total)
    }
}

pub(crate) use {dot, each, sum, symmetric};
