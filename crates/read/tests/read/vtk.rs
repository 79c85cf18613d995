//! Single VTK files.

use base64::prelude::{BASE64_STANDARD, Engine};
use leafwise_read::{DataArray, Dataset, Geometry, Location};
use rstest::rstest;

use crate::common::{Folder, assert_refused, dataset, fixture, read};

const LEGACY: &str = "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID
FIELD FieldData 1\nTIME 1 1 double\n2.5
POINTS 3 float\n0 0 0 1 0 0 0 1 0\nCELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5
POINT_DATA 3\nScalars  a%26b float\nLOOKUP_TABLE own\n0.1 2 3\nLOOKUP_TABLE own 1\n1 0 0 1\n";

const XML: &str = "<?xml version='1.0'?>\n<VTKFile type='UnstructuredGrid'><UnstructuredGrid>
<FieldData><DataArray type='Float64' Name='TimeValue' NumberOfTuples='1' format='ascii'>2.5</DataArray></FieldData>
<Piece NumberOfPoints='3' NumberOfCells=' 1'>
<Points><DataArray type='Float32' NumberOfComponents='3' format='ascii'>0 0 0 1 0 0 0 1 0</DataArray></Points>
<Cells><DataArray type='Int32' Name='connectivity' format='ascii'>0 1 2</DataArray>
<DataArray type='Int32' Name='offsets' format='ascii'>3</DataArray>
<DataArray type='UInt8' Name='types' format='ascii'>5</DataArray></Cells>
<PointData><DataArray type='Float32' Name='a&amp;b' format='ascii'>0.1 <!-- 7 --> 2 3</DataArray></PointData>
</Piece></UnstructuredGrid></VTKFile>";

/// An image of so many `points` in a row, with one array of big-endian `Int16`.
fn image(points: u32, compressor: &str, base64: &str) -> String {
    format!(
        "<VTKFile type='ImageData' byte_order='BigEndian' compressor='{compressor}'><ImageData Spacing='0.5 1 1'>
        <Piece Extent='1 {points} 0 0 0 0'><PointData><DataArray type='Int16' Name='u' format='binary'>{base64}
        </DataArray></PointData></Piece></ImageData></VTKFile>"
    )
}

/// An image whose array is `blocks` of zlib, below a header that claims `length` bytes for each.
fn zlib_image(points: u32, length: u32, blocks: &[&[u8]]) -> String {
    let deflate = |block: &&[u8]| {
        let mut buffer = vec![0; zlib_rs::compress_bound(block.len())];
        zlib_rs::compress_slice(&mut buffer, block, zlib_rs::DeflateConfig::default()).0.to_vec()
    };
    let packed: Vec<_> = blocks.iter().map(deflate).collect();
    let sizes = [blocks.len() as u32, length, 0].into_iter().chain(packed.iter().map(|block| block.len() as u32));
    let header: Vec<u8> = sizes.flat_map(u32::to_be_bytes).collect();
    image(points, "vtkZLibDataCompressor", &(BASE64_STANDARD.encode(header) + &BASE64_STANDARD.encode(packed.concat())))
}

#[rstest]
#[case(LEGACY.replace("FieldData 1", "FieldData 2\ndrag 1 1 float\n7"), "drag (on neither points nor cells)")]
#[case(LEGACY.to_owned() + "COLOR_SCALARS paint 1\n0 0 1\n", "paint (text, bits or colours)")]
#[case(XML.replace("TimeValue", "drag"), "drag (on neither points nor cells)")]
#[case(XML.replace("'Float32' Name='a", "'String' Name='a"), "a&b (text, bits or colours)")]
fn what_is_no_field_is_named(#[case] text: String, #[case] name: &str) {
    assert_eq!(Vec::from_iter(dataset(&Folder::new().write("a", text)).left_out), [name]);
}

#[rstest]
#[case::legacy(LEGACY.to_owned())]
#[case::windows(format!("\u{feff}{}", LEGACY.replace('\n', "\r\n")))]
#[case::no_lookup_table(LEGACY.replace("LOOKUP_TABLE own\n", ""))]
#[case::version_5(LEGACY.replace("1 4\n3", "2 3\nOFFSETS vtktypeint64\n0 3\nCONNECTIVITY vtktypeint64\n"))]
#[case::xml(XML.to_owned())]
fn a_triangle_is_the_same_in_each_format(#[case] text: String) {
    let points = vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let geometry = Geometry::Cells { points, kinds: vec![5], offsets: vec![0, 3], connectivity: vec![0, 1, 2] };
    let (name, values) = ("a&b".to_owned(), vec![0.1, 2.0, 3.0]);
    let arrays = vec![DataArray { name, location: Location::Points, components: 1, values, floating: true }];
    assert_eq!(
        dataset(&Folder::new().write("a", text)),
        Dataset { geometry, arrays, time: Some(2.5), left_out: [].into() }
    );
}

#[rstest]
fn binary_flavours_agree(#[values("base64.vtp", "binary42.vtk", "binary51.vtk")] file: &str) {
    let raw = dataset(&fixture("raw.vtp"));
    assert!(matches!(&raw.geometry, Geometry::Cells { kinds, .. } if kinds == &[1, 2, 3, 4, 5, 9, 7, 6]));
    let arrays: Vec<_> = raw.arrays.iter().map(|array| (array.name.as_str(), array.values.len())).collect();
    assert_eq!(arrays, [("u in %", 18), ("velocity", 27), ("u in %", 16), ("velocity", 24)]);
    let mut other = dataset(&fixture(file));
    other.arrays.sort_by_key(|array| array.location == Location::Cells);
    assert_eq!(other, raw);
}

#[rstest]
#[case::together(image(2, "", "AAAABAEA//8="))]
#[case::header_apart(image(2, "", "AAAABA==AQD//w=="))]
#[case::in_lines(image(2, "", "AAAABA\n  EA//8="))]
#[case::zlib(zlib_image(2, 4, &[&[1, 0, 255, 255]]))]
#[case::numbers_straddle_blocks(zlib_image(2, 1, &[&[1], &[0], &[255], &[255]]))]
fn base64_is_read_as_writers_write_it(#[case] text: String) {
    let image = dataset(&Folder::new().write("a", text));
    assert_eq!(image.geometry, Geometry::Rectilinear([vec![0.5, 1.0], vec![0.0], vec![0.0]]));
    assert_eq!((&image.arrays[0].values[..], image.arrays[0].floating), (&[256.0, -1.0][..], false));
}

#[test]
fn a_structured_grid_is_rectilinear_only_if_it_is_exactly_so() {
    let text = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS 2 1 2\nPOINTS 4 double
        0 5 0  1 5 0  0 5 3  1 5 3";
    let geometry = |text: &str| dataset(&Folder::new().write("a", text)).geometry;
    assert_eq!(geometry(text), Geometry::Rectilinear([vec![0.0, 1.0], vec![5.0], vec![0.0, 3.0]]));
    let skewed = geometry(&format!("{text}.000000001"));
    assert!(
        matches!(skewed, Geometry::Cells { kinds, connectivity, .. } if kinds == [9] && connectivity == [0, 1, 3, 2])
    );
}

#[rstest]
#[case(LEGACY.replace("0.1 2 3", "0.1 2"), "line 18: `SCALARS`: array `a&b`: `LOOKUP_TABLE` is not a number")]
#[case(LEGACY.replace("0.1 2 3", "0.1 2 3 4"), "too many values")]
#[case(LEGACY.replace("POINT_DATA", "CELL_DATA"), "3 numbers for 1 cells")]
#[case(LEGACY.replace("POINTS 3", "POINTS 3000000000000"), "cut short")]
#[case(LEGACY.replace("CELLS 1 4", "CELLS 9000000000 4"), "do not make 9000000000 cells")]
#[case(LEGACY.replace("3 0 1 2", "3 0 1 3"), "a cell has point 3")]
#[case(LEGACY.replace("1\n5\n", "1\n9\n"), "cell 0 has 3 points")]
#[case(LEGACY.replace("1\n5\n", "1\n42\n"), "polyhedra")]
#[case(format!("{LEGACY}FIELD f 1\na&b 1 3 float\n1 2 3"), "two arrays on the points are named `a&b`")]
#[case(XML.replace("2 3<", "2<"), "array `a&b`: it has 2 numbers where 3 are expected")]
#[case(XML.replace("2 3<", "2 3&#52;<"), "is not a number")]
#[case(XML.replace(">0 1 2<", ">0 1 -2<"), "array `connectivity`: -2 is not an index")]
#[case(XML.replace(">5<", ">261<"), "261 is not a cell type")]
#[case(XML.replace("</Piece></UnstructuredGrid></VTKFile>", ""), "line 10: the file ends within `Piece`")]
#[case(XML.replace("<UnstructuredGrid>", "<UnstructuredGrid TimeValues='0 1'>"), "several times")]
#[case(XML.replace("<Cells>", &"<a>".repeat(100_000)), "nested too deeply")]
#[case(image(3, "", "AAAABAEA//8="), "claims 4 bytes where 6 are expected")]
#[case(image(2, "", "AAAABAEA"), "cut short")]
#[case(image(2_000_000_000, "", ""), "claims more memory")]
#[case::bomb(zlib_image(2, 4, &[&vec![0; 1 << 24]]), "is not 4 bytes")]
#[case::short_block(zlib_image(2, 4, &[&[0; 2]]), "is not 4 bytes")]
#[case::false_size(zlib_image(2, u32::MAX, &[&[0; 4]]), "claims 4294967295 bytes")]
#[case("<VTKFile type='vtkMultiBlockDataSet'><B><D file='a.vtu'/></B></VTKFile>".to_owned(), "it holds `a.vtu`")]
fn damage_is_named(#[case] text: String, #[case] words: &str) {
    assert_refused(read(&Folder::new().write("a", text)), words);
}

#[test]
fn lz4_is_refused_with_the_arrays() {
    assert_refused(read(&fixture("lz4.vtp")), "`vtkLZ4DataCompressor`, and only zlib is read; it holds `TimeValue`");
}
