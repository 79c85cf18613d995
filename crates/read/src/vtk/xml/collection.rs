//! A `.pvd`: the files of each time.

use super::tree::Element;
use crate::wording::quote;

/// One `DataSet` element.
struct Entry<'a> {
    time: f64,
    /// Its `part`, `group` and `name`, which tell the parts of one time apart.
    part: [Option<&'a str>; 3],
    file: &'a str,
}

/// Each time, ascending, with the files of its parts.
pub fn steps(collection: &Element) -> Result<Vec<(f64, Vec<String>)>, String> {
    let mut entries = collection.all("DataSet").map(Entry::new).collect::<Result<Vec<_>, _>>()?;
    if entries.is_empty() {
        return Err("the series lists no files".to_owned());
    }
    let direction = if entries.is_sorted_by(|a, b| a.time >= b.time) { -1.0 } else { 1.0 };
    entries.sort_by(|a, b| {
        (direction * a.time).total_cmp(&(direction * b.time)).then(a.part.cmp(&b.part)).then(a.file.cmp(b.file))
    });
    // A restarted run lists its files again.
    entries.dedup_by(|a, b| a.time == b.time && a.file == b.file);
    let clash = |[a, b]: &&[Entry; 2]| a.time == b.time && a.part == b.part && a.part[0].is_some();
    if let Some([a, b]) = entries.array_windows().find(clash) {
        return Err(format!("{} and {} are the same part of time {}", quote(a.file), quote(b.file), a.time));
    }
    let step = |parts: &[Entry]| (parts[0].time, parts.iter().map(|part| part.file.to_owned()).collect());
    Ok(entries.chunk_by(|a, b| a.time == b.time).map(step).collect())
}

impl<'a> Entry<'a> {
    fn new(element: &'a Element) -> Result<Entry<'a>, String> {
        let file = element.required("file")?;
        let [time]: [f64; 1] = element.numbers("timestep")?.unwrap_or([0.0]);
        if !time.is_finite() {
            return Err(format!("the time of {} is {time}", quote(file)));
        }
        Ok(Entry { time, part: ["part", "group", "name"].map(|key| element.attribute(key)), file })
    }
}
