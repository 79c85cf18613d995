//! Tables, and the options for reading them.

use leafwise_read::{Table, TableOptions};
use leafwise_util::Result;
use rstest::rstest;

use crate::common::{Folder, assert_refused, strings};

fn read(text: impl AsRef<[u8]>, options: &TableOptions) -> Result<Table> {
    Table::read(&Folder::new().write("t", text), options)
}

fn plain() -> TableOptions {
    TableOptions::default()
}

fn named(names: &str, skip: usize) -> TableOptions {
    TableOptions { names: Some(strings(names)), skip, ..plain() }
}

fn wanting(names: &str) -> TableOptions {
    TableOptions { wanted: Some(strings(names)), ..plain() }
}

fn lenient() -> TableOptions {
    TableOptions { set_text_aside: true, ..plain() }
}

#[rstest]
#[case::clean("x,u\n1,0.5\n2,-0.1234e-100\n", plain())]
#[case::windows("\u{feff}x,u\r\n1,0.5\r\n2,-0.1234e-100\r\n\u{1a}", plain())]
#[case::old_mac("x;u\r1;0,5\r2;-0,1234e-100", plain())]
#[case::fortran_blocks(" x u\n 1.D0 .5\n  \n\n 2. -0.1234-100 # last\n\n\n", plain())]
#[case::quoted("\"x\", \"u\"\n\"1\", \"0.5\"\n\"2\",\"-0.1234e-100\"", plain())]
#[case::quoted_by_r("\"\" \"x\" \"u\"\n\"1\" 1 0.5\n\"2\" 2 -0.1234e-100\n", plain())]
#[case::headerless("# run 3\n1\t0.5\n2\t-0.1234e-100\n", named("x u", 0))]
#[case::skipped("1 grid\n\n7 7\n1 0.5\n2 -0.1234e-100\n", named("x u", 3))]
#[case::unwanted("x,v,v,u\n1,1.000,a,0.5\n2,\"2,000\",3,-0.1234e-100", wanting("X u absent"))]
#[case::labels(",x,mesh,u\na,1,,0.5\nb,2,\"fine, graded\",-0.1234e-100", lenient())]
fn how_a_table_is_saved_does_not_matter(#[case] text: &str, #[case] options: TableOptions) {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        let table = read(bytes, &options).unwrap();
        assert_eq!(table.names, ["x", "u"]);
        assert_eq!(table.columns, [[1.0, 2.0], [0.5, -0.1234e-100]]);
    }
}

#[rstest]
#[case("", plain(), "the file is empty")]
#[case("1 2\n3 4\n", plain(), "name the columns")]
#[case("x,u\n1,2\n3", plain(), "t:3: this row has 1 cell and the header has 2; is it cut short?\n     3 | 3")]
#[case("x,u,v\n1,2,3\n3,4", wanting("x"), "cut short")]
#[case("x,u\n1,\"2\n3,4\n5,six", plain(), "t:4: `six` in column `u`")]
#[case("x,u\n1,2\n\0", plain(), "not a text file")]
#[case("x,u,u\n1,2,3", wanting("u"), "t:1: there are two columns named `u`")]
#[case("x,u\n1,a\n2,b\n3,4", lenient(), "t:2: `a` in column `u`")]
#[case("x,u\n1,4\n2,b", lenient(), "t:3: `b` in column `u`")]
#[case("x u\n1 ******\n2 ******", lenient(), "t:2: `******` in column `u`")]
#[case("x u\n1 2", named("x u", 0), "t:1: `x` in column `x`")]
#[case("1 2 3", named("x u", 0), "3 cells and 2 columns are named")]
#[case("1,5\n2,5", named("u", 0), "2 cells and 1 column is named")]
#[case("1\n2\n", named("u", 2), "empty after line 2")]
#[case("x,u\n1,2", TableOptions { max_bytes: Some(6), ..plain() }, "larger than the limit")]
fn doubt_is_refused(#[case] text: &str, #[case] options: TableOptions, #[case] words: &str) {
    assert_refused(read(text, &options), words);
}

#[rstest]
#[case("7,", "\n")]
#[case("\"7\", ", "\r\n")]
#[case("7,", "\r")]
fn a_long_table_loses_no_row_and_no_line(#[case] first: &str, #[case] end: &str) {
    let rows: String = (0..250_000).map(|row| format!("{first}{row}.5{end}")).collect();
    let table = read(format!("x,u{end}{rows}"), &wanting("u")).unwrap();
    assert_eq!(table.columns, [(0..250_000).map(|row| f64::from(row) + 0.5).collect::<Vec<_>>()]);
    assert_refused(read(format!("x,u{end}{rows}7"), &plain()), "t:250002: this row has 1 cell");
}

#[test]
fn decimal_marks_are_watched_to_the_end() {
    let text = format!("x;u\n{}1;2.000\n", "1;0,5\n".repeat(5000));
    assert_refused(read(text, &plain()), "`2.000` (line 5002) and `0,5` (line 2)");
}

#[test]
fn an_endless_line_is_refused() {
    assert_refused(read("1 ".repeat(600_000), &plain()), "line 1 is longer");
}

#[test]
fn one_column_needs_only_a_name() {
    let table = read("  2  mx\n\n  0.1E+01\n  0.2E+01\n \n", &named("q", 1)).unwrap();
    assert_eq!(table.columns, [[1.0, 2.0]]);
}

#[test]
fn text_is_listed_and_a_field_that_blew_up_is_kept() {
    let table = read(b"# 20 \xb0C\nmesh,x,u\ncoarse,1,nan\nfine,2,nan", &lenient()).unwrap();
    assert_eq!((table.names, table.others), (strings("x u"), strings("mesh")));
}

#[test]
fn a_row_is_found_again_far_into_a_file() {
    let rows: String = (0..30_000).map(|row| format!("{row},0.5\r\n# remark\r\n\r\n")).collect();
    let folder = Folder::new();
    let path = folder.write("t", format!("title\r\nx,u\r\n{rows}"));
    let mut table = Table::read(&path, &plain()).unwrap();
    let columns = std::mem::take(&mut table.columns);
    assert!(columns[0].iter().copied().eq((0..30_000).map(f64::from)));
    assert!(table.error(Some(29_999), "odd").to_string().ends_with("t:90000: odd\n 90000 | 29999,0.5"));
    assert!(table.error(None, "odd").to_string().ends_with("t:2: odd\n     2 | x,u"));
    std::fs::remove_file(&path).unwrap();
    assert!(table.error(Some(4), "odd").to_string().ends_with("t: row 5: odd"));
}
