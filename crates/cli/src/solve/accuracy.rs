//! The rule that turns estimated errors into a verdict and advice. It knows no grid and no march.

/// A relative error above this earns a warning.
pub const WARN: f64 = 0.01;
/// One above this fails the run.
pub const FAIL: f64 = 0.1;

/// Nearer to a hole than this many cells, two grids can both miss it and so agree on a wrong value.
const BLIND: f64 = 1.0;
/// Nearer than this many, errors do not yet fall at the scheme's order, and an estimate can be far too small.
const BLURRED: f64 = 2.0;
/// Advice asks for this much more than the estimate implies, since that is rough.
const SPARE: f64 = 1.2;

/// How far some values can be trusted, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Accuracy {
    Good,
    Doubtful,
    Bad,
    /// The user asked for data that solve nothing.
    Unsolved,
}

impl Accuracy {
    /// That of a relative error. NaN is bad.
    pub fn of(error: f64) -> Accuracy {
        match error {
            ..=WARN => Accuracy::Good,
            ..=FAIL => Accuracy::Doubtful,
            _ => Accuracy::Bad,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Accuracy::Good => "good",
            Accuracy::Doubtful => "doubtful",
            Accuracy::Bad => "bad",
            Accuracy::Unsolved => "unsolved",
        }
    }
}

/// What is known of the error at a point, or at the worst point of a leaf.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub place: [f64; 3],
    /// The [`relative`] error that a second solution implies, if one got there.
    pub implied: Option<f64>,
    /// The distance to the nearest hole, in cells.
    pub clearance: f64,
}

/// `error` as a part of `scale`; infinite if that has no meaning.
pub fn fraction(error: f64, scale: f64) -> f64 {
    match error.abs() / scale {
        _ if error == 0.0 => 0.0,
        fraction if fraction >= 0.0 => fraction,
        _ => f64::INFINITY,
    }
}

/// The largest error in (N, k_x, k_y, K), as a fraction.
///
/// N is positive and is its own scale. The others pass through zero, so theirs is the largest
/// component of K_ij, the tensor that they are parts of, at the same point.
pub fn relative(errors: [f64; 4], lapse: f64, curvature: [f64; 6]) -> f64 {
    let size = curvature.into_iter().map(f64::abs).fold(0.0, f64::max);
    errors.into_iter().zip([lapse, size, size, size]).map(|(error, scale)| fraction(error, scale)).fold(0.0, f64::max)
}

/// What the difference from a second solution, whose spacing is `ratio` times ours, is in units of our error.
///
/// A high `order` shows only where the grid resolves the holes. So this counts on second order at a
/// `clearance` of two cells, and on one more for each doubling of that.
pub fn gain(ratio: f64, order: f64, clearance: f64) -> f64 {
    let shown = (2.0 + (clearance / BLURRED).log2()).max(2.0).min(order);
    (ratio.powf(shown) - 1.0).abs()
}

impl Estimate {
    /// The relative error, if anything can be said of it.
    pub fn error(&self) -> Option<f64> {
        self.implied.filter(|&error| error.is_finite() && (error > FAIL || self.clearance >= BLIND))
    }

    pub fn accuracy(&self) -> Accuracy {
        let least = if self.clearance >= BLURRED { Accuracy::Good } else { Accuracy::Doubtful };
        self.error().map_or(Accuracy::Bad, Accuracy::of).max(least)
    }

    /// By what factor the cells must grow for this to be good. Errors fall at least as fast as h².
    fn refinement(&self) -> f64 {
        let for_error = self.error().map_or(2.0, |error| (error / WARN).sqrt());
        SPARE * for_error.max(BLURRED / self.clearance)
    }

    /// Why this is not good.
    fn reason(&self) -> String {
        let near = format!("a hole is only {:.1} cells away", self.clearance);
        match self.error() {
            Some(error) if error > WARN => format!("the error is about {}", percent(error)),
            Some(_) => format!("the error may be far above its estimate, since {near}"),
            None if self.clearance < BLIND => format!("the error cannot be estimated, since {near}"),
            None => "the error cannot be estimated, since no second march gets there".to_owned(),
        }
    }
}

/// A fraction as a percentage with about two digits.
pub fn percent(fraction: f64) -> String {
    let decimals = if fraction < 0.1 { 1 } else { 0 };
    format!("{:.decimals$}%", 100.0 * fraction)
}

/// The accuracy of the worst of `estimates`.
pub fn worst(estimates: &[Estimate]) -> Accuracy {
    estimates.iter().map(Estimate::accuracy).max().unwrap_or(Accuracy::Good)
}

/// Where the worst of `estimates` is, what is wrong there, and how many cells would mend them all.
/// `None` if all are good.
pub fn complaint(estimates: &[Estimate], cells: usize, most_cells: usize, show: fn(f64) -> String) -> Option<String> {
    let accuracy = Some(worst(estimates)).filter(|&accuracy| accuracy > Accuracy::Good)?;
    let by_refinement = |a: &&Estimate, b: &&Estimate| a.refinement().total_cmp(&b.refinement());
    let culprit = estimates.iter().filter(|estimate| estimate.accuracy() == accuracy).max_by(by_refinement)?;
    let needed = (cells as f64 * estimates.iter().max_by(by_refinement)?.refinement() / 8.0).ceil() * 8.0;
    let advice = match needed <= most_cells as f64 {
        true => format!("For errors below {}%, use more cells: about {needed}.", 100.0 * WARN),
        false => format!(
            "It would take more cells than the limit of {most_cells}: use a smaller box, or keep further from the holes."
        ),
    };
    Some(format!("at (x, y, z) = ({}) {}. {advice}", culprit.place.map(show).join(", "), culprit.reason()))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::Accuracy::*;
    use super::*;

    fn estimate(implied: Option<f64>, clearance: f64) -> Estimate {
        Estimate { place: [1.0, 2.0, 3.0], implied, clearance }
    }

    #[rstest]
    #[case(Some(0.009), 9.0, Good)]
    #[case(Some(0.011), 9.0, Doubtful)]
    #[case(Some(0.099), 9.0, Doubtful)]
    #[case(Some(0.101), 9.0, Bad)]
    #[case(Some(0.0), 1.5, Doubtful)]
    #[case(Some(0.0), 0.9, Bad)]
    #[case(Some(f64::NAN), 9.0, Bad)]
    #[case(None, 9.0, Bad)]
    fn the_verdict(#[case] implied: Option<f64>, #[case] clearance: f64, #[case] accuracy: Accuracy) {
        assert_eq!(worst(&[estimate(Some(0.0), 9.0), estimate(implied, clearance)]), accuracy);
    }

    #[rstest]
    #[case(2.0, 2.0, 50.0, 3.0)]
    #[case(2.0, 4.0, 50.0, 15.0)]
    #[case(2.0, 4.0, 4.0, 7.0)]
    #[case(2.0, 4.0, 0.0, 3.0)]
    #[case(0.5, 2.0, 50.0, 0.75)]
    fn the_gain(#[case] ratio: f64, #[case] order: f64, #[case] clearance: f64, #[case] expected: f64) {
        assert_eq!(gain(ratio, order, clearance), expected);
    }

    #[test]
    fn each_field_has_its_scale() {
        let curvature = [0.0, 0.1, 0.0, 0.0, -0.5, 0.0];
        assert_eq!(relative([-0.5, 0.0, 0.0, 0.0], 2.0, curvature), 0.25);
        assert_eq!(relative([0.1, 0.0, -0.25, 0.0], 2.0, curvature), 0.5);
        assert_eq!(relative([0.0; 4], 1.0, [0.0; 6]), 0.0);
        assert_eq!(relative([0.0, f64::NAN, 0.0, 0.0], 1.0, curvature), f64::INFINITY);
        assert_eq!(relative([0.1, 0.0, 0.0, 0.0], -1.0, curvature), f64::INFINITY);
    }

    #[rstest]
    #[case(Some(0.25), 9.0, "(1, 2, 3) the error is about 25%. For errors below 1%, use more cells: about 600.")]
    #[case(Some(0.0), 0.5, "only 0.5 cells away. For errors below 1%, use more cells: about 480.")]
    #[case(Some(0.0), 0.0, "more cells than the limit of 1000")]
    #[case(None, 9.0, "no second march gets there. For errors below 1%, use more cells: about 240.")]
    fn the_advice(#[case] implied: Option<f64>, #[case] clearance: f64, #[case] words: &str) {
        let advise = |estimates: &[Estimate]| complaint(estimates, 100, 1000, |number| number.to_string());
        let said = advise(&[estimate(Some(0.02), 9.0), estimate(implied, clearance)]).unwrap();
        assert!(said.contains(words), "{said}");
        assert_eq!(advise(&[estimate(Some(0.001), 9.0)]), None);
    }
}
