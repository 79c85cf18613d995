//! What release 0.1.0 promised: its API, its flags and its stored files. These tests never change.

#[path = "../cli/common.rs"]
mod common;
#[cfg(unix)]
mod files;
mod harness;
mod second;
mod solver;
