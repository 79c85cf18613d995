//! VTK files in pieces, and series of them.

use leafwise_read::{Contents, Dataset, Geometry};
use leafwise_util::Result;
use rstest::rstest;

use crate::common::{Folder, assert_refused, dataset, read};

/// A row of cells from x = `first`, with `u` on its points and a flag on each cell.
fn row(first: usize, u: &str, flags: &str) -> String {
    let last = first + flags.split(' ').count();
    format!(
        "<VTKFile type='ImageData'><ImageData><Piece Extent='{first} {last} 0 0 0 0'>
        <PointData><DataArray type='Float64' Name='u'>{u}</DataArray></PointData>
        <CellData><DataArray type='UInt8' Name='vtkGhostType'>{flags}</DataArray></CellData>
        </Piece></ImageData></VTKFile>"
    )
}

fn list(sources: &[&str]) -> String {
    let pieces: String = sources.iter().map(|source| format!("<Piece Source='{source}'/>")).collect();
    format!("<VTKFile type='PImageData'><PImageData>{pieces}</PImageData></VTKFile>")
}

fn series(entries: &[(f64, u8, &str)]) -> String {
    let entry =
        |(time, part, file): &(f64, u8, &str)| format!("<DataSet timestep='{time}' part='{part}' file='{file}'/>");
    let entries: String = entries.iter().map(entry).collect();
    format!("<VTKFile type='Collection'><Collection>{entries}</Collection></VTKFile>")
}

/// A folder with the pieces `a` and `b`, which meet at x = 1 and each have a ghost cell.
fn two_pieces() -> Folder {
    let folder = Folder::new();
    folder.write("a", row(0, "10 11 99", "0 1"));
    folder.write("b", row(0, "99 11 12 13", "1 0 0"));
    folder
}

fn frames(folder: &Folder, text: String) -> Result<Vec<Dataset>> {
    match read(&folder.write("top", text))? {
        Contents::Series(frames) => frames.iter().map(|frame| frame.read()).collect(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn tiles_make_one_grid_without_their_ghosts() {
    let folder = two_pieces();
    folder
        .write("empty", "<VTKFile type='ImageData'><ImageData><Piece Extent='0 -1 0 -1 0 -1'/></ImageData></VTKFile>");
    let whole = dataset(&folder.write("top", list(&["b", "empty", "a"])));
    assert_eq!(whole.geometry, Geometry::Rectilinear([vec![0.0, 1.0, 2.0, 3.0], vec![0.0], vec![0.0]]));
    assert_eq!(whole.arrays.iter().map(|array| &array.values[..]).collect::<Vec<_>>(), [[10.0, 11.0, 12.0, 13.0]]);
}

#[rstest]
#[case::gap(row(2, "12 13", "0"), [0.0, 1.0, 2.0, 3.0])]
#[case::jump(row(1, "12 13", "0"), [0.0, 1.0, 1.0, 2.0])]
fn pieces_that_do_not_tile_make_a_mesh(#[case] piece: String, #[case] x: [f64; 4]) {
    let folder = two_pieces();
    folder.write("b", piece);
    let whole = dataset(&folder.write("top", list(&["a", "b"])));
    let points = x.map(|x| [x, 0.0, 0.0]).to_vec();
    let mesh = Geometry::Cells { points, kinds: vec![3, 3], offsets: vec![0, 2, 4], connectivity: vec![0, 1, 2, 3] };
    assert_eq!((whole.geometry, &whole.arrays[0].values[..]), (mesh, &[10.0, 11.0, 12.0, 13.0][..]));
}

#[test]
fn blanked_cells_go_with_the_points_that_only_they_have() {
    let whole = dataset(&Folder::new().write("a", row(0, "10 11 99 13 14", "0 32 32 0")));
    assert!(matches!(whole.geometry, Geometry::Cells { connectivity, .. } if connectivity == [0, 1, 2, 3]));
    assert_eq!(whole.arrays[0].values, [10.0, 11.0, 13.0, 14.0]);
    assert_eq!(Vec::from_iter(whole.left_out), ["some cells (the file marks them as ghosts, or as hidden)"]);
}

#[test]
fn a_grid_needs_all_of_its_pieces() {
    let folder = Folder::new();
    let whole = |text: String| text.replace("ImageData><Piece", "ImageData WholeExtent='0 3 0 0 0 0'><Piece");
    let alone = folder.write("a", whole(row(0, "10 11", "0")));
    folder.write("b", whole(row(1, "11 12 13", "0 0")));
    assert_refused(read(&alone), "2 of the 4 points");
    assert_refused(read(&folder.write("top", whole(list(&["b"])))), "3 of the 4 points");
    assert_eq!(dataset(&folder.write("top", whole(list(&["a", "b"])))).arrays[0].values, [10.0, 11.0, 12.0, 13.0]);
}

#[test]
fn a_series_ascends_and_joins_its_parts() {
    let folder = two_pieces();
    folder.write("both", list(&["a", "b"]));
    let entries = [(10.0, 0, "a"), (2.0, 1, "b"), (0.5, 0, "both"), (2.0, 0, "a"), (10.0, 0, "a")];
    let frames = frames(&folder, series(&entries)).unwrap();
    let found: Vec<_> = frames.iter().map(|frame| (frame.time.unwrap(), frame.arrays[0].values.len())).collect();
    assert_eq!(found, [(0.5, 4), (2.0, 4), (10.0, 2)]);
}

#[rstest]
#[case(list(&["top"]), "names itself")]
#[case(list(&["a", "./a"]), "named twice")]
#[case(list(&["back"]), "back: this file only names others")]
#[case(list(&["a", "gone"]), "gone: cannot be read")]
#[case(list(&["."]), "not a regular file")]
#[case(list(&["a", "renamed"]), "array `u` is not the same in every piece")]
#[case(list(&[]), "there are no points")]
#[case(series(&[(0.0, 0, "top")]), "top: this file only names others")]
#[case(series(&[(1.0, 0, "a"), (1.0, 0, "b")]), "`a` and `b` are the same part of time 1")]
#[case(series(&[(f64::NAN, 0, "a")]), "the time of `a` is NaN")]
#[case(series(&[]), "lists no files")]
fn a_faulty_list_is_named(#[case] text: String, #[case] words: &str) {
    let folder = two_pieces();
    folder.write("back", list(&["top"]));
    folder.write("renamed", row(1, "11 12", "0").replace("'u'", "'v'"));
    assert_refused(frames(&folder, text), words);
}
