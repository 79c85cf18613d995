//! A step allocates nothing. The counter sees every thread, so this test has a program to itself.

#[path = "march/cases.rs"]
mod cases;

use std::alloc::System;

use leafwise_solver::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static COUNTER: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn a_step_allocates_nothing() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    // A thread allocates a little when it first looks for work.
    pool.install(|| cases::last(cases::march(&cases::paper("kerr", 1.0), &Scheme::default(), 128)));
    pool.broadcast(|_| rayon::yield_now());
    for (case, order, form) in [
        ("binary", Order::Second, Form::Direct),
        ("distorted-kerr", Order::Fourth, Form::Deviation),
        ("brill-lindquist", Order::Second, Form::Direct),
    ] {
        let mut scheme = Scheme::default();
        (scheme.order, scheme.form) = (order, form);
        pool.install(|| {
            let mut march = cases::march(&cases::paper(case, 0.5), &scheme, 96);
            march.next_leaf().unwrap();
            let (region, mut steps) = (Region::new(COUNTER), 0);
            while march.next_leaf().unwrap().is_some() {
                steps += 1;
            }
            assert!(steps > 40);
            assert_eq!(region.change().allocations + region.change().reallocations, 0, "{case}");
            // The counter does count.
            drop(std::hint::black_box(vec![0_u8; 8]));
            assert_eq!(region.change().allocations, 1);
        });
    }
}
