//! The size of an error, and where it sits.

/// The normalised norms of some values. Both are NaN if any value is not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Norms {
    /// The root mean square over all nodes.
    pub l2: f64,
    /// The largest magnitude.
    pub linf: f64,
}

impl Norms {
    /// The norms of `values`.
    pub fn of(values: &[f64]) -> Norms {
        let (sum, linf) = squares(values, 1.0);
        if sum.is_nan() || linf.is_infinite() || values.is_empty() {
            return Norms { l2: f64::NAN, linf: f64::NAN };
        }
        // Squares of very small or very large numbers would vanish or overflow.
        let unit = if linf == 0.0 || (1e-100..1e100).contains(&linf) { 1.0 } else { linf.max(f64::MIN_POSITIVE) };
        let sum = if unit == 1.0 { sum } else { squares(values, unit.recip()).0 };
        Norms { l2: unit * (sum / values.len() as f64).sqrt(), linf }
    }
}

/// The sum of the squares and the largest magnitude, in independent lanes that can be vectorised.
fn squares(values: &[f64], factor: f64) -> (f64, f64) {
    let (mut sums, mut largest) = ([0.0; 8], [0.0_f64; 8]);
    let mut add = |lane: usize, value: f64| {
        sums[lane] += (value * factor).powi(2);
        largest[lane] = if value.abs() > largest[lane] { value.abs() } else { largest[lane] };
    };
    let (chunks, rest) = values.as_chunks::<8>();
    for chunk in chunks {
        (0..8).for_each(|lane| add(lane, chunk[lane]));
    }
    rest.iter().enumerate().for_each(|(lane, &value)| add(lane, value));
    (sums.iter().sum(), largest.into_iter().fold(0.0, f64::max))
}

/// One axis of a grid.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Axis {
    pub name: String,
    /// Increasing.
    pub nodes: Vec<f64>,
}

impl Axis {
    /// The first and the last node.
    pub fn ends(&self) -> [f64; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }

    /// The mean distance between nodes; zero if there is only one.
    pub fn spacing(&self) -> f64 {
        let [first, last] = self.ends();
        (last - first) / (self.nodes.len() - 1).max(1) as f64
    }
}

/// The largest magnitude of an error in each of a few equal patches of the first two axes.
#[derive(Clone, Debug)]
pub struct ErrorMap {
    /// One or two.
    pub axes: Vec<(String, [f64; 2])>,
    /// The number of patches along the first axis.
    pub width: usize,
    /// The first axis runs fastest.
    pub values: Vec<f64>,
}

impl ErrorMap {
    /// The most patches along an axis.
    const SIDE: usize = 65;

    /// The patch of each node, and the number of patches.
    fn patches(axis: Option<&Axis>) -> (Vec<usize>, usize) {
        let Some(axis) = axis.filter(|axis| axis.nodes.len() > 1) else { return (vec![0], 1) };
        // No patch may be narrower than the widest cell, or it could stay empty.
        let ([first, last], widest) =
            (axis.ends(), axis.nodes.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max));
        let intervals = ((last - first) / widest + 1e-3).floor().min((Self::SIDE - 1) as f64);
        let patch = |node: &f64| ((node - first) / (last - first) * intervals).round() as usize;
        (axis.nodes.iter().map(patch).collect(), intervals as usize + 1)
    }

    /// The patches' values for `error` on a grid. A third axis is folded into them.
    pub fn pool(axes: &[Axis], error: &[f64]) -> Vec<f64> {
        let ((columns, width), (rows, height)) = (Self::patches(axes.first()), Self::patches(axes.get(1)));
        let mut values = vec![0.0; width * height];
        for (line, row) in error.chunks(columns.len()).zip(rows.iter().cycle()) {
            let patches = &mut values[row * width..][..width];
            for (value, &column) in line.iter().zip(&columns) {
                patches[column] = if value.abs() > patches[column] { value.abs() } else { patches[column] };
            }
        }
        values
    }

    /// The coordinate along `axis` of the middle of the patch with this index in `values`.
    pub fn coordinate(&self, axis: usize, index: usize) -> f64 {
        let (patch, count) =
            [(index % self.width, self.width), (index / self.width, self.values.len() / self.width)][axis];
        let [first, last] = self.axes[axis].1;
        first + (last - first) * patch as f64 / (count - 1).max(1) as f64
    }

    /// The middle of the patch with the largest error.
    pub fn peak(&self) -> Vec<f64> {
        let index = (0..self.values.len()).max_by(|&a, &b| self.values[a].total_cmp(&self.values[b])).unwrap_or(0);
        (0..self.axes.len()).map(|axis| self.coordinate(axis, index)).collect()
    }

    /// The map with the `values` that [`ErrorMap::pool`] gave; `None` for a single number.
    pub fn new(axes: &[Axis], values: Vec<f64>) -> Option<ErrorMap> {
        let width = Self::patches(Some(axes.first()?)).1;
        Some(ErrorMap {
            axes: axes.iter().take(2).map(|axis| (axis.name.clone(), axis.ends())).collect(),
            width,
            values,
        })
    }
}
