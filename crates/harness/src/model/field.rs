//! One result of a rung.

use std::sync::Arc;

use ndarray::{ArrayD, CowArray, IxDyn};

use super::support::{Axis, Support};

/// Why a solver could not finish a rung. It becomes the reason of a failed check.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// One result of a rung: a number, or values on a grid.
#[derive(Clone, Debug)]
pub struct Field<'a> {
    pub(crate) name: &'a str,
    pub(crate) values: &'a [f64],
    pub(crate) axes: Vec<(&'a str, &'a [f64])>,
    pub(crate) slice: Option<f64>,
    pub(crate) truth: Option<Truth<'a>>,
}

/// What is known of the true values of a field.
#[derive(Clone, Copy, Debug)]
pub enum Truth<'a> {
    Exact(&'a [f64]),
    Error(&'a [f64]),
}

impl<'a> Field<'a> {
    /// A field with these values. Until it has an [`axis`](Field::axis) it is a single number.
    pub fn new(name: &'a str, values: &'a [f64]) -> Field<'a> {
        Field { name, values, axes: Vec::new(), slice: None, truth: None }
    }

    /// Adds an axis, with the increasing coordinates of its nodes.
    ///
    /// There can be three. The values run fastest along the first.
    pub fn axis(mut self, name: &'a str, coordinates: &'a [f64]) -> Field<'a> {
        self.axes.push((name, coordinates));
        self
    }

    /// Gives the exact solution at the same nodes.
    pub fn exact(self, exact: &'a [f64]) -> Field<'a> {
        Field { truth: Some(Truth::Exact(exact)), ..self }
    }

    /// Gives the values less the exact solution, for a solver that has this at hand.
    pub fn error(self, error: &'a [f64]) -> Field<'a> {
        Field { truth: Some(Truth::Error(error)), ..self }
    }

    /// Puts the field on a slice: a height, or a time. The worst error over the slices must show the order, and no
    /// slice's may fall too slowly.
    pub fn at(self, slice: f64) -> Field<'a> {
        Field { slice: Some(slice), ..self }
    }

    /// The grid, or what is wrong with it.
    pub(crate) fn support(&self) -> Result<Support, String> {
        let increasing = |nodes: &[f64]| nodes.iter().all(|node| node.is_finite()) && nodes.is_sorted_by(|a, b| a < b);
        if self.axes.len() > 3 {
            return Err("has more than three axes".to_owned());
        }
        if let Some((name, _)) = self.axes.iter().find(|(_, nodes)| nodes.is_empty() || !increasing(nodes)) {
            return Err(format!("has an axis `{name}` whose coordinates are missing, not finite or not increasing"));
        }
        let axis = |&(name, nodes): &(&str, &[f64])| Axis::new(name, nodes.to_vec());
        Ok(Support::grid(self.axes.iter().map(axis).collect()))
    }
}

/// Values on their support.
#[derive(Clone, Debug)]
pub struct Sampled<'a> {
    pub support: Arc<Support>,
    /// In the support's shape, and in standard order.
    values: CowArray<'a, f64, IxDyn>,
}

impl<'a> Sampled<'a> {
    /// The `values` on `support`, or why they do not fit it.
    pub fn new(support: Arc<Support>, values: impl Into<CowArray<'a, f64, ndarray::Ix1>>) -> Result<Self, String> {
        let (values, shape) = (values.into(), support.shape());
        let (count, nodes) = (values.len(), shape.iter().copied().fold(1, usize::saturating_mul));
        let values = values.into_shape_with_order(shape);
        Ok(Sampled { support, values: values.map_err(|_| format!("has {count} values for a grid of {nodes} nodes"))? })
    }

    /// An array that was made in the shape of `support`.
    pub fn from_array(support: &Arc<Support>, values: ArrayD<f64>) -> Sampled<'static> {
        debug_assert!(values.shape() == support.shape() && values.is_standard_layout());
        Sampled { support: Arc::clone(support), values: values.into() }
    }

    pub fn array(&self) -> &CowArray<'a, f64, IxDyn> {
        &self.values
    }

    pub fn values(&self) -> &[f64] {
        self.values.as_slice().expect("the array is in standard order")
    }

    pub fn into_values(self) -> Vec<f64> {
        self.values.into_owned().into_raw_vec_and_offset().0
    }

    /// These values less `other`, which holds one for each of them.
    pub fn less(&self, mut other: Vec<f64>) -> Sampled<'static> {
        other.iter_mut().zip(self.values()).for_each(|(other, value)| *other = value - *other);
        let array = ArrayD::from_shape_vec(self.values.raw_dim(), other).expect("there is one for each value");
        Sampled::from_array(&self.support, array)
    }
}
