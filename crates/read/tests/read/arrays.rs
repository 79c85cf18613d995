//! HDF5, NetCDF-4 and NumPy.

use std::path::Path;

use leafwise_read::{Arrays, Contents};
use leafwise_util::Result;
use ndarray::{ArrayD, array};
use rstest::rstest;

use crate::common::{Folder, assert_refused, fixture, read};

fn open(path: &Path) -> Result<Arrays> {
    read(path).map(|contents| match contents {
        Contents::Arrays(arrays) => arrays,
        other => panic!("{other:?}"),
    })
}

fn npy(descr: &str, shape: &str, data: &[u8]) -> Result<ArrayD<f64>> {
    let header = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': {shape}, }}\n");
    let bytes = [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat();
    open(&Folder::new().write("a", bytes))?.get("")
}

#[rstest]
#[case("earliest.h5", "/state/u", true)]
#[case::scale_factor_is_only_for_netcdf("earliest.h5", "counts", false)]
#[case("arrays.npz", "u", true)]
#[case("arrays.npz", "fortran", true)]
fn storage_does_not_matter(#[case] file: &str, #[case] name: &str, #[case] floating: bool) {
    let arrays = open(&fixture(file)).unwrap();
    let info = arrays.list().iter().find(|info| info.name == name.trim_start_matches('/')).unwrap();
    assert_eq!((&info.shape[..], info.floating), (&[2, 3][..], floating));
    let values = arrays.get(name).unwrap();
    assert_eq!(values, array![[0.0, 1.0, 2.0], [3.0, 4.0, 5.0]].into_dyn());
    assert!(values.is_standard_layout());
}

#[test]
fn netcdf_is_unpacked_and_has_named_axes() {
    let arrays = open(&fixture("packed.nc")).unwrap();
    let mut listed: Vec<_> = arrays.list().iter().map(|info| format!("{}{:?}", info.name, info.dimensions)).collect();
    listed.sort();
    assert_eq!(listed, [r#"u["y", "x"]"#, r#"v["t", "x"]"#, r#"x["x"]"#]);
    assert!(arrays.list().iter().all(|info| info.floating));
    let values = |name| format!("{:?}", arrays.get(name).unwrap().as_slice().unwrap());
    assert_eq!(values("u"), "[10.0, 11.0, 12.0, 13.0, NaN, 15.0]");
    assert_eq!(values("v"), "[1.0, 2.0, NaN]");
}

#[rstest]
#[case("earliest.h5", "u", "no array `u`; it holds `counts`, `lzf`, `state/u`, `vast`")]
#[case("earliest.h5", "lzf", "array `lzf`: it is compressed with LZF")]
#[case("earliest.h5", "title", "not an integer or a float")]
#[case("earliest.h5", "vast", "memory")]
#[case("packed.nc", "y", "no array `y`")]
#[case("arrays.npz", "records", "it holds `x`, `y`")]
fn an_array_is_refused_only_when_asked_for(#[case] file: &str, #[case] name: &str, #[case] words: &str) {
    assert_refused(open(&fixture(file)).unwrap().get(name), words);
}

#[rstest]
#[case("'>f2'", &[0xbe, 0x00], -1.5)]
#[case("'<f2'", &[0x01, 0x00], 1.0 / 16_777_216.0)]
#[case("'|i1'", &[0xfe], -2.0)]
#[case("'>u2'", &[0xff, 0x00], 65_280.0)]
#[case("'<i4'", &[0xfe, 0xff, 0xff, 0xff], -2.0)]
fn each_type_has_its_value(#[case] descr: &str, #[case] data: &[u8], #[case] value: f64) {
    assert_eq!(npy(descr, "(1,)", data).unwrap(), array![value].into_dyn());
}

#[rstest]
#[case("'<f8'", "(3,)", "cut short")]
#[case("'<f8'", "(1,)", "several arrays")]
#[case("'<f8'", "(1000000000,)", "claims more memory")]
#[case("'<c16'", "(1,)", "<c16")]
#[case("'|O'", "(1,)", "not an integer or a float")]
#[case(&format!("{}{}", "[".repeat(60), "]".repeat(60)), "(1,)", "nested too deeply")]
#[case(&" ".repeat(10_000), "(1,)", "the limit is 10000")]
fn a_false_header_is_refused(#[case] descr: &str, #[case] shape: &str, #[case] words: &str) {
    assert_refused(npy(descr, shape, &[0; 16]), words);
}

#[test]
fn a_wrong_checksum_is_refused() {
    let mut bytes = std::fs::read(fixture("arrays.npz")).unwrap();
    let directory = bytes.windows(4).position(|signature| signature == b"PK\x01\x02").unwrap();
    bytes[directory + 16] ^= 1;
    let folder = Folder::new();
    assert_refused(open(&folder.write("a", bytes)).and_then(|arrays| arrays.get("u")), "checksum");
}
