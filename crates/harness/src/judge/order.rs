//! The verdict on the order of a series: where the order is likely to lie, and where it could, against the band.

use super::band::{Band, Method};
use super::constants::{BLOWN_UP, CLOSE, CONFIDENCE, NEAR_FLOOR, REACH, RUNAWAY};
use super::verdict::Verdict;
use crate::estimate::Fit;
use crate::model::Series;

/// The least and the greatest of some orders.
pub type Interval = [f64; 2];

const ANYWHERE: Interval = [f64::NEG_INFINITY, f64::INFINITY];

fn hull(orders: impl IntoIterator<Item = f64>) -> Interval {
    orders.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], order| [low.min(order), high.max(order)])
}

/// The most that round-off, rounding or interpolation can have added to the finest error.
pub fn noise(series: &Series) -> f64 {
    (NEAR_FLOOR * series.floor()).max(series.rounding).max(series.transfer)
}

/// The rates of a series, of which there is at least one, beside a band.
pub struct Evidence<'a> {
    pub series: &'a Series,
    pub band: Band,
    /// From coarse to fine.
    pub rates: Vec<f64>,
    /// The finest.
    pub rate: f64,
    /// The refinement ratio between the finest errors.
    ratio: f64,
}

impl<'a> Evidence<'a> {
    /// `None` if there is no finest rate.
    pub fn new(series: &'a Series, band: Band) -> Option<Evidence<'a>> {
        let ([coarse, fine], rates) = (series.steps.last_chunk()?, series.last_rates());
        Some(Evidence { series, band, rate: *rates.last()?, rates, ratio: coarse.h / fine.h })
    }

    pub fn verdict(&self) -> Verdict {
        let (likely, [low, high]) = match self.band.method {
            _ if self.series.changes_sign() => (ANYWHERE, if self.rate > 0.0 { ANYWHERE } else { self.possible() }),
            Method::Finest => (self.likely(), self.possible()),
            Method::Fit => self.by_fit().unwrap_or((ANYWHERE, ANYWHERE)),
        };
        if self.band.contains(likely) {
            Verdict::Pass
        } else if high < self.band.lowest() || low > self.band.highest() {
            Verdict::Fail
        } else {
            Verdict::Inconclusive
        }
    }

    /// How the rates changed, from the finest back.
    pub fn changes(&self) -> impl Iterator<Item = f64> {
        self.rates.windows(2).rev().map(|pair| pair[1] - pair[0])
    }

    /// The finest rate less the one before; zero if there is only one.
    pub fn change(&self) -> f64 {
        self.changes().next().unwrap_or(0.0)
    }

    /// Each change as a multiple of the one before it, from the finest back.
    fn growths(&self) -> impl Iterator<Item = f64> {
        self.changes().zip(self.changes().skip(1)).map(|(later, earlier)| later / earlier)
    }

    /// Whether one of the last `count` rates is so high that it shows nothing of the scheme.
    pub fn blew_up(&self, count: usize) -> bool {
        self.rates.iter().rev().take(count).any(|rate| *rate > self.band.order + BLOWN_UP)
    }

    /// `interval`, widened by what rounding, or else this much `noise`, can have done to the finest rate.
    fn blurred(&self, [low, high]: Interval, noise: f64) -> Interval {
        let [least, most] = self.series.unrounded_rates(noise).unwrap_or(ANYWHERE);
        [low + least - self.rate, high + most - self.rate]
    }

    /// Where the order is likely to lie: where the rates are, or else where they are heading.
    fn likely(&self) -> Interval {
        let settled = self.blurred(self.settled(), 0.0);
        match self.heading() {
            _ if self.blew_up(2) => ANYWHERE,
            Some(heading) if !self.band.contains(settled) => self.blurred(heading, 0.0),
            _ => settled,
        }
    }

    /// Above the order, no upper edge stops rates that run away, or that fall from a coarse term of higher order.
    fn must_be_steady(&self, rate: f64) -> bool {
        rate > self.band.order + self.band.tolerance && !self.band.any_higher
    }

    /// From the finest rate to its mean with the one before, and as far ahead if the changes grow.
    fn settled(&self) -> Interval {
        let (rate, change) = (self.rate, self.change());
        let ahead = if self.growths().next().is_some_and(|growth| growth > 1.0) { change / 2.0 } else { 0.0 };
        let interval = hull([rate - change / 2.0, rate + ahead]);
        if self.must_be_steady(interval[1]) {
            hull([rate - RUNAWAY * change, rate + RUNAWAY * change])
        } else {
            interval
        }
    }

    /// If the rates close in on the order: their limits, if each change is a fixed part of the last. That part is the
    /// measured one, or that of a term two orders up; from outside the band, also that of a term one order up.
    fn heading(&self) -> Option<Interval> {
        let (miss, change, measured) =
            (self.rate - self.band.order, self.change(), self.growths().next().unwrap_or(0.0));
        let closes_in = miss.abs() < (miss - change).abs() && self.band.distance(self.rate) <= CLOSE;
        let [two_up, one_up] = [-2, -1].map(|power| self.ratio.powi(power));
        let parts = [two_up, measured.max(two_up), if miss.abs() <= self.band.tolerance { two_up } else { one_up }];
        let limits = parts.map(|part| self.rate + change * part / (1.0 - part));
        (closes_in && (0.0..1.0).contains(&measured)).then(|| hull(limits))
    }

    /// The most that the finest rate, or its mean with the one before, can have been without noise.
    pub fn at_best(&self) -> f64 {
        self.blurred(hull([self.rate, self.rate - self.change() / 2.0]), noise(self.series))[1]
    }

    /// Where the order could lie: as far from the finest rate as the rates may still move, but out of reach only if they rise.
    fn possible(&self) -> Interval {
        let room = self.changes().next().map_or(f64::INFINITY, |change| change.abs() / (self.ratio - 1.0).min(1.0));
        let has_turned = self.growths().next().is_some_and(|growth| growth < 0.0);
        let ahead = if has_turned { 0.0 } else { RUNAWAY * self.change() };
        let [low, high] = self.blurred(hull([-room, room, ahead].map(|step| self.rate + step)), noise(self.series));
        [low, if self.change() > 0.0 { high } else { high.min(self.at_best() + REACH * self.band.order.min(2.0)) }]
    }

    /// The fit through all the errors, but for those up to the last rung that blew up or lay at round-off.
    pub fn fit(&self) -> Option<Fit> {
        let sane = (1..=self.rates.len()).take_while(|&count| !self.blew_up(count)).count();
        self.series.fit(self.series.steps.len() - 1 - sane, CONFIDENCE).filter(|fit| fit.points == sane + 1)
    }

    /// The likely and the possible orders by that fit.
    fn by_fit(&self) -> Option<(Interval, Interval)> {
        let fit = self.fit()?;
        let unrounded = [fit.order - fit.doubt, fit.order + fit.doubt];
        // A fit would average a plateau away, so the finest rate counts too, as far as scatter does not explain it.
        // Changes that keep growing are no scatter, and it takes three changes to tell.
        let may_bend = self.growths().nth(1).is_none() || self.growths().take(2).all(|growth| growth > 1.0);
        let is_higher = self.must_be_steady(fit.order);
        let scatter = fit.scatter / self.ratio.ln();
        let finest = if may_bend || is_higher {
            self.likely()
        } else {
            [fit.order.clamp(self.rate - scatter, self.rate + scatter); 2]
        };
        let likely = hull([[fit.low, fit.high], unrounded, finest].concat());
        let finest = self.blurred([self.rate; 2], noise(self.series));
        Some((likely, hull([fit.low - fit.doubt, fit.high + fit.doubt].into_iter().chain(finest))))
    }
}
