//! Six textbook solvers, each with the slips that people make in it.

use std::f64::consts::{PI, TAU};

/// A solution on the nodes `x`, at one of several times if it has a `time`.
pub struct Snapshot {
    pub time: Option<f64>,
    pub x: Vec<f64>,
    pub u: Vec<f64>,
}

/// A scheme, whose bugs are chosen by name. The empty name is none.
pub struct Scheme {
    pub name: &'static str,
    pub order: f64,
    pub solve: fn(usize, &str) -> Vec<Snapshot>,
    /// Of x and t.
    pub exact: fn(f64, f64) -> f64,
    /// Bugs that lower the order, by theory.
    pub slips: &'static [&'static str],
    /// A bug that converges at the full order to another answer.
    pub misprint: &'static str,
}

pub const SCHEMES: [Scheme; 6] = [
    Scheme {
        name: "diffusion",
        order: 2.0,
        solve: diffusion,
        exact: |x, _| x.sin(),
        slips: &["no half cell at the wall", "conductivity at nodes", "source at faces"],
        misprint: "flux",
    },
    Scheme {
        name: "Numerov",
        order: 4.0,
        solve: numerov,
        exact: |x, _| (3.0 * x).sinh(),
        slips: &["weight of a sixth", "h of one node more"],
        misprint: "stiffness",
    },
    Scheme {
        name: "Crank–Nicolson",
        order: 2.0,
        solve: crank_nicolson,
        exact: |x, t| (PI * x).sin() * (2.0 * t).cos(),
        slips: &["off-centred", "source at the old time", "clock starts a step late"],
        misprint: "source",
    },
    Scheme {
        name: "leapfrog",
        order: 2.0,
        solve: leapfrog,
        exact: |x, t| (TAU * x).sin() * (TAU * t).cos(),
        slips: &["starts from rest twice", "start lacks its half"],
        misprint: "speed",
    },
    Scheme {
        name: "Runge–Kutta",
        order: 4.0,
        solve: runge_kutta,
        exact: |x, _| 1.0 / (2.0 + (3.0 * x).sin()),
        slips: &["third stage from the first", "equal weights", "stages at the old time"],
        misprint: "rate",
    },
    Scheme {
        name: "MacCormack",
        order: 2.0,
        solve: maccormack,
        exact: |x, t| (0..60).fold(1.0, |u, _| hump(x - u * t)),
        slips: &["both differences backward", "corrector takes the old flux"],
        misprint: "flux",
    },
];

/// The vertices of `n` cells on the unit interval.
fn vertices(n: usize) -> Vec<f64> {
    (0..=n).map(|i| i as f64 / n as f64).collect()
}

/// `wrong` if the `bug` is the one of this `name`.
fn unless<T>(bug: &str, name: &str, wrong: T, right: T) -> T {
    if bug == name { wrong } else { right }
}

/// Solves rows of below, on and above the diagonal, and the right side.
fn tridiagonal(mut rows: Vec<[f64; 4]>) -> Vec<f64> {
    for i in 1..rows.len() {
        let factor = rows[i][0] / rows[i - 1][1];
        rows[i][1] -= factor * rows[i - 1][2];
        rows[i][3] -= factor * rows[i - 1][3];
    }
    let mut u = vec![0.0; rows.len() + 1];
    for (i, [_, diagonal, above, right]) in rows.iter().enumerate().rev() {
        u[i] = (right - above * u[i + 1]) / diagonal;
    }
    u.pop();
    u
}

/// The row that holds a node at `value`.
fn held(value: f64) -> [f64; 4] {
    [0.0, 1.0, 0.0, value]
}

/// −((1 + x) u′)′ = f, with a value on the left and a flux on the right.
fn diffusion(n: usize, bug: &str) -> Vec<Snapshot> {
    let (x, h) = (vertices(n), 1.0 / n as f64);
    let conductivity = |face: f64| 1.0 + face + unless(bug, "conductivity at nodes", h / 2.0, 0.0);
    let source = |x: f64| (1.0 + x) * x.sin() - x.cos();
    let row = |&x: &f64| {
        let [left, right] = [x - h / 2.0, x + h / 2.0].map(conductivity);
        [-left, left + right, -right, h * h * source(x + unless(bug, "source at faces", h / 2.0, 0.0))]
    };
    let mut rows: Vec<_> = x.iter().map(row).collect();
    let (inner, flux) = (conductivity(1.0 - h / 2.0), unless(bug, "flux", 2.1, 2.0) * 1_f64.cos());
    rows[0] = held(0.0);
    rows[n] = [-inner, inner, 0.0, h * flux + unless(bug, "no half cell at the wall", 0.0, h * h / 2.0 * source(1.0))];
    vec![Snapshot { time: None, x, u: tridiagonal(rows) }]
}

/// u″ = 9 u between two values.
fn numerov(n: usize, bug: &str) -> Vec<Snapshot> {
    let h = 1.0 / unless(bug, "h of one node more", n + 1, n) as f64;
    let (k, weight) = (unless(bug, "stiffness", 9.1, 9.0) * h * h, 1.0 / unless(bug, "weight of a sixth", 6.0, 12.0));
    let mut rows = vec![[1.0 - weight * k, -2.0 - (1.0 - 2.0 * weight) * k, 1.0 - weight * k, 0.0]; n + 1];
    (rows[0], rows[n]) = (held(0.0), held(3_f64.sinh()));
    vec![Snapshot { time: None, x: vertices(n), u: tridiagonal(rows) }]
}

/// The initial data `u` and four later snapshots up to the time `end`. `step` takes the step's number and length.
fn march(
    x: &[f64],
    mut u: Vec<f64>,
    steps: usize,
    end: f64,
    mut step: impl FnMut(usize, f64, &[f64]) -> Vec<f64>,
) -> Vec<Snapshot> {
    let mut snapshots = Vec::new();
    for k in 0..=steps {
        if k % (steps / 4) == 0 {
            snapshots.push(Snapshot { time: Some(end * k as f64 / steps as f64), x: x.to_vec(), u: u.clone() });
        }
        u = step(k, end / steps as f64, &u);
    }
    snapshots
}

/// uₜ = uₓₓ + f between cold walls.
fn crank_nicolson(n: usize, bug: &str) -> Vec<Snapshot> {
    let (x, implicit) = (vertices(n), unless(bug, "off-centred", 0.75, 0.5));
    let lead = unless(bug, "source at the old time", 0.0, unless(bug, "clock starts a step late", 1.5, 0.5));
    let source = |t: f64| unless(bug, "source", 10.5, PI * PI) * (2.0 * t).cos() - 2.0 * (2.0 * t).sin();
    march(&x, x.iter().map(|x| (PI * x).sin()).collect(), 4 * n, 1.0, |k, dt, u| {
        let [new, old] = [implicit, 1.0 - implicit].map(|part| part * dt * (n * n) as f64);
        let row = |i: usize| {
            let heat = dt * (PI * x[i]).sin() * source((k as f64 + lead) * dt);
            [-new, 1.0 + 2.0 * new, -new, u[i] + old * (u[i - 1] - 2.0 * u[i] + u[i + 1]) + heat]
        };
        tridiagonal((0..=n).map(|i| if i % n == 0 { held(0.0) } else { row(i) }).collect())
    })
}

/// uₜₜ = uₓₓ on a circle. The phase error of its standing wave vanishes at every second snapshot.
fn leapfrog(n: usize, bug: &str) -> Vec<Snapshot> {
    let (x, mut before) = (&vertices(n)[..n], Vec::new());
    let start = unless(bug, "starts from rest twice", 0.0, unless(bug, "start lacks its half", 1.0, 0.5));
    march(x, x.iter().map(|x| (TAU * x).sin()).collect(), 4 * n, 1.0, |k, dt, u| {
        let courant = unless(bug, "speed", 1.02, 1.0) * dt * n as f64;
        let pull = |i: usize| courant * courant * (u[(i + n - 1) % n] - 2.0 * u[i] + u[(i + 1) % n]);
        let next = |i| if k == 0 { u[i] + start * pull(i) } else { 2.0 * u[i] - before[i] + pull(i) };
        let next = (0..n).map(next).collect();
        before = u.to_vec();
        next
    })
}

/// u′ = −3 cos(3x) u².
fn runge_kutta(n: usize, bug: &str) -> Vec<Snapshot> {
    let (x, h, mut u) = (vertices(n), 1.0 / n as f64, vec![0.5]);
    for i in 0..n {
        let slope = |part: f64, before: f64| {
            let at = x[i] + unless(bug, "stages at the old time", 0.0, part * h);
            -unless(bug, "rate", 3.01, 3.0) * (3.0 * at).cos() * (u[i] + part * h * before).powi(2)
        };
        let first = slope(0.0, 0.0);
        let second = slope(0.5, first);
        let third = slope(0.5, unless(bug, "third stage from the first", first, second));
        let middle = unless(bug, "equal weights", 1.0, 2.0);
        let mean = (first + middle * (second + third) + slope(1.0, third)) / (2.0 + 2.0 * middle);
        u.push(u[i] + h * mean);
    }
    vec![Snapshot { time: None, x, u }]
}

fn hump(x: f64) -> f64 {
    1.0 + 0.2 * (TAU * x).sin()
}

/// Burgers' equation on a circle, well before the shock forms.
fn maccormack(n: usize, bug: &str) -> Vec<Snapshot> {
    let (x, flux) = (&vertices(n)[..n], |u: f64| unless(bug, "flux", 0.51, 0.5) * u * u);
    march(x, x.iter().copied().map(hump).collect(), 4 * n, 0.25, |_, dt, u| {
        let outflow = |u: &[f64], i: usize| dt * n as f64 * (flux(u[i % n]) - flux(u[(i + n - 1) % n]));
        let ahead = unless(bug, "both differences backward", 0, 1);
        let predicted: Vec<f64> = (0..n).map(|i| u[i] - outflow(u, i + ahead)).collect();
        let corrected = unless(bug, "corrector takes the old flux", u, &predicted);
        (0..n).map(|i| (u[i] + predicted[i] - outflow(corrected, i)) / 2.0).collect()
    })
}
