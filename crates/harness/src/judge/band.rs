//! The orders that pass.

use std::fmt;

use leafwise_util::format::short;
use serde::{Deserialize, Serialize, Serializer};

use super::constants::{CONFIDENCE, STALLED};

/// What of a ladder's errors must show the order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The rate between the finest rungs, in the light of those before it.
    #[default]
    Finest,
    /// The confidence interval of a least-squares fit. It is for errors that scatter.
    Fit,
}

impl Method {
    /// The confidence of a fit's interval, in per cent. One that is not gated is shown at the customary 95.
    pub(crate) fn confidence(self) -> u32 {
        if self == Method::Fit { CONFIDENCE } else { 95 }
    }
}

/// An order, and how near to it a rate must be.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Band {
    /// The expected order.
    pub order: f64,
    /// How far a rate may be from it.
    pub tolerance: f64,
    /// Whether a higher rate passes too.
    pub allow_higher: bool,
    pub method: Method,
    /// Whether those higher rates need not be steady. A residual's come down from the order of the check itself.
    #[serde(skip)]
    pub any_higher: bool,
}

impl Band {
    /// The tolerance unless another is asked for.
    pub const TOLERANCE: f64 = 0.1;

    /// A band, or why it could not fail.
    pub fn new(order: f64, tolerance: f64, allow_higher: bool) -> Result<Band, String> {
        if !(order > 0.0 && order.is_finite()) {
            Err(format!("the order must be positive and finite, not {order}"))
        } else if !(tolerance > 0.0 && tolerance < order) {
            Err(format!(
                "the tolerance {tolerance} must lie between 0 and the order {order}, or errors that never fall would pass"
            ))
        } else {
            Ok(Band { order, tolerance, allow_higher, method: Method::Finest, any_higher: false })
        }
    }

    /// The rate below which an error has stalled.
    pub fn stall(&self) -> f64 {
        STALLED * (self.order / 2.0).min(1.0)
    }

    /// The lowest order that passes.
    pub fn lowest(&self) -> f64 {
        (self.order - self.tolerance).max(self.stall())
    }

    /// The highest order that passes.
    pub fn highest(&self) -> f64 {
        if self.allow_higher { f64::INFINITY } else { self.order + self.tolerance }
    }

    /// How far `rate` is from the orders that are expected.
    pub fn distance(&self, rate: f64) -> f64 {
        if self.allow_higher { (self.order - rate).max(0.0) } else { (rate - self.order).abs() }
    }

    pub fn holds(&self, rate: f64) -> bool {
        (self.lowest()..=self.highest()).contains(&rate)
    }

    /// Whether it holds the whole of an interval.
    pub fn contains(&self, [low, high]: [f64; 2]) -> bool {
        self.holds(low) && self.holds(high)
    }
}

impl fmt::Display for Band {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.allow_higher {
            true => write!(f, "≥ {}", short(self.lowest())),
            false => write!(f, "{} ± {}", short(self.order), short(self.tolerance)),
        }
    }
}

/// How errors must fall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    Order(Band),
    Exponential,
}

impl Expected {
    pub fn band(&self) -> Option<Band> {
        if let Expected::Order(band) = self { Some(*band) } else { None }
    }

    /// How far `rate` is from what is expected.
    pub fn distance(&self, rate: f64) -> f64 {
        self.band().map_or(0.0, |band| band.distance(rate))
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expected::Order(band) => band.fmt(f),
            Expected::Exponential => f.write_str("exponential"),
        }
    }
}

impl Serialize for Expected {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Expected::Order(band) => band.serialize(serializer),
            Expected::Exponential => serializer.collect_map([("order", "exponential")]),
        }
    }
}
