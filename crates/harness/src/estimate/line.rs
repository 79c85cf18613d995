//! The least-squares line through some points.

pub struct Line {
    pub slope: f64,
    /// The sum of the squares by which it misses the points.
    pub misfit: f64,
    /// The mean of the points' x, and the sum of the squares of their distances from it.
    pub middle: f64,
    pub spread: f64,
}

impl Line {
    pub fn through(points: &[(f64, f64)]) -> Line {
        let sum = |of: &dyn Fn(f64, f64) -> f64| points.iter().map(|&(x, y)| of(x, y)).sum::<f64>();
        let [middle, level] = [sum(&|x, _| x), sum(&|_, y| y)].map(|total| total / points.len() as f64);
        let spread = sum(&|x, _| (x - middle).powi(2));
        let slope = sum(&|x, y| (x - middle) * (y - level)) / spread;
        Line { slope, misfit: sum(&|x, y| (y - level - slope * (x - middle)).powi(2)), middle, spread }
    }
}
