//! What the tests of all of space share.

use leafwise_solver::{Hole, Metric, Region, Simd, Slicing, Space, SpaceData};

pub fn hole(mass: f64, y: f64, speed: f64) -> Hole {
    Hole::new(mass, [0.0, y, 0.0]).moving([speed, 0.0, 0.0])
}

pub fn binary(name: &str) -> [Hole; 2] {
    match name {
        "head-on" => [hole(0.5, 5.0, 0.0), hole(0.5, -5.0, 0.0)],
        "orbit" => [hole(0.5, 5.0, -0.15), hole(0.5, -5.0, 0.15)],
        "spins" => [hole(0.6, 5.0, -0.12).spinning([0.0, 0.0, 0.24]), hole(0.4, -5.0, 0.18).spinning([0.1, 0.05, 0.1])],
        "high spins" => {
            [hole(0.5, 5.0, -0.15).spinning([0.0, 0.0, 0.28]), hole(0.5, -5.0, 0.15).spinning([0.0, 0.0, 0.2])]
        }
        // Axial symmetry makes these two cheap at any degree.
        "unequal" => [hole(0.8, 2.0, 0.0), hole(0.2, -8.0, 0.0)],
        "axial spins" => {
            [hole(0.5, 2.0, 0.0).spinning([0.0, 0.4, 0.0]), hole(0.5, -2.0, 0.0).spinning([0.0, -0.3, 0.0])]
        }
        _ => panic!("{name}"),
    }
}

pub fn solve(holes: &[Hole], degree: usize) -> SpaceData {
    march(&Space::new(Metric::KerrSchild, holes).unwrap(), degree)
}

pub fn in_static_slicing(holes: &[Hole]) -> Space {
    Space::sliced(Metric::KerrSchild, holes, Slicing::Static).unwrap()
}

pub fn march(space: &Space, degree: usize) -> SpaceData {
    space.solve(degree, Simd::Auto, &|_| true).unwrap()
}

/// The largest of all regions.
pub fn residual(data: &SpaceData) -> f64 {
    let residuals: Vec<_> = Region::ALL.iter().filter_map(|&region| data.residuals(region)).flatten().collect();
    assert!(!residuals.is_empty());
    largest(residuals.iter().map(|residual| residual.linf))
}

pub fn largest(sizes: impl IntoIterator<Item = f64>) -> f64 {
    sizes.into_iter().map(|size| if size.is_nan() { f64::INFINITY } else { size.abs() }).fold(0.0, f64::max)
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    largest(a.iter().zip(b).map(|(a, b)| a - b))
}
