//! Every number that a verdict depends on, beside those that a suite gives.

/// Round-off grows with the number of steps and with the degree, so an error within this many floors may be no more.
pub const NEAR_FLOOR: f64 = 1e3;
/// An error that does not fall at this rate has stalled, whatever the tolerance. Below order 2 it shrinks with the order.
pub const STALLED: f64 = 0.5;
/// Rates may be extrapolated only once the finest is this near the order. Further off, scatter looks like closing in.
pub const CLOSE: f64 = 0.15;
/// Coarse rungs whose rates do not rise seldom hide more than this part of the order, or of 2 if that is less.
pub const REACH: f64 = 1.0 / 3.0;
/// Rates that keep moving one way may go on for this many more changes. Beside a fixed error, the next alone is as large.
pub const RUNAWAY: f64 = 3.0;
/// No term of a scheme is this far above its order. Such a rate means that a rung blew up, or that errors cancel.
pub const BLOWN_UP: f64 = 6.0;
/// The confidence of a fit that is gated, in per cent. It tests each edge of the band at 5%, the usual test of equivalence.
pub const CONFIDENCE: u32 = 90;
/// The growth of the rates is 0 for a power of h and 1 for an exponential, and this is half way.
pub const GEOMETRIC: f64 = 0.5;
/// The rates of the usual orders, up to 4, also grow on coarse rungs. An exponential must have left them behind.
pub const LEAST_RATE: f64 = 4.5;
/// An exponential error within this many floors has reached round-off, and has no tail left to hide.
pub const REACHED: f64 = 10.0;
