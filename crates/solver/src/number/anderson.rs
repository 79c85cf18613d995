//! Anderson's mixing. On a linear problem it is as good as GMRES.

use ndarray::{Array, Dimension};

/// Speeds up an iteration x ← x + f(x), from how f has changed with x.
#[derive(Default)]
pub(crate) struct Anderson<D: Dimension> {
    last: Option<[Array<f64, D>; 2]>,
    /// Orthonormal changes of f, each with the change of x + f that goes with it.
    changes: Vec<[Array<f64, D>; 2]>,
}

/// The inner product of two arrays in standard order.
pub(crate) fn inner<D: Dimension>(a: &Array<f64, D>, b: &Array<f64, D>) -> f64 {
    let [a, b] = [a, b].map(|array| ndarray::aview1(array.as_slice().expect("it is in standard order")));
    a.dot(&b)
}

impl<D: Dimension> Anderson<D> {
    /// Moves `x` on, given f there.
    pub fn advance(&mut self, x: &mut Array<f64, D>, f: Array<f64, D>) {
        *x += &f;
        if let Some([last_f, last_sum]) = self.last.take() {
            let (mut change, mut of_sum) = (&f - &last_f, &*x - &last_sum);
            for [known, its_sum] in &self.changes {
                let overlap = inner(known, &change);
                change.scaled_add(-overlap, known);
                of_sum.scaled_add(-overlap, its_sum);
            }
            let length = inner(&change, &change).sqrt();
            if length > 0.0 {
                self.changes.push([change / length, of_sum / length]);
            }
        }
        let sum = x.clone();
        self.changes.iter().for_each(|[change, of_sum]| x.scaled_add(-inner(change, &f), of_sum));
        self.last = Some([f, sum]);
    }
}
