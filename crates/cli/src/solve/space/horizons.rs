//! The horizons of some data, and what is said of them. One that was not found is never said not to exist.

use leafwise_solver::{Horizon, NotFound, SpaceData};
use leafwise_util::format::columns;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::rounding::{rounded, vector};

/// The search for one horizon.
struct Search {
    /// The index of its hole; none for the common horizon.
    hole: Option<usize>,
    found: Result<Horizon, NotFound>,
}

/// Those round each hole in turn, and then round all of them if there are several.
pub struct Horizons(Vec<Search>);

impl Horizons {
    pub fn find(data: &SpaceData, holes: usize) -> Horizons {
        let search = |hole: Option<usize>| Search {
            hole,
            found: hole.map_or_else(|| data.common_horizon(), |hole| data.horizon(hole)),
        };
        let sought: Vec<_> = (0..holes).map(Some).chain((holes > 1).then_some(None)).collect();
        Horizons(sought.into_par_iter().map(search).collect())
    }

    /// Those of the holes, if there are two and both were found.
    pub fn pair(&self) -> Option<[&Horizon; 2]> {
        let [first, second, _common] = &self.0[..] else { return None };
        Some([first.found.as_ref().ok()?, second.found.as_ref().ok()?])
    }

    pub fn text(&self) -> String {
        let header = ["horizon", "mass", "irreducible", "area", "spin S", "centre"].map(str::to_owned).to_vec();
        let rows: Vec<_> = [header].into_iter().chain(self.0.iter().filter_map(Search::row)).collect();
        let missing = self.0.iter().filter_map(Search::absence).map(|absence| format!("The search {absence}.\n"));
        (rows.len() > 1).then(|| columns(&rows)).into_iter().chain(missing).collect()
    }

    /// Far holes have no common horizon, but every hole should have its own.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let of_holes = self.0.iter().filter(|search| search.hole.is_some());
        of_holes.filter_map(Search::absence).map(|absence| format!("the search {absence}"))
    }

    /// Each hole keeps its place in the list, with nulls if its horizon was not found.
    pub fn json(&self) -> Value {
        let entry = |search: &Search| {
            let found = search.found.as_ref().ok();
            json!({
                "kind": search.kind(),
                "area": found.map(|horizon| horizon.area),
                "irreducible_mass": found.map(Horizon::irreducible_mass),
                "spin": found.map(|horizon| horizon.spin),
                "mass": found.map(Horizon::mass),
                "centre": found.map(|horizon| horizon.centre),
                "estimated_error": found.map(|horizon| horizon.error),
            })
        };
        self.0.iter().filter(|search| search.hole.is_some() || search.found.is_ok()).map(entry).collect()
    }

    pub fn not_found_json(&self) -> Value {
        let entry =
            |search: &Search| Some(json!({ "kind": search.kind(), "index": search.hole, "reason": search.absence()? }));
        self.0.iter().filter_map(entry).collect()
    }
}

impl Search {
    fn kind(&self) -> &'static str {
        if self.hole.is_some() { "hole" } else { "common" }
    }

    fn row(&self) -> Option<Vec<String>> {
        let horizon = self.found.as_ref().ok()?;
        let mass = horizon.mass();
        Some(vec![
            self.hole.map_or("common".to_owned(), |hole| format!("hole {}", hole + 1)),
            rounded(mass, mass),
            rounded(horizon.irreducible_mass(), mass),
            rounded(horizon.area, horizon.area),
            vector(horizon.spin, 3.0 * mass * mass),
            vector(horizon.centre, 100.0 * mass),
        ])
    }

    fn absence(&self) -> Option<String> {
        let sought =
            self.hole.map_or("a common horizon".to_owned(), |hole| format!("the horizon of hole {}", hole + 1));
        Some(format!("did not find {sought} ({}); one may still exist", self.found.as_ref().err()?))
    }
}
