//! From `[gate]` and `[[gate.check]]` to rules.

use leafwise_util::{Result, Value};

use super::tables::{Ceilings, Gate, Order};
use crate::judge::{Band, Expected, Method, Rule};
use crate::model::Norm;

impl Gate {
    /// This table, with what it leaves out taken from `wider`. Its checks are its own.
    pub fn or(self, wider: &Gate) -> Gate {
        let window = self.z.or(self.t).or(wider.z).or(wider.t);
        Gate {
            order: self.order.or(wider.order),
            tolerance: self.tolerance.or(wider.tolerance),
            norm: self.norm.or(wider.norm),
            method: self.method.or(wider.method),
            z: window,
            t: None,
            allow_higher: self.allow_higher.or(wider.allow_higher),
            fields: self.fields.or_else(|| wider.fields.clone()),
            max_error: self.max_error.or_else(|| wider.max_error.clone()),
            scale: self.scale.or_else(|| wider.scale.clone()),
            end_tolerance: self.end_tolerance.or(wider.end_tolerance),
            check: self.check,
        }
    }
}

/// The rule of `gate`, whose own keys stand at `place`, and then those of its checks, which stand in `checks`.
pub fn rules(gate: &Gate, place: Value<'_>, checks: Value<'_>) -> Result<Vec<Rule>> {
    let mut rules = vec![rule(gate, place)?];
    for (index, check) in gate.check.iter().enumerate() {
        if !check.check.is_empty() {
            return Err(checks.item(index).at("check").error("a check cannot hold checks"));
        }
        if let Some(key) = ["scale", "end_tolerance"].into_iter().find_map(|key| checks.item(index).get(key)) {
            return Err(key.error("this key holds for every check, so it belongs in [gate]"));
        }
        let mut rule = rule(&check.clone().or(gate), checks.item(index))?;
        // The gate's ceiling holds for every field, and a check's for the fields that it chooses.
        if let Some(fields) = &rule.fields {
            let applies = |only: &Option<String>, field| only.as_ref().is_none_or(|only| only == field);
            let inherited = |(only, ceiling): &(Option<String>, f64)| -> Vec<_> {
                fields
                    .iter()
                    .filter(|field| applies(only, *field))
                    .map(|field| (Some(field.clone()), *ceiling))
                    .collect()
            };
            if !matches!(check.max_error, Some(Ceilings::Each(_))) {
                rule.ceilings = rule.ceilings.iter().flat_map(inherited).collect();
            }
        }
        rules.push(rule);
    }
    Ok(rules)
}

fn rule(table: &Gate, place: Value<'_>) -> Result<Rule> {
    if let Some(both) = place.get("z").and(place.get("t")) {
        return Err(both.error("give the window as `z` or as `t`, not as both"));
    }
    let expected = match table.order.ok_or_else(|| place.error("`gate` needs the key `order`"))? {
        Order::Exponential if place.get("method").is_some() && table.method == Some(Method::Fit) => {
            return Err(place.at("method").error("a fit needs a number as its `order`"));
        }
        Order::Exponential => Expected::Exponential,
        Order::Number(order) => {
            let tolerance = table.tolerance.map_or(Band::TOLERANCE, |tolerance| tolerance.0);
            let band = Band::new(order, tolerance, table.allow_higher.unwrap_or(false));
            let band = band.map_err(|cause| place.at("tolerance").error(cause))?;
            Expected::Order(Band { method: table.method.unwrap_or_default(), ..band })
        }
    };
    let ceilings = match &table.max_error {
        None => Vec::new(),
        Some(Ceilings::All(ceiling)) => vec![(None, ceiling.0)],
        Some(Ceilings::Each(each)) => each.iter().map(|(field, ceiling)| (Some(field.clone()), ceiling.0)).collect(),
    };
    let window = table.z.or(table.t).map(|[a, b]| [a.min(b), a.max(b)]);
    Ok(Rule {
        expected,
        norm: table.norm.unwrap_or(Norm::L2),
        window,
        fields: table.fields.clone(),
        ceilings,
        scales: table.scale.iter().flatten().map(|(field, scale)| (field.clone(), scale.0)).collect(),
        end_tolerance: table.end_tolerance.map_or(0.0, |tolerance| tolerance.0),
    })
}
