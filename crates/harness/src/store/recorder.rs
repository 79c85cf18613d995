//! Writing the results of one rung: arrays, an index, the index's length, and a checksum of it all.
//!
//! Only the program that wrote such a file reads it, so it has no version.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;
use std::time::Instant;

use xxhash_rust::xxh3::Xxh3Default;

use super::cache::Key;
use super::index::{Entry, Extent, Index};
use super::rung::Rung;
use crate::measure::{Assessed, Deviation, against_values, averaging, norms, outline, rounding, summary};
use crate::model::{Failure, Field, Norms, Reference, Role, Sampled, Slicing, Support};

/// Takes the results of one rung from a solver.
pub struct Recorder<'a> {
    file: BufWriter<File>,
    hash: Xxh3Default,
    written: u64,
    index: Index,
    /// The last few supports, with their numbers. A staggered grid has several; a moving one is new on every slice.
    recent: VecDeque<(Arc<Support>, usize)>,
    reference: Reference,
    slicing: Slicing,
    progress: &'a (dyn Fn(f64) + Sync),
    /// The first thing that went wrong, kept in case the solver drops the error.
    misuse: Option<String>,
    broken: Option<io::Error>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(file: File, reference: Reference, slicing: Slicing, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        let (file, hash, index) = (BufWriter::new(file), Xxh3Default::new(), Index::default());
        Recorder {
            file,
            hash,
            written: 0,
            index,
            recent: VecDeque::new(),
            reference,
            slicing,
            progress,
            misuse: None,
            broken: None,
        }
    }

    /// Records a field.
    ///
    /// # Errors
    /// If the field does not fit its grid, was recorded before, or lacks the exact solution that the
    /// study needs. The rung then fails, whatever the solver does with the error.
    pub fn record(&mut self, field: Field<'_>) -> Result<(), Failure> {
        let sampled = field.support().and_then(|support| Sampled::new(Arc::new(support), field.values));
        let sampled = sampled.map_err(|cause| self.refuse(field.name, field.slice, cause))?;
        self.record_sampled((field.name, field.slice, Role::Field), &sampled, 0.0, || {
            against_values(&sampled, field.truth)
        })
    }

    /// Records a field under a name, a slice and a role. `assess` is asked if the reference is exact.
    pub(crate) fn record_sampled(
        &mut self,
        (name, slice, role): (&str, Option<f64>, Role),
        field: &Sampled<'_>,
        jitter: f64,
        assess: impl FnOnce() -> Assessed + Send,
    ) -> Result<(), Failure> {
        let exact = self.reference == Reference::Exact;
        let (summary, assessed) = rayon::join(|| summary(field), || exact.then(assess));
        let (size, moments) =
            summary.map_err(|cause| self.refuse(name, slice, format!("cannot be measured: {cause}")))?;
        let mut entry = self.entry(name, slice, role, &field.support, size)?;
        (entry.moments, entry.rounding, entry.jitter) = (Some(moments), rounding(field.values()), jitter);
        entry.averaging = averaging(field.values());
        if let Some(assessed) = assessed {
            let (error, map) = assessed.map_err(|cause| self.refuse(name, slice, cause))?;
            (entry.error, entry.data) = (Some(error), self.write(&postcard::to_stdvec(&map)?));
        } else {
            entry.data = self.write(bytemuck::cast_slice(field.values()));
        }
        self.index.push(entry);
        self.broken.as_ref().map_or(Ok(()), |cause| Err(cause.to_string().into()))
    }

    /// Records how far an equation is from holding, on the slice and grid of `place`, whose values are
    /// not read. `scale` is the size of the equation's terms, which sets its round-off.
    ///
    /// # Errors
    /// If the grid is faulty, or this residual was recorded before.
    pub fn residual(&mut self, place: Field<'_>, l2: f64, linf: f64, scale: f64) -> Result<(), Failure> {
        let support = Arc::new(place.support().map_err(|cause| self.refuse(place.name, place.slice, cause))?);
        let size = norms(&[if linf == 0.0 { 0.0 } else { scale }]);
        let entry = self.entry(place.name, place.slice, Role::Residual, &support, size)?;
        self.index.push(Entry {
            error: Some(Deviation { norms: Norms { l1: None, l2, linf, h1: None }, signed: 0.0, exact: None }),
            ..entry
        });
        Ok(())
    }

    /// Reports the fraction of the rung that is done.
    ///
    /// # Errors
    /// If the run has been interrupted, so that the solver should stop.
    pub fn progress(&self, fraction: f64) -> Result<(), Failure> {
        (self.progress)(fraction);
        Ok(leafwise_util::interrupt::check()?)
    }

    fn refuse(&mut self, name: &str, slice: Option<f64>, cause: impl std::fmt::Display) -> Failure {
        self.misuse.get_or_insert(format!("`{name}`{} {cause}", self.slicing.at(slice))).as_str().into()
    }

    /// An entry without data.
    fn entry(
        &mut self,
        name: &str,
        slice: Option<f64>,
        role: Role,
        support: &Arc<Support>,
        size: Norms,
    ) -> Result<Entry, Failure> {
        if slice.is_some_and(|slice| !slice.is_finite()) {
            return Err(self.refuse(name, slice, format!("is not on a finite {}", self.slicing.one)));
        }
        if self.index.find(name, slice, role).is_some() {
            return Err(self.refuse(name, slice, "is recorded twice"));
        }
        if self.is_short_of_memory() {
            // Judging what there is would take the rest.
            (self.index, self.recent) = Default::default();
            let cause = format!("cannot be kept: there is not enough memory; write fewer {}", self.slicing.many);
            return Err(self.refuse(name, slice, cause));
        }
        let (name, support) = (name.to_owned(), self.support(support)?);
        Ok(Entry {
            name,
            slice,
            role,
            size,
            moments: None,
            rounding: 0.0,
            averaging: 1.0,
            jitter: 0.0,
            error: None,
            support,
            data: (0, 0),
        })
    }

    /// Whether too little is free to judge the entries so far. It looks only now and then.
    fn is_short_of_memory(&self) -> bool {
        const EVERY: u64 = 256;
        const BYTES_EACH: u64 = 1 << 10;
        const RESERVE: u64 = 8 << 20;
        let entries = self.index.entries.len() as u64 + 1;
        entries.is_multiple_of(EVERY) && leafwise_util::machine::memory() < RESERVE + entries * BYTES_EACH
    }

    /// The number of `support`, which is stored if it is new.
    fn support(&mut self, support: &Arc<Support>) -> Result<usize, Failure> {
        const REMEMBERED: usize = 8;
        if let Some((_, number)) = self.recent.iter().find(|(known, _)| Arc::ptr_eq(known, support) || known == support)
        {
            return Ok(*number);
        }
        let extent =
            if self.reference == Reference::Exact { (0, 0) } else { self.write(&postcard::to_stdvec(support)?) };
        self.recent.truncate(REMEMBERED);
        self.recent.push_front((Arc::clone(support), self.index.supports.len()));
        self.index.supports.push((outline(support), extent));
        Ok(self.index.supports.len() - 1)
    }

    /// Notes what the solver wrote and nobody asked for.
    pub(crate) fn unread(&mut self, names: Vec<String>) {
        self.index.unread = names;
    }

    /// Notes the one time that the results are for.
    pub(crate) fn time(&mut self, time: f64) {
        self.index.time = Some(time);
    }

    fn write(&mut self, bytes: &[u8]) -> Extent {
        self.hash.update(bytes);
        self.written += bytes.len() as u64;
        self.broken = self.broken.take().or_else(|| self.file.write_all(bytes).err());
        (self.written - bytes.len() as u64, bytes.len())
    }

    /// Lets `solve` record the rung with these `cells`, and completes its file under the `key` that then holds.
    pub(crate) fn run(
        mut self,
        cells: usize,
        key: impl FnOnce() -> Option<Key>,
        solve: impl FnOnce(&mut Self) -> Result<(), Failure>,
    ) -> io::Result<Rung> {
        let start = Instant::now();
        let failure = solve(&mut self).err().map(|failure| failure.to_string());
        self.index.failure = failure.or(self.misuse.take());
        (self.index.cells, self.index.seconds, self.index.key) = (cells, start.elapsed().as_secs_f64(), key());

        let (_, length) = self.write(&postcard::to_stdvec(&self.index).map_err(io::Error::other)?);
        self.write(&(length as u64).to_le_bytes());
        self.write(&self.hash.digest().to_le_bytes());
        self.broken.map_or(Ok(()), Err)?;
        Ok(Rung::new(self.file.into_inner()?, self.index))
    }
}
