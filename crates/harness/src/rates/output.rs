//! The analysis as text.

use leafwise_util::format::{self, optional, short};

use super::analysis::Rates;
use super::quantity::Quantity;

impl Rates {
    /// Which column became h and how, and what was set aside, a line each.
    pub fn notes(&self) -> String {
        self.notes.iter().map(|note| format!("{note}\n")).collect()
    }

    /// Every verdict with its reason, and every caution, a line each.
    pub fn reasons(&self) -> String {
        let line = |q: &Quantity| Some(format!("{}: {}: {}\n", q.quantity, q.verdict?, q.reason.as_ref()?));
        let mut lines: String = self.quantities.iter().filter_map(line).collect();
        if self.is_empty {
            lines += "fail: nothing was checked: every gated column is zero\n";
        }
        lines + &self.cautions.iter().map(|caution| format!("caution: {caution}\n")).collect::<String>()
    }

    /// The results as CSV, without verdicts.
    pub fn csv(&self) -> String {
        let row = |q: &Quantity| {
            let numbers = [q.order, q.extrapolated, q.gci].map(optional);
            [format::inert(&q.quantity), q.behaviour.unwrap_or_default().to_owned()]
                .into_iter()
                .chain(numbers)
                .collect()
        };
        format::csv(&["quantity", "behaviour", "order", "extrapolated", "gci"], self.quantities.iter().map(row))
    }

    /// The results as JSON, with verdicts.
    pub fn json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }

    /// The results aligned for a terminal, without verdicts. Errors have no limit, so no columns for one.
    pub fn table(&self) -> String {
        let fits = self.quantities.iter().find_map(|quantity| quantity.fit);
        let fit = fits.map_or("fit".to_owned(), |fit| format!("fit ({}% interval)", fit.confidence));
        let titles = [
            "quantity",
            "behaviour",
            "order",
            "extrapolated",
            "GCI",
            "asymptotic range",
            "rates, coarse to fine",
            &fit,
        ];
        let rate = |rate: &Option<f64>| rate.map_or("-".to_owned(), |rate| format!("{rate:.2}"));
        let rows = self.quantities.iter().map(|q| {
            let cells = [
                Some(q.quantity.clone()),
                q.behaviour.map(str::to_owned),
                q.order.map(|order| format!("{order:.3}")),
                q.extrapolated.map(short),
                q.gci.map(|gci| format!("{}%", short(format!("{:.2e}", 100.0 * gci).parse().unwrap_or(f64::NAN)))),
                q.asymptotic.map(|ratio| format!("{ratio:.3}")),
                Some(format::list(q.rates.iter().map(rate))).filter(|rates| !rates.is_empty()),
                q.fit.map(|fit| format!("{:.2} ({:.2} to {:.2})", fit.order, fit.low, fit.high)),
            ];
            cells.map(|cell| cell.unwrap_or_else(|| "-".to_owned()))
        });
        let shown = |row: [String; 8]| if self.errors { [&row[..3], &row[6..]].concat() } else { row.to_vec() };
        format::columns(&std::iter::once(titles.map(str::to_owned)).chain(rows).map(shown).collect::<Vec<_>>())
    }
}
