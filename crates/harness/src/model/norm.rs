//! The ways to give an error one size.

use serde::{Deserialize, Serialize};

/// A norm, divided by the size of the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Norm {
    L1,
    L2,
    Linf,
    /// The seminorm: the l2 norm of the gradient.
    H1,
}

impl Norm {
    pub const ALL: [Norm; 4] = [Norm::L1, Norm::L2, Norm::Linf, Norm::H1];

    /// Its name in suites and tables.
    pub fn name(self) -> &'static str {
        match self {
            Norm::L1 => "l1",
            Norm::L2 => "l2",
            Norm::Linf => "linf",
            Norm::H1 => "h1",
        }
    }

    /// What a plot calls an error in it.
    #[cfg(feature = "plots")]
    pub fn title(self) -> &'static str {
        match self {
            Norm::L1 => "mean error",
            Norm::H1 => "root-mean-square error of the gradient",
            Norm::L2 => "root-mean-square error",
            Norm::Linf => "largest error",
        }
    }
}

/// The norms of some values. They are NaN if any value is not finite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Norms {
    pub l1: Option<f64>,
    pub l2: f64,
    pub linf: f64,
    pub h1: Option<f64>,
}

impl Norms {
    /// One of them, if it was measured.
    pub fn get(&self, norm: Norm) -> Option<f64> {
        match norm {
            Norm::L1 => self.l1,
            Norm::H1 => self.h1,
            Norm::L2 => Some(self.l2),
            Norm::Linf => Some(self.linf),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_norm_has_the_name_by_which_suites_choose_it() {
        for norm in Norm::ALL {
            assert_eq!(serde_json::from_value::<Norm>(norm.name().into()).unwrap(), norm);
        }
    }

    #[test]
    #[cfg(feature = "plots")]
    fn each_norm_has_its_own_title_and_number() {
        let norms = Norms { l1: Some(2.0), l2: 3.0, linf: 4.0, h1: Some(5.0) };
        let expected = [
            ("mean error", Some(2.0)),
            ("root-mean-square error", Some(3.0)),
            ("largest error", Some(4.0)),
            ("root-mean-square error of the gradient", Some(5.0)),
        ];
        assert_eq!(Norm::ALL.map(|norm| (norm.title(), norms.get(norm))), expected);
        assert_eq!(Norms { h1: None, ..norms }.get(Norm::H1), None);
    }
}
