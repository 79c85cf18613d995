//! The errors of one quantity, from the rungs that have it.

use std::collections::BTreeMap;

use leafwise_util::Error;

use crate::measure::{Difference, Reach, stray, transfer_error};
use crate::model::{Doubt, ErrorMap, Norm, Norms, Quantity, ROUND_OFF, Role, Series, Step, Stray, opposite_signs};
use crate::store::{Entry, Rung};

/// An exact solution this far below the computed one is zero, but for the round-off of its formula.
const VANISHING: f64 = 1e-10;

/// A rung with its entry for one quantity, and its h.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub rung: &'a Rung,
    pub entry: &'a Entry,
    pub h: f64,
}

/// The rungs that have one quantity, and what they do not show of it.
pub struct Group<'a> {
    pub members: Vec<Member<'a>>,
    pub doubts: Vec<String>,
}

/// Why there is no quantity.
pub enum Trouble {
    /// The rungs do not fit together.
    Fault(String),
    Error(Error),
}

impl From<String> for Trouble {
    fn from(fault: String) -> Trouble {
        Trouble::Fault(fault)
    }
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Trouble {
        Trouble::Error(error)
    }
}

type Result<T> = std::result::Result<T, Trouble>;

#[derive(Default)]
struct Measured {
    /// With the error still to be chosen from the norms.
    steps: Vec<(Step, Norms)>,
    peak: Option<[f64; 2]>,
    map: Option<ErrorMap>,
    stray: Option<Stray>,
    transfer: f64,
}

/// The quantity of a group. Stray values are looked for if it is `watched`.
pub fn quantity(Group { members, doubts }: Group<'_>, reach: Reach, watched: bool) -> Result<Quantity> {
    let members = &members[..];
    let Member { entry, h, .. } = members[members.len() - 1];
    let exact = entry.error.as_ref().and_then(|error| error.exact);
    let common = Series {
        steps: Vec::new(),
        scale: scale(members),
        rounding: rounding(members, |entry| entry.rounding + entry.jitter),
        transfer: 0.0,
    };
    let measured = match entry.error {
        Some(_) => errors(members)?,
        None => differences(members, reach, watched.then(|| (ROUND_OFF * common.scale).max(common.rounding)))?,
    };
    let solution = Some(exact.unwrap_or(entry.size.l2)).filter(|&size| size > VANISHING * entry.size.l2);
    let series = |norm: Norm| {
        let of_norm = |rounding: f64| if norm == Norm::H1 { rounding / h } else { rounding };
        let (rounding, of_values) = (of_norm(common.rounding), of_norm(rounding(members, |entry| entry.rounding)));
        let averaging = if norm == Norm::Linf { 1.0 } else { entry.averaging };
        let steps = measured.steps.iter().map(|(step, norms)| {
            let error = norms.get(norm)?;
            Some(Step { error, doubt: Doubt { error: blur(error, of_values, averaging), ..step.doubt }, ..*step })
        });
        Some((
            norm,
            Series { steps: steps.collect::<Option<_>>()?, rounding, transfer: of_norm(measured.transfer), ..common },
        ))
    };
    let series: BTreeMap<Norm, Series> = Norm::ALL.into_iter().filter_map(series).collect();
    Ok(Quantity {
        name: entry.name.clone(),
        slice: members[0].entry.slice,
        role: entry.role,
        cells: members.iter().take(measured.steps.len()).map(|member| member.rung.index.cells).collect(),
        series,
        size: entry.size,
        declared: None,
        has_own_times: false,
        exact,
        solution: solution.filter(|_| entry.role == Role::Field),
        jitter: members.iter().map(|member| member.entry.jitter).fold(0.0, f64::max),
        moments: entry.moments,
        peak: measured.peak,
        size_before: entry.size.l2,
        map: measured.map,
        stray: measured.stray,
        doubts,
    })
}

/// The finest solution sets the floor, since a coarse rung that blew up must not raise it. NaN on any does count.
fn scale(members: &[Member<'_>]) -> f64 {
    let sizes = members.iter().map(|member| member.entry.size.linf);
    let finest = members[members.len() - 1].entry.size.linf;
    if finest > 0.0 && sizes.clone().all(f64::is_finite) { finest } else { sizes.sum() }
}

/// Every rung is written alike, and one whose values happen to be short says nothing.
fn rounding(members: &[Member<'_>], of: fn(&Entry) -> f64) -> f64 {
    let roundings = members.iter().map(|member| of(member.entry)).filter(|&rounding| rounding > 0.0);
    let rounded_values = if members[0].entry.error.is_some() { 1.0 } else { 2.0 };
    rounded_values * roundings.reduce(f64::min).unwrap_or(0.0)
}

/// How far `rounding` of the values can move a norm of their `error`. In a mean most of it cancels, down to the part
/// `averaging`; what stays is its square, which counts once it is as large as the error.
fn blur(error: f64, rounding: f64, averaging: f64) -> f64 {
    rounding * (averaging + rounding / error).min(1.0)
}

/// Errors that each rung measured itself.
fn errors(members: &[Member<'_>]) -> Result<Measured> {
    let (mut measured, mut before) = (Measured::default(), 0.0);
    for (h, error) in members.iter().filter_map(|member| Some((member.h, member.entry.error.as_ref()?))) {
        let step = Step { h, flipped: opposite_signs(before, error.signed), ..Step::default() };
        measured.steps.push((step, error.norms));
        before = error.signed;
    }
    if let Some(finest) = members.last().filter(|finest| finest.entry.role != Role::Residual) {
        measured.map = finest.rung.map(finest.entry)?;
    }
    Ok(measured)
}

/// The differences between each rung and the next. With the `noise` of the values, also the stray ones.
fn differences(members: &[Member<'_>], reach: Reach, noise: Option<f64>) -> Result<Measured> {
    let read = |member: &Member<'_>| member.rung.values(member.entry);
    let (mut measured, mut last, mut coarse) = (Measured::default(), None::<Difference>, read(&members[0])?);
    for pair in members.windows(2) {
        let fine = read(&pair[1])?;
        let difference = Difference::new(&coarse, &fine, reach)?;
        let flipped = last.is_some_and(|before| difference.opposes(&before));
        measured
            .steps
            .push((Step { h: pair[0].h, reference_h: pair[1].h, flipped, ..Step::default() }, difference.norms));
        (last, coarse) = (Some(difference), fine);
    }
    let (Some(last), finest) = (last, coarse) else { return Ok(measured) };
    (measured.peak, measured.map) = (last.peak, last.map());
    if let [.., middle, _] = members {
        measured.transfer = transfer_error(&finest, &middle.rung.support(middle.entry)?, reach);
    }
    if let (Some(noise), [.., coarse, middle, _]) = (noise, members) {
        let hidden = |field: &_, coarser: &Member<'_>| {
            Result::Ok(Difference::hidden(field, &coarser.rung.support(coarser.entry)?)?)
        };
        let before = || Result::Ok(hidden(&read(middle)?, coarse)?.map_or(last.norms, |hidden| hidden.norms));
        if let Some(hidden) = hidden(&finest, middle)? {
            measured.stray = stray(&hidden, last.norms, noise, before)?;
        }
    }
    Ok(measured)
}
