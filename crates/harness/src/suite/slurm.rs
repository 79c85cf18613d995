//! From `[slurm]` to what each rung asks of a cluster.

use leafwise_formula::{Formula, Scope};
use leafwise_util::{Result, Value};

use super::tables::{Cells, Expression, PerRung, Slurm, Texts};
use crate::model::Parameters;

/// The most nodes or tasks of a rung, and the most processors of a task.
const MAX_COUNT: usize = 1_000_000;
const MAX_CPUS: usize = 4096;
/// With these `sbatch` would not give the job's number, or not at once. A run waits for its jobs anyway.
const DROPPED: [&str; 2] = ["--wait", "--quiet"];

/// The table `[slurm]`, with its place in the suite and the rungs that its lists follow.
pub struct Resources<'a> {
    pub table: &'a Slurm,
    pub listed: &'a Cells,
    pub place: Value<'a>,
}

impl Resources<'_> {
    /// The options for `sbatch` on this `rung`, which also learns its `{nodes}` and `{tasks}`.
    pub fn grant(&self, rung: &mut Parameters) -> Result<Vec<String>> {
        let (table, cells) = (self.table, rung.cells);
        let nodes = self.count("nodes", table.nodes.as_ref(), MAX_COUNT, cells)?;
        let tasks = self.count("tasks", table.tasks.as_ref(), MAX_COUNT, cells)?;
        let cpus = self.count("cpus", table.cpus.as_ref(), MAX_CPUS, cells)?;
        if let Some((nodes, tasks)) = nodes.zip(tasks).filter(|(nodes, tasks)| nodes > tasks) {
            let cause = format!("with {cells} cells there are more nodes ({nodes}) than tasks ({tasks})");
            return Err(self.place.at("nodes").error(cause));
        }
        let [nodes, tasks, cpus] = [nodes, tasks, cpus].map(|count| count.map(|count| count.to_string()));
        for (name, count) in [("nodes", &nodes), ("tasks", &tasks)] {
            if !rung.named.iter().any(|(known, _)| known == name) {
                rung.named.extend(count.clone().map(|count| (name.to_owned(), count)));
            }
        }
        let flags = [
            ("partition", table.partition.clone()),
            ("account", table.account.clone()),
            ("qos", table.qos.clone()),
            ("time", self.text("time", table.time.as_ref(), cells)?),
            ("mem", self.text("memory", table.memory.as_ref(), cells)?),
            ("nodes", nodes),
            ("ntasks", tasks),
            ("cpus-per-task", cpus),
        ];
        let flags = flags.into_iter().filter_map(|(flag, value)| Some(format!("--{flag}={}", value?)));
        let others = table.options.iter().map(|option| option.0.clone());
        Ok(flags.chain(others.filter(|option| !DROPPED.contains(&option.as_str()))).collect())
    }

    fn text(&self, key: &str, given: Option<&Texts>, cells: usize) -> Result<Option<String>> {
        Ok(match given {
            None => None,
            Some(Texts::All(text)) => Some(text.clone()),
            Some(Texts::Each(list)) => Some(self.entry(key, list, cells)?.clone()),
        })
    }

    /// A whole number up to `most`. The value of a formula is rounded up.
    fn count(&self, key: &str, given: Option<&PerRung>, most: usize, cells: usize) -> Result<Option<usize>> {
        let expression = match given {
            None => return Ok(None),
            Some(PerRung::Formula(expression)) => expression,
            Some(PerRung::List(list)) => self.entry(key, list, cells)?,
        };
        let count = match expression {
            Expression::Number(number) => *number,
            Expression::Text(text) => {
                let formula = Formula::parse(text, &Scope::new(["cells"]));
                let faulty = |cause| self.place.at(key).error(format!("in the formula for `{key}`: {cause}"));
                // Round-off must not cost a node.
                (formula.map_err(faulty)?.value(&[cells as f64]) * (1.0 - 1e-12)).ceil()
            }
        };
        if count.fract() != 0.0 || !(1.0..=most as f64).contains(&count) {
            let cause = format!("`{key}` must be a whole number from 1 to {most}, and is {count} with {cells} cells");
            return Err(self.place.at(key).error(cause));
        }
        Ok(Some(count as usize))
    }

    /// A quick rung that the ladder lacks has the entry of the next finer one, or of the finest.
    fn entry<'l, T>(&self, key: &str, list: &'l [T], cells: usize) -> Result<&'l T> {
        let listed = &self.listed.0;
        let nearest = listed.iter().zip(list).min_by_key(|(listed, _)| (**listed < cells, listed.abs_diff(cells)));
        nearest.filter(|_| list.len() == listed.len()).map(|(_, entry)| entry).ok_or_else(|| {
            let cause =
                format!("`{key}` needs an entry for each of the {} rungs, and has {}", listed.len(), list.len());
            self.place.at(key).error(cause)
        })
    }
}
