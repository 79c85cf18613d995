//! `rates` on tables as other tools write them, and on those that mislead.

use std::io::Write;
use std::process::Stdio;

use rstest::rstest;

use crate::common::*;

const ERRORS: &str = "--errors --order 2";

fn file(name: &str, flags: &str) -> Ran {
    let project = Project::new();
    project.copy(&format!("crates/cli/tests/cli/tables/{name}"), name);
    project.run(format!("rates {name} {}", flags.replace('*', ERRORS)).trim())
}

fn text(table: &str, flags: &str) -> Ran {
    let project = Project::new();
    project.write("t", table);
    project.run(format!("rates t {}", flags.replace('*', ERRORS)).trim())
}

/// Each quantity with its order, as `name 2.00, other 1.00`.
fn orders(ran: &Ran) -> String {
    let all: Vec<_> =
        rows(&ran.out).iter().map(|row| format!("{} {:.2}", row["quantity"], number(row, "order"))).collect();
    assert!(!all.is_empty(), "{}", ran.err);
    all.join(", ")
}

#[rstest]
#[case("hamiltonian-named-H.csv", "*", 1, &["h = 1 / column `cells`", "H: fail: the order is too low", "M: pass"])]
#[case("errors-without-flag.csv", "--order 2", 2, &["give --errors, or --values"])]
#[case("errors-without-flag.csv", "*", 1, &["fail: plateau"])]
#[case("errors-without-flag.csv", "--values --order 2", 0, &["pass"])]
#[case("first-order-falls-through-band.csv", "*", 1, &["inconclusive", "only cross"])]
#[case("first-order-falls-through-band.csv", "* --allow-higher --tolerance 0.3", 1, &["only cross"])]
#[case("blow-up-allow-higher.csv", "* --allow-higher", 1, &["blew up"])]
#[case("blow-up-allow-higher.csv", "* --allow-higher --method fit", 1, &["blew up"])]
#[case("four-digit-values.csv", "--order 2", 1, &["inconclusive: too few digits"])]
#[case("rounded-errors.csv", "*", 1, &["inconclusive: too few digits"])]
#[case("rounded-h.csv", "*", 1, &["inconclusive: too few digits", "digits of h"])]
#[case("round-off-passes.csv", "*", 1, &["inconclusive", "round-off", "--floor"])]
#[case("round-off-passes.csv", "* --floor 1e-25", 0, &["one rate is all the evidence"])]
#[case("round-off-called-divergence.csv", "--errors --order 4", 1, &["inconclusive", "round-off"])]
#[case("coarsest-blew-up.csv", "*", 0, &["1 coarse grid left out"])]
#[case("coarsest-blew-up.csv", "* --method fit", 0, &["1 coarse grid left out"])]
#[case("signs-alternate.csv", "*", 1, &["oscillatory"])]
#[case("oscillating-limit.csv", "--format csv", 0, &["u,oscillatory,1.32", ",,\n"])]
#[case("monotone-called-oscillatory.csv", "--dim 3", 0, &["monotone   4.299  0.261741", "not in the asymptotic range"])]
#[case("thousands-points.csv", "", 2, &["`2.000`", "thousands"])]
#[case("cells-per-side-with-dim.csv", "* --dim 2", 0, &["ratios 1.414", "leave out --dim"])]
#[case("total-cells-no-dim.csv", "*", 1, &["ratios 8, 8, 8", "give --dim 3"])]
#[case("one-preasymptotic-rate.csv", "*", 1, &["inconclusive", "add a finer rung"])]
#[case("scatter-unstructured.csv", "*", 1, &["inconclusive", "--method fit"])]
#[case("scatter-unstructured.csv", "* --method fit", 0, &["fitted order 1.99, 90% interval 1.93 to 2.04"])]
#[case("scatter-unstructured.csv", "--errors --order 2.5 --method fit", 1, &["fail: the order is too low"])]
#[case("scatter-unstructured.csv", "* --method fit --tolerance 0.05", 1, &["inconclusive: the interval"])]
#[case("finest-as-reference.csv", "* --against-finest 256", 0, &["rates 2.00, 2.00, 2.00"])]
#[case("finest-as-reference.csv", "* --against-finest 64", 2, &["as fine as every row"])]
#[case("index-and-dofs-columns.txt", "--errors --dim 2 --order L2=3 --order H1=2", 0, &["`cycle` (an index), `dofs`"])]
#[case("index-and-dofs-columns.txt", "--errors --dim 2 --order L2=3", 0, &["not gated, for want of an --order: H1"])]
#[case("index-and-dofs-columns.txt", "--errors --order L3=3", 2, &["did you mean `L2`"])]
#[case("index-and-dofs-columns.txt", "* --dim 2 --columns H1", 0, &["`L2` (not chosen)"])]
#[case("long-form.csv", "*", 2, &["--group degree"])]
#[case("long-form.csv", "* --group degree --order 2=3", 0, &["2: error: pass"])]
#[case("several-ladders.dat", "*", 2, &["several ladders, give each a header"])]
#[case("headerless.txt", "*", 2, &["no header", "--names"])]
#[case("no-grid-column.txt", "*", 2, &["--ratio"])]
#[case("variables-as-rows.txt", "*", 2, &["a row for each variable"])]
#[case("order-too-high-for-gci.csv", "", 0, &["4.1", "too high to trust"])]
#[case("down-to-round-off.txt", "--errors --names N,err", 0, &["monotone   4.0", "rows above it"])]
#[case("adaptive-cells.txt", "* --columns L2", 1, &["give --dim 2"])]
#[case("spectral-plateau.md", "--errors --columns l2_err --order exponential", 1, &["fail: plateau"])]
#[case("spectral-plateau.md", "--errors --order exponential --allow-higher", 2, &["has no band"])]
#[case("spectral-plateau.md", "--errors --order inf", 2, &["a finite number or `exponential`"])]
#[case("label-column.md", "--dim 3", 0, &["3.532  0.268232      0.772%", "`Mesh` (labels)"])]
fn each_gets_its_verdict(#[case] name: &str, #[case] flags: &str, #[case] status: i32, #[case] words: &[&str]) {
    file(name, flags).expect(status, words);
}

#[rstest]
#[case::geometric("4,1.1e-1\n8,2.3e-3\n12,4.1e-5\n16,7.9e-7", "exponential", 0, "falls geometrically")]
#[case::algebraic("4,1.13e-1\n8,7.11e-3\n16,4.41e-4\n32,2.77e-5", "e=exponential", 1, "algebraically, at order 3.99")]
#[case::two_rungs_too_high("16,1.000000e-1\n32,1.930218e-2", "1", 1, "inconclusive: one rate")]
#[case::two_rungs_too_low("32,0.00983525\n64,0.00351775", "2", 1, "inconclusive: one rate")]
#[case::two_rungs_far_off("32,0.00983525\n64,0.00491775", "2", 1, "fail: the order is too low")]
fn short_and_spectral_ladders(#[case] rows: &str, #[case] order: &str, #[case] status: i32, #[case] words: &str) {
    text(&format!("N,e\n{rows}\n"), &format!("--errors --order {order}")).expect(status, &[words]);
}

#[rstest]
#[case("index-and-dofs-columns.txt", "--errors --dim 2", "L2 2.99, H1 1.99")]
#[case("unnamed-rate-columns.txt", "--errors --dim 2", "L2_error 2.00, Hdiv_error 1.00")]
#[case("latex.tex", "--errors --dim 2", "L2-error 2.00, H1-error 1.00")]
#[case("rate-column.csv", "*", "error 2.00")]
#[case("pandas-resaved.csv", "*", "error 2.00")]
#[case("pandas-markdown.md", "*", "error 2.00")]
#[case("fractions.csv", "*", "error 2.00")]
#[case("names-with-spaces.txt", "*", "L2 error 1.99")]
#[case("grid-named-dx.txt", "*", "error 1.88")]
#[case("no-grid-column.txt", "* --ratio 2", "error 4.00")]
#[case("headerless.txt", "* --names h,error", "error 2.00")]
#[case("long-form.csv", "* --group degree", "1: error 2.00, 2: error 3.00")]
#[case("tecplot-zones.dat", "--values", "A: Cf 1.98, B: Cf 1.34")]
#[case("side-by-side-blocks.txt", "*", "eta: error 2.02, v: error 2.03")]
#[case("tecplot-passive-variable.dat", "--values", "CL 2.00")]
#[case("total-row.csv", "--values", "drag 2.00, lift 2.00")]
#[case("capital-H.csv", "--values", "DRAG 2.00, LIFT 2.00")]
#[case("empty-note-column.csv", "--values", "drag 2.00, lift 2.00")]
#[case("sideways-h-header.txt", "--errors --transpose", "q=1 1.88, q=2 3.59, q=3 3.67")]
#[case("variables-as-rows.txt", "--errors --transpose --ratio 2", "density 3.84, xmom 3.98")]
#[case(
    "row-per-variable.txt",
    "--errors --transpose --ratio 2",
    "ρ 3.97, ρ u 3.96, ρ E 3.95, T 3.95, ρ X(C12) 3.91, ρ X(O16) 3.87, ρ X(Fe56) 3.97"
)]
fn each_form_gives_its_orders(#[case] name: &str, #[case] flags: &str, #[case] expected: &str) {
    assert_eq!(orders(&file(name, &format!("{flags} --format csv"))), expected);
}

#[rstest]
#[case::data_frame(
    "3×2 DataFrame\n Row │ N      e\n     │ Int64  Float64\n─────┼──────\n   1 │     8  0.0411\n   2 │    16  0.0102\n",
    "e 2.01"
)]
#[case::pandas("      h  L2 error\n0  0.10    0.0411\n1  0.05    0.0102\n\n[2 rows x 2 columns]\n", "L2 error 2.01")]
#[case::sides("mesh,e\n8x8,0.0411\n16x16,0.0102", "e 2.01")]
#[case::spaced_sides("grid     e\n 8 x 4   0.0411\n16 x 4   0.0102", "e 2.01")]
#[case::cubes("N,e\n8^3,0.0411\n16^3,0.0102", "e 2.01")]
#[case::powers("h,e\n2^-3,0.0411\n2^-4,0.0102", "e 2.01")]
#[case::commas("| dofs | e |\n|--|--|\n| 800 | 0.0411 |\n| 1,600 | 0.0102 |", "e 2.01")]
#[case::short_first_row("N a rate b rate\n8 0.0411 0.22\n16 0.0102 2.01 0.11 1.00", "a 2.01, b 1.00")]
#[case::dash_on_the_coarsest("N,e\n4,-\n8,0.0411\n16,0.0102", "e 2.01")]
#[case::on_its_side("N 8 16\ne 0.0411 0.0102", "e 2.01")]
#[case::repeated_header("N e\n8 0.0411\nN e\n16 0.0102", "e 2.01")]
#[case::titles("p = 1\nN e\n8 0.22\n16 0.11\n\np = 2\n8 0.0411\n16 0.0102", "p = 1: e 1.00, p = 2: e 2.01")]
#[case::depth("cells,h,hu\n8,0.0411,0.22\n16,0.0102,0.11", "h 2.01, hu 1.00")]
#[case::first_order_depth("cells,h,hu\n8,0.22,0.0411\n16,0.113,0.0102", "h 0.96, hu 2.01")]
#[case::spacing("cells,h,e\n64,0.125,0.0411\n256,0.0625,0.0102", "e 2.01")]
#[case::lapse("h,N\n0.2,0.0411\n0.1,0.0102", "N 2.01")]
#[case::time_steps("dx,dt,e,time (s)\n1,0.2,0.0411,3.1\n1,0.1,0.0102,5.9", "e 2.01")]
#[case::rate_that_is_none("h,growth rate,e\n0.2,0.022,0.0411\n0.1,0.011,0.0102", "growth rate 1.00, e 2.01")]
#[case::tex(
    "\\begin{tabular}{r*{4}{c}}\\toprule\n & \\multicolumn{2}{c}{$u$} & \\multicolumn{2}{c}{$p$} \\\\ \\cmidrule(lr){2-3}\n$h$ & error & order & error & order \\\\\n$\\frac{1}{8}$ & $4.11\\times10^{-2}$ & --- & \\num{2.2e-1} & \\\\ % first\n$1/16$ & $1.02 \\cdot 10^{-2}$ &\n 2.01 & 0.11 & 1.00\n\\end{tabular}",
    "u error 2.01, p error 1.00"
)]
#[case::tecplot(
    "TITLE = \"t\"\nVARIABLES = \"h\"\n\"e\"\nZONE T=\"a\", I=2,\n F=BLOCK\n0.2 0.1\n0.0411 0.0102",
    "e 2.01"
)]
#[case::options_above(
    "Options:\n  --order 1\n  --refine 3\n\n L2 Error\n DOFs  Error\n 8  0.0411\n 16  0.0102",
    "Error 2.01"
)]
#[case::named_index("         e\nN         \n8   0.0411\n16  0.0102", "e 2.01")]
#[case::number_sign("cycle  # cells  e\n0  8  0.0411\n1  16  0.0102", "e 2.01")]
#[case::units("N,e\n[-],[m]\n8,0.0411\n16,0.0102", "e 2.01")]
#[case::colours("\u{1b}[1mN\u{1b}[0m e\n8 0.0411\n16 \u{1b}[1;32m0.0102", "e 2.01")]
#[case::pairs("h=0.2 E=0.0411 r=1.90\nsolving\nh=0.1 E=0.0102 r=2.01", "E 2.01")]
#[case::titled_pairs("P1\nN: 8, e: 0.22\nN: 16, e: 0.11\nP2\nN: 8, e: 0.04\nN: 16, e: 0.01", "P1: e 1.00, P2: e 2.00")]
#[case::grids_in_the_header(
    "scheme,N=8,N=16,order\nup,0.22,0.11,1.0\ncentral,0.0411,0.0102,2.0",
    "up 1.00, central 2.01"
)]
#[case::spaces_on_its_side("N 8 16\nL2 error 0.0411 0.0102\ntotal 0.22 0.11", "L2 error 2.01, total 1.00")]
#[case::exponents_in_brackets("N,e\n8,2.04(-2)\n16,5.10(-3)", "e 2.00")]
#[case::multiples("cells,e\n600k,0.0411\n1.2M,0.0102", "e 2.01")]
#[case::escaped_bars("| h | \\|e\\| |\n|--|--|\n| 0.2 | 0.0411 |\n| 0.1 | 0.0102 |", "‖e‖ 2.01")]
#[case::greek("$N$ & $\\alpha$ & $\\beta$ \\\\\n8 & 0.0411 & 0.22 \\\\\n16 & 0.0102 & 0.11 \\\\", "α 2.01, β 1.00")]
#[case::supercolumn("\\multicolumn{2}{c}{n cells} & e \\\\\n1 & 8 & 0.0411 \\\\\n2 & 16 & 0.0102 \\\\", "e 2.01")]
#[case::cycles("cycle,N,e\n100,4,0.17\n200,8,0.0411\n400,16,0.0102", "e 2.01")]
#[case::worded_costs("N,k,e,time\n8,2.0 π,0.0411,4 min\n16,2.0 π,0.0102,9 min", "e 2.01")]
#[case::local_refinement("h,cells,e\n0.4,1000,0.16\n0.2,2100,0.0411\n0.1,4600,0.0102", "e 2.01")]
#[case::progress("N e\n8 0.0411\n16 0.0102\nWriting output...", "e 2.01")]
#[case::limit("mesh,h,e\na,0.2,0.0411\nb,0.1,0.0102\nextrapolated,0,0.0001", "e 2.01")]
#[case::total_on_the_right("h,e,mesh\n0.2,0.0411,a\n0.1,0.0102,b\n0.3,0.0513,Total", "e 2.01")]
#[case::long_titles(
    "a command that is too long for a title\nl2\nN e\n8 0.2\n16 0.1\n**max**\nN e\n8 0.4\n16 0.1",
    "l2: e 1.00, max: e 2.00"
)]
#[case::rows_for_pasting("N & e\n8 & 0.0411\n16 & 0.0102", "e 2.01")]
#[case::arrow("N e\n8 0.0411\n16 0.0102  <- the finest", "e 2.01")]
fn other_forms(#[case] table: &str, #[case] expected: &str) {
    assert_eq!(orders(&text(table, "--errors --format csv")), expected);
}

#[test]
fn the_blocks_of_trixi_are_told_apart() {
    let block = |norm, rows| {
        format!(
            "{norm}\nrho                 rho_e\nerror     EOC       error     EOC\n{rows}\n\nmean      2.01      mean      1.00\n-----\n"
        )
    };
    let rows = "4.11e-02  -         2.20e-01  -\n1.02e-02  2.01      1.10e-01  1.00";
    let table = format!("########\n{}{}", block("l2", rows), block("linf", rows));
    let expected = "l2: rho error 2.01, l2: rho_e error 1.00, linf: rho error 2.01, linf: rho_e error 1.00";
    assert_eq!(orders(&text(&table, "--errors --ratio 2 --format csv")), expected);
    text(&table, "* --ratio 2 --order rho_e=1").expect(0, &[]);
}

/// Each ends a ladder that would pass.
#[rstest]
#[case("64 crashed")]
#[case("64")]
#[case("64 -")]
#[case("64 nan")]
#[case("64 ********")]
#[case("Segmentation fault")]
#[case("restarting\n64 0.5")]
#[case("N e\n64 0.5")]
#[case("... ...\n64 0.000639")]
#[case("the solver did not converge")]
#[case("ValueError: singular matrix")]
#[case("slurmstepd: error: Detected 1 oom-kill event")]
#[case("### FATAL ERROR in Mesh")]
#[case("\np = 2\nN e")]
fn no_bad_row_is_dropped(#[case] ending: &str) {
    let good = "N e\n8 0.0411\n16 0.0102\n32 0.00255\n";
    text(good, "*").expect(0, &[]);
    assert_ne!(text(&format!("{good}{ending}"), "*").status, 0);
}

#[rstest]
#[case("d nan nan")]
#[case("d 64 was too large")]
#[case("limit 64 0.5")]
fn no_labelled_row_is_dropped(#[case] ending: &str) {
    let good = "mesh N e\na 8 0.0411\nb 16 0.0102\nc 32 0.00255\n";
    text(good, "*").expect(0, &[]);
    assert_ne!(text(&format!("{good}{ending}"), "*").status, 0);
}

#[rstest]
#[case("growth rate", ["0.52", "0.51", "0.50"])]
#[case("first order", ["1.20", "0.80", "0.50"])]
#[case("wall shear", ["0.010", "0.011", "0.012"])]
#[case("arrival time", ["1.0", "2.1", "4.4"])]
#[case("dy", ["0.0130", "0.0121", "0.0120"])]
fn a_name_does_not_excuse_a_quantity(#[case] name: &str, #[case] cells: [&str; 3]) {
    let [a, b, c] = cells;
    let table = format!("h,e,{name}\n0.4,0.0411,{a}\n0.2,0.0102,{b}\n0.1,0.00255,{c}");
    text(&table, "*").expect(1, &["e: pass", &format!("{name}: ")]);
}

#[rstest]
#[case::axis("nx,e\n8,0.220\n16,0.110\n32,0.055", "* --dim 2", 1, "order is too low")]
#[case::side_beside_dofs("N,dofs,e\n8,81,0.220\n16,289,0.110\n32,1089,0.055", "* --dim 2", 1, "order is too low")]
#[case::group_named_as_a_footer(
    "s,N,e\nup,8,0.0411\nup,16,0.0102\nexact,8,0.300\nexact,16,0.301",
    "* --group s",
    1,
    "exact: e: fail"
)]
#[case::groups_of_pandas(
    "           e\np N         \n1 8   0.0411\n  16  0.0102\n2 8   0.0411\n  16  0.0411",
    "* --group p",
    1,
    "2: e: fail"
)]
#[case::pair_cut_short("h=0.4 e=0.0411\nh=0.2 e=0.0102\nh=0.1", "*", 1, "empty")]
#[case::pair_of_another_name("h=0.4 e=0.0411\nh=0.2 f=0.0102", "*", 2, "t:2: this line has `f`")]
#[case::other_ratio("h,e\n0.4,0.0411\n0.1,0.0102", "* --ratio 2", 2, "leave out --ratio")]
#[case::some_per_cent("h,e\n0.4,4.11%\n0.2,1.02%\n0.1,0.255", "*", 2, "t:4: `0.255` in column `e` has no %")]
#[case::unit("h,e,f\n0.4,0.0411,3 mm\n0.2,0.0102,4 mm", "*", 2, "`3 mm` in column `f`")]
#[case::status("h,e,status\n0.4,0.0411,ok\n0.2,0.0102,FAILED", "*", 2, "t:3: `FAILED`")]
#[case::two_alike("N,e (a),e (b)\n8,0.0411,1\n16,0.0102,1", "* --columns e", 2, "any of `e (a)`, `e (b)`")]
#[case::norm("h,L∞\n4,0.31600\n2,0.30400\n1,0.30100", "--order 2", 2, "give --errors")]
#[case::empty_zone("variables=h,e\nzone t=a\n0.4 0.0411\n0.2 0.0102\nzone t=b", "*", 2, "t:5: this zone has no rows")]
#[case::nan_below_names("N e\nnan nan\n8 0.0411\n16 0.0102", "* --names N,e", 2, "t:2:")]
#[case::one_wide_row("N e\n4 0.17\n8 0.0411\n16 0.0102\n32 0.00255 so far", "*", 2, "t:5: this row has 4")]
#[case::unnamed_grids(",8,16\ne,0.0411,0.0102", "*", 2, "--transpose")]
#[case::variables("Variable,e1,e2\nrho,0.04,0.01\nu,0.01,0.002", "* --ratio 2", 2, "a row for each variable")]
#[case::log_above_variables(
    "Norms of errors\nlevel: 0\nrho 0.04 0.01\nu 0.01 0.002",
    "*",
    2,
    "a row for each variable"
)]
#[case::wrapped("    N  e  \\\n0   8  4\n1  16  1", "*", 2, "wrapped")]
#[case::html("<table>\n<tr><td>8</td></tr>\n</table>", "*", 2, "HTML")]
#[case::footer_word_in_a_group(
    "s,N,e\nexact,8,0.0411\nexact,16,0.0102\nexact,32,0.00255\nexact,64,",
    "* --group s",
    1,
    "e: fail"
)]
#[case::footer_word_on_its_side(
    "N 4 8 16 32\ne 0.165 0.0411 0.0102 0.00255\ntotal - 0.51 0.51 0.51",
    "*",
    1,
    "total: fail"
)]
fn what_misleads_is_named(#[case] table: &str, #[case] flags: &str, #[case] status: i32, #[case] words: &str) {
    text(table, flags).expect(status, &[words]);
}

#[rstest]
#[case("constant-error.csv", "*", 2, &["csv:1: `v` is set aside as a parameter", "--columns 'u'"])]
#[case("constant-error.csv", "* --columns u,v", 1, &["v: fail"])]
#[case("constant-error.csv", "* --columns u", 0, &["`v` (not chosen)"])]
#[case("constant-error.csv", "--errors --order u=2", 0, &["`v` (probably a parameter)"])]
#[case("constant-error.csv", "--errors", 0, &["`v` (probably a parameter)"])]
#[case("error-named-like-a-step.csv", "*", 2, &["`τ` is set aside", "--columns"])]
#[case("total-row.csv", "--order 2", 0, &["line 6 (`Total", "`cells` (another measure"])]
#[case("empty-note-column.csv", "--order 2", 0, &["`note` (empty)"])]
#[case("constant-h.txt", "--errors", 0, &["h = 1 / column `dofs`"])]
#[case("constant-h.txt", "*", 1, &["l2_err: fail"])]
#[case("never-computed.xlsx", "", 2, &["row 2 of the worksheet `Sheet1` was never computed"])]
#[case("no-saved-values.xlsx", "", 2, &["row 2 of the worksheet `Sheet1` was never computed"])]
#[case("row-per-variable.txt", "--errors", 2, &["--transpose"])]
#[case("row-per-variable.txt", "--errors --transpose", 2, &["--ratio"])]
#[case("row-per-variable.txt", "--errors --transpose --ratio 2", 0, &["every second number of a row (rates)"])]
#[case("sideways-h-header.txt", "--errors", 2, &["--transpose"])]
#[case("headerless.txt", "--errors --transpose", 2, &["txt:1: with --transpose, each row must start with"])]
fn what_is_left_out_is_said(#[case] name: &str, #[case] flags: &str, #[case] status: i32, #[case] words: &[&str]) {
    file(name, flags).expect(status, words);
}

/// A ladder that passes, with one more column.
fn beside_errors(name: &str, cells: &str) -> Ran {
    let rows = ["0.4,0.0411", "0.2,0.0102", "0.1,0.00255"].into_iter().zip(cells.split(','));
    let rows: String = rows.map(|(row, cell)| format!("{row},{cell}\n")).collect();
    text(&format!("h,e,{name}\n{rows}"), "*")
}

#[rstest]
#[case("dt", "0.133,0.0667,0.0333", "another measure of the grid")]
#[case("dt", "0.0800,0.0200,0.00500", "another measure of the grid")]
#[case("dofs", "41,139,530", "another measure of the grid")]
#[case("iterations", "427,854,1707", "another measure of the grid")]
#[case("level", "3,4,5", "an index")]
#[case("rate", ",2.01,2.00", "rates")]
#[case("p", "-,2.01,2.00", "rates")]
#[case("ratio", "4.03,4.00,0", "rates")]
#[case("file", "mesh_0.4.msh,run 2,", "labels")]
fn a_proof_sets_a_column_aside(#[case] name: &str, #[case] cells: &str, #[case] reason: &str) {
    beside_errors(name, cells).expect(0, &[&format!("`{name}` ({reason})")]);
}

#[rstest]
#[case("dy", "0.0813,0.0405,0.0202")]
#[case("dx", "0.25,0.25,0.25")]
#[case("N", "1.2e+03,4.5e+07,2.0e+15")]
#[case("k", "1,3,20")]
#[case("time", "0.11,0.23,0.52")]
#[case("iterations", "12,12,13")]
#[case("degree", "2,2,2")]
#[case("order", ",0.52,0.51")]
#[case("v", "0,1.0,1.0")]
#[case("GCI", "0.5,0.4,0.3")]
#[case("v", "tensor(0.5),tensor(0.4),tensor(0.3)")]
#[case("v", "******,******,******")]
#[case("v", "(0.5+0j),(0.4+0j),(0.3+0j)")]
#[case("v", "∞,∞,∞")]
#[case("Linf", ",,")]
fn no_gate_passes_on_a_guess_about_a_column(#[case] name: &str, #[case] cells: &str) {
    let ran = beside_errors(name, cells);
    assert!(
        ran.status == 1 && ran.out.contains(&format!("{name}: fail"))
            || ran.status == 2 && ran.err.contains("--columns"),
        "{}{}",
        ran.out,
        ran.err
    );
}

#[rstest]
#[case::half_order_depth("cells,h,hu\n100,0.0412,0.0811\n200,0.0289,0.0399\n400,0.0205,0.0201", "*", "--cells 'cells'")]
#[case::error_named_as_a_spacing("N,dy,u\n8,0.412,0.0811\n16,0.289,0.0399\n32,0.205,0.0201", "*", "--h 'dy'")]
#[case::row_behind_a_word(
    "N e\n8 0.0411\n16 0.0102\n32 0.00255\nwarning: 64 0.5",
    "*",
    "t:5: this line has the numbers"
)]
#[case::row_above_the_others("warning: 64 0.5\n32 0.00255\n16 0.0102\n8 0.0411", "* --names N,e", "t:1: this line has")]
#[case::errors_on_their_own_lines(
    "N=8 e=0.0411\nf=0.5\nN=16 e=0.0102\nf=0.5\nN=32 e=0.00255",
    "*",
    "t:4: this line has a number"
)]
#[case::empty_in_one_group(
    "s,N,e,f\na,8,0.0411,0.0411\na,16,0.0102,0.0102\na,32,0.00255,0.00255\nb,8,0.0411,\nb,16,0.0102,\nb,32,0.00255,",
    "* --group s",
    "`f` is set aside as empty"
)]
#[case::errors_in_brackets("N e\n8 0.0411 (0.31)\n16 0.0102 (0.30)\n32 0.00255 (0.30)", "*", "`e (…)` is set aside")]
#[case::grid_named_as_a_quantity(
    "N,dx,e\n8,0.4,0.0411\n16,0.2,0.0102\n32,0.1,0.00255",
    "* --columns dx,e",
    "--cells 'N'"
)]
#[case::number_without_a_name("h=0.2 e=0.0411 0.31\nh=0.1 e=0.0102 0.16", "*", "t:1: this line has a number")]
#[case::number_without_a_sign(
    "h=0.2 e=0.0411\n max 0.31\nh=0.1 e=0.0102\n max 0.16",
    "*",
    "t:4: this line has a number"
)]
#[case::number_in_brackets("h=0.2 e=0.0411 (max 0.31)\nh=0.1 e=0.0102 (max 0.16)", "*", "t:1: this line has a number")]
#[case::log_beside_a_table(
    "h,e\n0.4,0.0411\n0.2,0.0102\nh=0.1 e=0.0101",
    "*",
    "t:4: this line has the numbers of a row"
)]
#[case::nan_from_pandas("N,e,p\n8,0.0411,\n16,0.0102,", "*", "`p` is set aside as empty")]
#[case::errors_by_another_name("N,maxerr\n8,0.06600\n16,0.05400\n32,0.05100", "--order 2", "looks like errors")]
#[case::count_against_the_ratio("nx,e\n4,0.0411\n16,0.0102", "* --ratio 2", "leave out --ratio")]
#[case::row_among_settings("variables=h,e\nzone\noops 0.1 0.5\n0.4 0.0411\n0.2 0.0102", "*", "t:3: this row has 3")]
#[case::shared_variables("variables=h,e\nzone varsharelist=([1]=1)\n0.4\n0.1", "*", "t:2: this zone shares")]
#[case::numbers_that_flow("variables=h,e,f\n0.4 0.0411\n0.2 0.0102\n0.1 0.00255", "*", "t:2: this row has 2 cells")]
fn other_guesses_are_refused(#[case] table: &str, #[case] flags: &str, #[case] words: &str) {
    text(table, flags).expect(2, &[words]);
}

#[rstest]
#[case::rates_in_brackets("N e\n8 0.0411\n16 0.0102 (2.01)\n32 0.00255 (2.00)", "*", "`e (…)` (rates)")]
#[case::dash("N,e\n4,-\n8,0.0411\n16,0.0102\n32,0.00255", "*", "`e` on line 2 (a dash)")]
#[case::rounded_spacing("N,h,e\n8,0.125,0.0411\n16,0.062,0.0102\n32,0.031,0.00255", "* --cells N", "`h` (another")]
#[case::uneven_mesh(
    "h,cells,e\n0.4100,41,0.0411\n0.2050,139,0.0102\n0.1021,530,0.00255",
    "* --dim 2",
    "h = column `h`"
)]
#[case::chatter("N e\n8 0.0411\n16 0.0102\n32 0.00255\nTook 3.2 s on 4 cores", "*", "a footer")]
fn what_is_harmless_lets_a_gate_pass(#[case] table: &str, #[case] flags: &str, #[case] words: &str) {
    text(table, flags).expect(0, &[words]);
}

#[test]
fn a_plot_grows_with_its_legend_or_is_refused() {
    let project = Project::new();
    let draw = |count: usize| {
        let names: String = (0..count).map(|index| format!(",the error of field {index}")).collect();
        project.write("t", format!("h{names}\n0.2{}\n0.1{}", ",0.0411".repeat(count), ",0.0102".repeat(count)));
        project.run("rates t --errors --plot a.png")
    };
    let width = |count| {
        draw(count).expect(0, &[]);
        u32::from_be_bytes(std::fs::read(project.path("a.png")).unwrap()[16..20].try_into().unwrap())
    };
    assert!(width(20) > width(2));
    draw(29).expect(2, &["--columns"]);
}

#[rstest]
#[case::far_above("h,q\n4,1.256000\n2,1.016000\n1,1.001000", 1.25 * 0.255 / 1.001)]
#[case::far_below("h,q\n4,1.008000\n2,1.002828\n1,1.001000", 3.0 * 0.001828 / 3.0 / 1.001)]
#[case::near("h,q\n4,1.016000\n2,1.004000\n1,1.001000", 1.25 * 0.003 / 3.0 / 1.001)]
#[case::so_low_that_three_is_too_few("h,q\n4,1.002000\n2,1.001414\n1,1.001000", 0.0012437)]
#[case::turning("h,q\n4,0.8912\n2,1.0064\n1,1.0058", f64::NAN)]
fn the_index_does_not_understate_the_error(#[case] table: &str, #[case] gci: f64) {
    let found = number(&rows(&text(table, "--order 2 --format csv").out)[0], "gci");
    assert!(gci.is_nan() && found.is_nan() || (found / gci - 1.0).abs() < 2e-3, "{found}");
}

#[rstest]
#[case::noise_beside_a_value(
    "h,u,v\n4,1.016000,3e-18\n2,1.004000,-2e-18\n1,1.001000,4e-18",
    "--floor 1e-13",
    0,
    "v: pass: zero to round-off"
)]
#[case::noise_without_a_floor("h,u,v\n4,1.016000,3e-18\n2,1.004000,-2e-18\n1,1.001000,4e-18", "", 1, "with --floor")]
#[case::zero_by_name("h,u,v\n4,1.016000,0\n2,1.004000,0\n1,1.001000,0", "--columns u,v", 1, "zero everywhere")]
#[case::as_large_as_the_value("h,u\n4,16.500\n2,4.500\n1,1.500", "", 1, "as large as the solution")]
#[case::rounded_to_zero("h,u,v\n2,0.0400,0.0000\n1,0.0100,0.0000", "--errors", 1, "v: inconclusive: too few digits")]
#[case::lucky_rounding("h,u\n4,0.0016\n2,0.0004\n1,0.0001", "--errors --method fit", 1, "too few digits")]
#[case::tiny_units("h,u\n4,1.61e-20\n2,4.01e-21\n1,1.00e-21", "--errors", 0, "u: pass")]
fn rules_of_suites_hold_for_tables(#[case] table: &str, #[case] flags: &str, #[case] status: i32, #[case] words: &str) {
    text(table, &format!("--order 2 {flags}")).expect(status, &[words]);
}

#[test]
fn a_workbook_is_read_as_its_text_is() {
    let book = file("two-sheets.xlsx", "--errors --format csv");
    assert_eq!(orders(&book), "linear: L2 error 2.01, quadratic: L2 error 3.00");
}

#[test]
fn a_table_can_be_piped_in_and_drawn() {
    let project = Project::new();
    for (args, plot, start) in [("rates -", "a.png", &b"\x89PNG"[..]), ("rates", "plots/a.svg", b"<svg")] {
        let mut command = project.command(&format!("{args} {ERRORS} --plot {plot}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(b"h,e\n0.2,0.0411\n0.1,0.0102").unwrap();
        assert!(child.wait().unwrap().success());
        assert!(std::fs::read(project.path(plot)).unwrap().starts_with(start));
    }
    text("h,e\n0.2,0.0411\n0.1,0.0102", "* --plot a.pdf").expect(2, &[".png or .svg"]);
}
