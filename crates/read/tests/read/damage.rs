//! Files that are cut short, have a wrong bit, or were never finished.

use std::path::Path;

use leafwise_read::Contents;
use rstest::rstest;

use crate::common::{Folder, assert_refused, fixture, read};

/// All that the file gives, unless it or one of its arrays is refused.
fn everything(path: &Path) -> Option<String> {
    match read(path).ok()? {
        Contents::Arrays(arrays) => {
            let values: Option<Vec<_>> = arrays.list().iter().map(|info| arrays.get(&info.name).ok()).collect();
            Some(format!("{:?} {:?} {:?}", arrays.list(), values?, arrays.left_out()))
        }
        Contents::Dataset(dataset) => Some(format!("{dataset:?}")),
        _ => None,
    }
}

/// Asserts that each of some hundreds of mutants is refused, or gives just what the whole file does.
fn assert_never_misread(name: &str, damage: impl Fn(&mut Vec<u8>, &mut fastrand::Rng)) {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(1906));
    let (bytes, whole) = (std::fs::read(fixture(name)).unwrap(), everything(&fixture(name)).unwrap());
    for round in 0..300 {
        let mut mutant = bytes.clone();
        damage(&mut mutant, &mut rng);
        let found = everything(&folder.write("a", mutant));
        assert!(found.as_ref().is_none_or(|found| *found == whole), "round {round}: {found:?}");
    }
}

#[rstest]
fn no_cut_is_misread(#[values("arrays.npz", "summed.h5", "packed.nc", "raw.vtp", "base64.vtp")] name: &str) {
    assert_never_misread(name, |bytes, rng| bytes.truncate(rng.usize(..bytes.len())));
}

#[rstest]
fn no_wrong_bit_is_misread_where_there_are_checksums(#[values("arrays.npz", "summed.h5")] name: &str) {
    assert_never_misread(name, |bytes, rng| {
        let place = rng.usize(..bytes.len());
        bytes[place] ^= 1 << rng.u8(..8);
    });
}

#[test]
fn storage_that_was_never_written_is_no_zero() {
    let Contents::Arrays(arrays) = read(&fixture("unwritten.h5")).unwrap() else { panic!("arrays") };
    assert_refused(arrays.get("whole"), "never written");
    assert_refused(arrays.get("half"), "chunk at coordinates [1] has not been written");
    assert_eq!(arrays.get("zeros").unwrap().as_slice().unwrap(), [0.0; 3]);
    assert_eq!(arrays.get("filled").unwrap().as_slice().unwrap(), [1.0, 1.0, 7.0, 7.0]);
    assert_eq!(arrays.left_out(), ["far/u (a link to another file)"]);
}

#[test]
fn a_group_with_a_damaged_header_does_not_vanish() {
    // The message that makes an object a group: its type, its size and its flags.
    const SYMBOL_TABLE: [u8; 8] = [0x11, 0, 0x10, 0, 0, 0, 0, 0];
    let mut bytes = std::fs::read(fixture("earliest.h5")).unwrap();
    let last = bytes.array_windows().rposition(|window| *window == SYMBOL_TABLE).unwrap();
    bytes[last] |= 0x40;
    assert_refused(read(&Folder::new().write("a", bytes)), "damaged");
}

#[test]
fn a_legacy_file_cannot_end_within_its_metadata() {
    let text = "# vtk DataFile Version 5.1\nt\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 2 1 1\n\
                POINT_DATA 2\nSCALARS u float\n1 2\nMETADATA\nINFORMATION 0\n";
    assert_refused(read(&Folder::new().write("a", text)), "cut short");
    assert!(read(&Folder::new().write("a", format!("{text}\n"))).is_ok());
}
