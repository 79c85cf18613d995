//! What a suite says of its solver's output, and which of the output's arrays are therefore fields.

use std::collections::BTreeMap;

use leafwise_util::format::{list, printable, suggestion};
use leafwise_util::{Result, Value};

use super::piece::Piece;
use crate::external::tables::{self, Extent, Nodes, Pick, Samples, Text, Values};
use crate::model::{Reference, is_time};
use crate::suite::Suite;

/// `[external.grid]`, or the part of it for one field.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub extents: BTreeMap<String, Extent>,
    /// For every axis, or for each in the order of the coordinates.
    pub nodes: Vec<Nodes>,
    pub of_fields: BTreeMap<String, Grid>,
}

#[derive(Debug)]
pub struct Layout {
    pub coordinates: Vec<String>,
    /// Each field's name with that of its array; `None` for all that the output has.
    wanted: Option<Vec<(String, String)>>,
    /// Whether a field is wanted only if it has a formula, which makes `wanted` hold each component by name.
    by_formula: bool,
    /// How the suite spells the fields that it names.
    pub spellings: Vec<String>,
    pub averages: bool,
    pub fixed: bool,
    pub text: Text,
    pub grid: Grid,
    /// Whether a golden of version 1 may hold this output, with time as one more axis of its grid.
    pub unsliced_too: bool,
}

/// An array that an output holds.
pub struct Offer {
    pub name: String,
    /// Other names by which it may be asked for.
    pub aliases: Vec<String>,
    pub components: usize,
    /// Whether it is a field if the suite names none.
    pub by_default: bool,
    /// Why it is not, for the report.
    pub reason: Option<String>,
}

impl Offer {
    pub fn new(name: &str, components: usize, by_default: bool) -> Offer {
        Offer { name: name.to_owned(), aliases: Vec::new(), components, by_default, reason: None }
    }

    /// An array of numbers, which is a field by default if they are `floating` and no other `reason` stands against it.
    pub fn of_array(name: &str, components: usize, floating: bool, reason: Option<String>) -> Offer {
        let reason = reason.or((!floating).then(|| "integers".to_owned()));
        Offer { by_default: reason.is_none(), reason, ..Offer::new(name, components, true) }
    }

    fn is_called(&self, name: &str, same: fn(&str, &str) -> bool) -> bool {
        std::iter::once(&self.name).chain(&self.aliases).any(|own| same(own, name.trim_start_matches('/')))
    }
}

/// A field: one component of one of the offers.
pub struct Choice {
    pub name: String,
    pub offer: usize,
    pub component: usize,
}

/// The name of a component of the vector or tensor `name`.
fn component_name(name: &str, component: usize, components: usize) -> String {
    match components {
        1 => name.to_owned(),
        2 | 3 => format!("{name}_{}", ["x", "y", "z"][component]),
        _ => format!("{name}_{component}"),
    }
}

/// The component that `name` picks of the vector `whole`, as in `U_x`, `Ux`, `U.0` or `U[0]`.
fn component_of(name: &str, whole: &str) -> Option<usize> {
    let label = name.strip_prefix(whole)?.trim_start_matches(['_', '.', ':', '[']).trim_end_matches(']');
    ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(label)).or_else(|| label.parse().ok())
}

/// Whether the field `name` is `whole`, or one of its components.
pub fn is_part_of(name: &str, whole: &str) -> bool {
    name == whole || component_of(name, whole).is_some()
}

impl Layout {
    /// Reads the `table` at `place`.
    pub fn new(table: &tables::External, place: Value<'_>, suite: &Suite) -> Result<Layout> {
        let coordinates = table.coordinates.clone();
        let in_space = coordinates.iter().filter(|name| !is_time(name)).count();
        if in_space > 3
            || coordinates.len() > in_space + 1
            || (1..coordinates.len()).any(|k| coordinates[..k].contains(&coordinates[k]))
        {
            return Err(place
                .at("coordinates")
                .error("there can be up to three coordinates and a time, each named once"));
        }
        let by_formula = suite.reference == Reference::Exact;
        let source = |name: &String| {
            let renamed =
                table.fields.iter().find_map(|(whole, array)| Some(format!("{array}_{}", component_of(name, whole)?)));
            (name.clone(), table.fields.get(name).cloned().or(renamed).unwrap_or_else(|| name.clone()))
        };
        let wanted = match by_formula {
            true => Some(table.exact.keys().map(source).collect()),
            false => Some(table.fields.keys().map(source).collect()).filter(|_| !table.fields.is_empty()),
        };
        Ok(Layout {
            wanted,
            by_formula,
            spellings: table
                .exact
                .keys()
                .chain(suite.gate.rules.iter().flat_map(|rule| rule.names()))
                .cloned()
                .collect(),
            averages: table.values == Values::Averages,
            fixed: table.samples == Samples::Fixed,
            text: table.table.clone(),
            grid: table
                .grid
                .as_ref()
                .map(|_| grid(place.at("grid"), &coordinates, true))
                .transpose()?
                .unwrap_or_default(),
            unsliced_too: table.output.is_none()
                && table.table.select.is_empty()
                && (2..=3).contains(&coordinates.len()),
            coordinates,
        })
    }

    pub fn mentions_time(&self) -> bool {
        self.coordinates.iter().chain(self.text.columns.iter().flatten()).any(|name| is_time(name))
    }

    /// The coordinates but time.
    pub fn space(&self) -> Vec<&String> {
        self.coordinates.iter().filter(|name| !is_time(name)).collect()
    }

    /// Which time the suite selects, if it does.
    pub fn picked_time(&self) -> Option<Pick> {
        self.text.select.iter().find(|(name, _)| is_time(name)).map(|(_, pick)| *pick)
    }

    /// Refuses a piece that cannot show that it is what the suite selects, or that is only the start of a run.
    pub fn check_choice(&self, piece: &Piece) -> std::result::Result<(), String> {
        let is_unknown =
            |(name, pick): &(&String, &Pick)| matches!(pick, Pick::Value(_)) && piece.constant(name).is_none();
        let has_times = self.coordinates.iter().any(|name| is_time(name)) && self.picked_time().is_none();
        if let Some((name, _)) = self.text.select.iter().find(is_unknown) {
            Err(format!(
                "it has no coordinate `{name}` to select by; add that to `coordinates`, or leave out `select.{name}`"
            ))
        } else if has_times && piece.slice.is_none() && piece.constant("t") == Some(0.0) {
            Err("it holds only t = 0: did the solver take no step? If that time is meant, say so with `select.t = 0`"
                .to_owned())
        } else {
            Ok(())
        }
    }

    /// The names of the arrays that the suite asks for, if it names them.
    pub fn sources(&self) -> Option<Vec<String>> {
        Some(self.wanted.as_ref()?.iter().map(|(_, source)| source.clone()).collect())
    }

    /// The fields among `offers`, of which each is a `kind`; or what is missing.
    pub fn choose(&self, offers: &[Offer], kind: &str) -> std::result::Result<Vec<Choice>, String> {
        let Some(wanted) = &self.wanted else { return self.choose_all(offers, kind) };
        let mut chosen = Vec::new();
        for (name, source) in wanted {
            let (offer, component) = find(offers, source, wanted.len() == 1).ok_or_else(|| {
                let names = offers
                    .iter()
                    .flat_map(|offer| (0..offer.components).map(|k| component_name(&offer.name, k, offer.components)));
                let names: Vec<String> = names.collect();
                format!(
                    "`{source}` is not {kind} of the output{}",
                    suggestion(source, names.iter().map(String::as_str))
                )
            })?;
            let components = offers[offer].components;
            if self.by_formula && component.is_none() && components > 1 {
                let names = list((0..components).map(|k| component_name(name, k, components)));
                return Err(format!(
                    "`{source}` has {components} components, and each takes a formula of its own: {names}"
                ));
            }
            chosen.extend(match component {
                Some(component) => vec![Choice { name: name.clone(), offer, component }],
                None => parts(name, offer, components).collect(),
            });
        }
        chosen.sort_by_key(|choice| (choice.offer, choice.component));
        Ok(chosen)
    }

    /// Every offer, under the suite's spelling of its name.
    fn choose_all(&self, offers: &[Offer], kind: &str) -> std::result::Result<Vec<Choice>, String> {
        let named: Vec<_> = self.spellings.iter().filter_map(|name| Some((find(offers, name, false)?, name))).collect();
        let mut chosen = Vec::new();
        for (index, offer) in offers.iter().enumerate() {
            if offer.by_default || named.iter().any(|((named, _), _)| *named == index) {
                chosen.extend(parts(
                    if offer.name.is_empty() {
                        self.spellings.first().map_or("u", String::as_str)
                    } else {
                        &offer.name
                    },
                    index,
                    offer.components,
                ));
            }
        }
        for choice in chosen.iter_mut().filter(|choice| !self.spellings.contains(&choice.name)) {
            let is_it = |found: &(usize, Option<usize>)| {
                found.0 == choice.offer
                    && found.1.or((offers[found.0].components == 1).then_some(0)) == Some(choice.component)
            };
            choice.name =
                named.iter().find(|(found, _)| is_it(found)).map_or(choice.name.clone(), |(_, name)| (*name).clone());
        }
        match (chosen.is_empty(), offers.is_empty()) {
            (true, true) => Err("there is no field: the output holds nothing but coordinates".to_owned()),
            (true, false) => Err(format!(
                "there is no field; name {kind} in [external.fields], from {}",
                list(offers.iter().map(|offer| &offer.name))
            )),
            (false, _) => Ok(chosen),
        }
    }
}

/// The offers, or their components, that were not chosen; each with the reason, unless it is only that the suite names others.
pub fn unread(offers: &[Offer], chosen: &[Choice]) -> Vec<String> {
    let mut names = Vec::new();
    for (index, offer) in offers.iter().enumerate().filter(|(_, offer)| offer.by_default || offer.reason.is_some()) {
        let is_read = |part: &Choice| chosen.iter().any(|read| (read.offer, read.component) == (index, part.component));
        let (read, rest): (Vec<_>, Vec<_>) = parts(&offer.name, index, offer.components).partition(is_read);
        match &offer.reason {
            _ if !read.is_empty() => names.extend(rest.into_iter().map(|part| part.name)),
            Some(reason) => names.push(format!("{} ({reason})", offer.name)),
            None => names.push(offer.name.clone()),
        }
    }
    names.iter().map(|name| printable(name)).collect()
}

/// The `cause` for which no field could be chosen, with what was `left_out` of the offers.
pub fn beside(cause: String, left_out: &[String]) -> String {
    if left_out.is_empty() { cause } else { format!("{cause}; not read: {}", list(left_out)) }
}

fn parts(name: &str, offer: usize, components: usize) -> impl Iterator<Item = Choice> {
    (0..components).map(move |component| Choice { name: component_name(name, component, components), offer, component })
}

/// The offer that `name` means, and the component if it means only one. An array without a name serves a `lone` field.
fn find(offers: &[Offer], name: &str, lone: bool) -> Option<(usize, Option<usize>)> {
    let whole = |same| offers.iter().position(|offer| offer.is_called(name, same)).map(|offer| (offer, None));
    let part = || {
        let of = |offer: &Offer| {
            let mut names = std::iter::once(&offer.name).chain(&offer.aliases);
            // An array without a name has whatever name stands before the label of its component.
            let stem = name.rfind(['_', '.', ':', '[']).map_or(name, |end| &name[..end]);
            names.find_map(|own| component_of(name, if own.is_empty() { stem } else { own }))
        };
        let fits = |(index, offer): (usize, &Offer)| {
            Some((index, Some(of(offer).filter(|&k| offer.components > 1 && k < offer.components)?)))
        };
        offers.iter().enumerate().find_map(fits)
    };
    let nameless = || offers.iter().position(|offer| lone && offer.name.is_empty()).map(|offer| (offer, None));
    whole(|a, b| a == b).or_else(part).or_else(|| whole(|a, b| a.to_lowercase() == b.to_lowercase())).or_else(nameless)
}

/// Reads `[external.grid]`, or a table in it for one field if that is not the `top`.
fn grid(place: Value<'_>, coordinates: &[String], top: bool) -> Result<Grid> {
    let mut grid = Grid::default();
    for entry in place.children() {
        let key = entry.key();
        if let Some(name) = coordinates
            .iter()
            .find(|name| *name == key)
            .or(coordinates.iter().find(|name| name.eq_ignore_ascii_case(key)))
        {
            let extent = entry.parse()?;
            if matches!(extent, Extent::Range([low, high]) if low == high) {
                return Err(entry.error(format!("the range of {name} is empty")));
            }
            grid.extents.insert(name.clone(), extent);
        } else if key.eq_ignore_ascii_case("nodes") {
            grid.nodes = if entry.children().next().is_some() { entry.parse()? } else { vec![entry.parse()?] };
            if ![1, coordinates.len()].contains(&grid.nodes.len()) {
                return Err(entry.error("`nodes` is one word, or a list with one for each coordinate"));
            }
        } else if top && entry.parse::<BTreeMap<String, serde::de::IgnoredAny>>().is_ok() {
            grid.of_fields.insert(key.to_owned(), self::grid(entry, coordinates, false)?);
        } else {
            let known = coordinates.iter().map(String::as_str).chain(["nodes"]);
            return Err(entry.error(format!("`{key}` is not among `coordinates`{}", suggestion(key, known))));
        }
    }
    Ok(grid)
}
