//! The degrees at which to march, until the residuals reach their goal.

use leafwise_solver::Space;

use super::solution::GOAL;

/// The first two degrees tried.
pub const FIRST: [usize; 2] = [32, 56];
/// The most that a degree may be of the one before.
const GROWTH: f64 = 2.6;
/// A degree aims at this residual, so that the next march is the last.
const AIM: f64 = 0.4 * GOAL;
/// A rehearsal has this part of the last degree, and so about a third of its cost.
const REHEARSAL: f64 = 0.7;
/// After one, the degree that the goal needs is better known, and the aim can be closer.
const CLOSE_AIM: f64 = 0.55 * GOAL;
/// Marches that are fewer degrees apart share too much of their error for their difference to show it.
pub const APART: usize = 16;

/// A degree, and the largest residual that it left.
pub type Tried = (usize, f64);

/// The degree at which the residual would reach `aim`, if it went on falling as it has.
fn extrapolated([(coarse, before), (fine, residual)]: [Tried; 2], aim: f64) -> Option<f64> {
    let decay = (before / residual).ln() / (fine - coarse) as f64;
    (residual > GOAL && decay > 0.0).then(|| fine as f64 + (residual / aim).ln() / decay)
}

/// The next multiple of 8 from `wanted`, if one beyond `fine` is allowed.
fn allowed(wanted: f64, fine: usize) -> Option<usize> {
    let degree = (wanted.min(GROWTH * fine as f64).ceil() as usize).next_multiple_of(8).min(*Space::DEGREES.end());
    (degree > fine).then_some(degree)
}

/// The degree to try after these two; `None` if the last is good enough, or a higher one will not help.
pub fn next(tried: [Tried; 2]) -> Option<usize> {
    allowed(extrapolated(tried, AIM)?, tried[1].0)
}

/// The same, from all that were `tried`, but with a rehearsal before a long leap. That is cheaper than a leap which falls
/// just short.
pub fn next_rehearsed(tried: &[Tried]) -> Option<usize> {
    let [.., coarse, fine] = *tried else { return None };
    // The residuals wobble, and fall more slowly at high degrees, so the longer of two estimates is taken.
    let wanted = extrapolated([coarse, fine], CLOSE_AIM)?;
    let earlier = tried.len().checked_sub(3).and_then(|index| extrapolated([tried[index], fine], CLOSE_AIM));
    let wanted = wanted.max(earlier.unwrap_or(0.0)).max((fine.0 + APART) as f64);
    let rehearsal = REHEARSAL * wanted.min(*Space::DEGREES.end() as f64);
    allowed(if rehearsal >= (fine.0 + APART) as f64 { rehearsal } else { wanted }, fine.0)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::reached([(32, 1e-4), (56, 9e-7)], None)]
    #[case::on_the_line([(32, 4e-4), (56, 3e-5)], Some(104))]
    #[case::slow([(32, 4e-3), (56, 3e-3)], Some(152))]
    #[case::stalled([(32, 4e-3), (56, 5e-3)], None)]
    #[case::at_the_limit([(200, 4e-3), (320, 1e-3)], None)]
    #[case::broken([(32, 4e-3), (56, f64::INFINITY)], None)]
    fn the_next_degree(#[case] tried: [Tried; 2], #[case] degree: Option<usize>) {
        assert_eq!(next(tried), degree);
    }

    #[rstest]
    #[case::reached(&[(32, 1e-4), (56, 9e-7)], None)]
    #[case::far(&[(32, 1e-3), (56, 2e-4)], Some(104))]
    #[case::near(&[(32, 1e-3), (56, 2e-4), (104, 8e-6)], Some(144))]
    #[case::after_a_lucky_rung(&[(32, 1e-3), (56, 5e-4), (104, 8e-6)], Some(144))]
    #[case::nearly_there(&[(56, 1e-3), (104, 1.1e-6)], Some(120))]
    #[case::at_the_limit(&[(144, 1e-3), (224, 5e-4)], Some(320))]
    #[case::stalled(&[(32, 4e-3), (56, 5e-3)], None)]
    fn the_next_degree_with_a_rehearsal(#[case] tried: &[Tried], #[case] degree: Option<usize>) {
        assert_eq!(next_rehearsed(tried), degree);
    }
}
