//! Sheets that are damaged, by seeded mutation, or large: no panic, no hang, and whole blocks or a refusal.
//!
//! `LEAFWISE_FUZZ_ROUNDS` sets the number of mutants of each seed.

use std::path::Path;

use fastrand::Rng;
use leafwise_read::{Sheet, SheetOptions};
use rstest::rstest;

const SEEDS: [&str; 12] = [
    "# title\nmesh,h,\"e (m)\",rate\r\n[-],[m],[m],[-]\na,1/8,1.2e-3,\nb,1/16,3.0(-4),2.0 # remark\nmean,,,2.0\n",
    "cycle # cells   L2 error\n    0   8 x 8 1.2e-3    -\n    1 16 x 16 3.0e-4 2.00\n\np = 2\n0 8x8 4.4M -\n",
    "l2\nrho          v\nerror EOC    error EOC\n4e-2  -      2e-1  -\n1e-2  2.0    1e-1  1.0\n\nmean 2 mean 1\n",
    "### Run\n| h | \\|e\\| | $L^2$ |\n|---|--:|---|\n| 2⁻³ | **0.4** | 1,200 |\n| 2⁻⁴ | 1×10⁻¹ | 4,400 |\n",
    " Row │ N      e\n     │ Int64  Float64\n─────┼──────\n   1 │     8  0.04\n   2 │    16  \u{1b}[1m0.01\n",
    "           e\np N         \n1 8   0.0411\n  16  0.0102\n",
    "\\begin{tabular}{r*{2}{c}}\n& \\multicolumn{2}{c}{$\\alpha$} \\\\\n$h$ & e & order \\\\ \\cmidrule(lr){2-3}\n\\frac{1}{8} & \\num{4e-2} & \\\\[1ex] % a\n1/16 & 0.01 & 2\n\\end{tabular}",
    "VARIABLES = \"h\"\n\"e\"\nZONE T=\"a\", I=2, F=BLOCK\n0.2 0.1\n0.04 0.01\nzone t='b'\n0.2 1\n",
    "first\nh=0.2 e=0.04\nh=0.1, e: 0.01 r=2\nsecond\nh=0.2 e=0.5\n",
    "N 8 16\nL2 error 0.04 0.01\n",
    "scheme;N=8;N=16;order\nupwind;0,04;0,01;2\n",
    "u      v\nN e    N e\n8 4    8 2\n16 1   16 1\n",
];

/// Cuts, repeats or replaces a few characters, or moves a line.
fn mutate(text: &str, rng: &mut Rng) -> String {
    const PIECES: &str = "\n~\n\n~ ~    ~\t~,~;~|~\"~#~ # ~&~\\\\~\\~{~}~$~(~)~=~:~-~x~é~│~0~nan~1e999~18446744073709551615~mean ~h~\
                          zone\n~variables=~\\multicolumn{255}";
    let pieces: Vec<&str> = PIECES.split('~').collect();
    let mut chars: Vec<char> = text.chars().collect();
    let at = rng.usize(..=chars.len());
    let end = chars.len().min(at + rng.usize(..12));
    match rng.u8(..8) {
        0 => chars.truncate(at),
        1 | 2 => drop(chars.drain(at..end)),
        3 => drop(chars.splice(at..at, chars[at..end].to_vec())),
        4 => {
            let mut lines: Vec<&str> = text.split('\n').collect();
            let line = lines.remove(rng.usize(..lines.len()));
            lines.insert(rng.usize(..=lines.len()), line);
            return lines.join("\n");
        }
        _ => drop(chars.splice(at..end.min(at + rng.usize(..2)), pieces[rng.usize(..pieces.len())].chars())),
    }
    chars.into_iter().collect()
}

/// How many rows `text` has, or `None` if it is refused.
fn read(path: &Path, text: &str, names: Option<&[String]>, transpose: bool) -> Option<usize> {
    std::fs::write(path, text).unwrap();
    let options = SheetOptions { names, transpose, is_grid: |name| ["h", "N"].contains(&name) };
    let result = std::panic::catch_unwind(|| Sheet::read(path, options)).unwrap_or_else(|_| panic!("on {text:?}"));
    let sheet = result.inspect_err(|error| assert!(error.path().is_some(), "{error}")).ok()?;
    assert!(!sheet.blocks.is_empty(), "{text:?}");
    for block in &sheet.blocks {
        assert!(!block.rows.is_empty() && !block.headings.is_empty(), "{text:?}");
        assert!(block.rows.iter().all(|row| row.cells.len() == block.headings.len()), "{text:?}");
    }
    Some(sheet.blocks.iter().map(|block| block.rows.len()).sum())
}

#[test]
fn mutants_are_read_or_refused() {
    let rounds = std::env::var("LEAFWISE_FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
    let (folder, names) = (tempfile::tempdir().unwrap(), ["h", "e"].map(str::to_owned));
    let path = folder.path().join("mutant");
    for (index, seed) in SEEDS.into_iter().enumerate() {
        assert!(read(&path, seed, None, false).is_some(), "seed {index} is refused");
        let mut rng = Rng::with_seed(index as u64);
        for round in 0..rounds {
            let text = (0..rng.u8(1..5)).fold(seed.to_owned(), |text, _| mutate(&text, &mut rng));
            read(&path, &text, (round % 8 == 0).then_some(&names), round % 8 == 1);
        }
    }
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

/// Each takes about a second, and minutes where a step is quadratic.
#[rstest]
#[case::a_header_for_each_row(numbered(9_999, |row| format!("N e\n{row} 0.5\n")), 9_999)]
#[case::commented_headers(numbered(6_000, |_| "# N e\n8 0.4\n16 0.1\n".into()), 12_000)]
#[case::bars_above("a | b\n".repeat(19_000) + "N e\n8 0.4\n16 0.1\n", 2)]
#[case::rules_of_tex(format!("\\begin{{tabular}}{{c}}\n{}N & e\\\\\n8 & 0.4\n", "\\hline\n".repeat(19_000)), 1)]
#[case::pairs(numbered(19_000, |row| format!("N={row} e=0.5\n")), 19_000)]
#[case::columns(numbered(999, |column| format!(" e{column}")) + "\n" + &(" 0.25".repeat(999) + "\n").repeat(20), 20)]
fn a_large_sheet_loses_no_row(#[case] text: String, #[case] rows: usize) {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(read(&folder.path().join("large"), &text, None, false), Some(rows));
}
