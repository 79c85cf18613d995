//! The h of each rung, once their supports are known to refine one domain.

use leafwise_util::format::short;

use crate::model::{Outline, Shape, Span};

/// Something of one rung, with that rung's cells.
type Of<'a, T> = (usize, &'a T);

/// Two refinements agree if their logarithms do to within this part.
const AGREEING: f64 = 0.15;
/// A grid is graded if a cell at its end differs from the mean by more than this part.
const GRADED: f64 = 1e-3;

/// How the rungs refine.
pub struct Refinement {
    /// For each rung.
    pub h: Vec<f64>,
    /// What a pass on these rungs does not show.
    pub doubts: Vec<String>,
}

/// The refinement of rungs with these outlines, or what is wrong. `fixed` ones have the same samples throughout.
pub fn refinement(rungs: &[Of<'_, Outline>], fixed: bool) -> Result<Refinement, String> {
    let (_, finest) = rungs[rungs.len() - 1];
    let kind = |outline: &Outline| (std::mem::discriminant(&outline.shape), outline.spans.len());
    if rungs.iter().any(|(_, outline)| kind(outline) != kind(finest)) {
        return Err("the rungs' grids differ in their kind or their number of axes: is an output truncated?".to_owned());
    }
    if fixed || finest.spans.is_empty() || rungs.len() == 1 {
        if let Shape::Grid = finest.shape {
            (0..finest.spans.len()).try_for_each(|axis| pairs(rungs, axis).try_for_each(has_the_same_probes))?;
        }
        let samples = |outline: &Outline| outline.nodes() as f64 * count(outline);
        if let Some(pair) = rungs.windows(2).find(|pair| samples(pair[1].1) < samples(pair[0].1)) {
            return Err(format!(
                "there are fewer samples with {} cells than with {}: is an output truncated?",
                pair[1].0, pair[0].0
            ));
        }
        return Ok(Refinement { h: rungs.iter().map(|&(cells, _)| 1.0 / cells as f64).collect(), doubts: Vec::new() });
    }
    let stays = |[a, b]: [Of<'_, Span>; 2]| b.1.nodes.is_some() && a.1.nodes == b.1.nodes;
    let (idle, refined): (Vec<usize>, Vec<usize>) =
        (0..finest.spans.len()).partition(|&axis| pairs(rungs, axis).all(stays));
    let mut refinement = match finest.shape {
        Shape::Grid => Refinement { h: of_grids(rungs, &refined)?, doubts: Vec::new() },
        Shape::Mesh { .. } => of_meshes(rungs, &idle)?,
        Shape::Points { .. } => of_points(rungs)?,
    };
    let stalled = (0..finest.spans.len()).filter(|&axis| pairs(rungs, axis).last().is_some_and(stays));
    refinement.doubts.extend(stalled.map(|axis| {
        let which = if idle.contains(&axis) { "every rung" } else { "the two finest rungs" };
        let Span { name, nodes, .. } = &finest.spans[axis];
        let nodes =
            nodes.filter(|&nodes| nodes > 1).map_or("one node".to_owned(), |nodes| format!("{nodes} nodes on {which}"));
        format!("{name} has {nodes}, so nothing is known of convergence along it")
    }));
    Ok(refinement)
}

/// Each rung and the next, along one axis.
fn pairs<'a>(rungs: &'a [Of<'a, Outline>], axis: usize) -> impl Iterator<Item = [Of<'a, Span>; 2]> {
    rungs.windows(2).map(move |pair| [pair[0], pair[1]].map(|(cells, outline)| (cells, &outline.spans[axis])))
}

fn no_finer([few, many]: [usize; 2], counts: String) -> String {
    format!(
        "the grid is no finer with {many} cells than with {few} ({counts}): does the solver ignore the resolution? If these are fixed probes, set samples = \"fixed\""
    )
}

fn truncated(pair: [Of<'_, Span>; 2]) -> String {
    let [coarse, fine] = pair.map(|(cells, span)| {
        let ([first, last], nodes) =
            (span.ends.map(short), span.nodes.map_or("points".to_owned(), |nodes| format!("{nodes} nodes")));
        format!("{cells} cells give {nodes} from {first} to {last}")
    });
    format!("along {}, {coarse} and {fine}: is an output truncated?", pair[1].1.name)
}

/// Refuses ends that are further apart than `slack` allows at each.
fn ends_alike(pair @ [(_, coarse), (_, fine)]: [Of<'_, Span>; 2], slack: impl Fn(usize) -> f64) -> Result<(), String> {
    let moved = (0..2).any(|end| (coarse.ends[end] - fine.ends[end]).abs() > slack(end));
    if moved { Err(truncated(pair)) } else { Ok(()) }
}

/// Cell centres and periodic grids end up to one cell short of the wall.
fn wall_slack([(_, coarse), (_, fine)]: [Of<'_, Span>; 2], end: usize) -> f64 {
    let widest = (coarse.spacing() - fine.spacing()).abs().max((coarse.end_gaps[end] - fine.end_gaps[end]).abs());
    1.01 * widest + 1e-3 * fine.spacing()
}

/// A finer rung may sample a time series more often, but over the same range.
fn has_the_same_probes(pair @ [(_, coarse), _]: [Of<'_, Span>; 2]) -> Result<(), String> {
    ends_alike(pair, |end| wall_slack(pair, end) + 1e-5 * coarse.ends[end].abs())
}

fn is_graded(span: &Span) -> bool {
    span.end_gaps.iter().any(|gap| (gap / span.spacing() - 1.0).abs() > GRADED)
}

/// The mean spacing along the refined axis with the most nodes.
fn of_grids(rungs: &[Of<'_, Outline>], refined: &[usize]) -> Result<Vec<f64>, String> {
    let finest = &rungs[rungs.len() - 1].1.spans;
    let longest =
        refined.iter().copied().max_by_key(|&axis| (finest[axis].nodes, finest[axis].spacing().to_bits())).unwrap_or(0);
    for [(few, coarse), (many, fine)] in pairs(rungs, longest) {
        if fine.nodes <= coarse.nodes || fine.spacing() >= coarse.spacing() {
            let [before, after] = [coarse, fine].map(|span| span.nodes.unwrap_or(0));
            return Err(no_finer([few, many], format!("{after} and {before} nodes along {}", fine.name)));
        }
    }
    for &axis in refined {
        // A grid with a node for each cell, or one more or less, keeps to that. So does an even one with any number more.
        let surplus = |(cells, span): Of<'_, Span>| span.nodes.unwrap_or(0) as i64 - cells as i64;
        let mut has_kept_to_it = None;
        for pair in pairs(rungs, axis) {
            ends_alike(pair, |end| wall_slack(pair, end))?;
            let [before, after] = pair.map(surplus);
            let has_a_hole = has_kept_to_it == Some(true) && !is_graded(pair[0].1) && is_graded(pair[1].1);
            if before != after && (before.abs() <= 1 && after.abs() <= 1 || has_a_hole) {
                return Err(truncated(pair));
            }
            has_kept_to_it = Some(has_kept_to_it.unwrap_or(true) && before == after);
        }
    }
    let (spans, last) = (rungs.iter().map(|(_, outline)| &outline.spans[longest]), &finest[longest]);
    let ends_move = pairs(rungs, longest)
        .all(|pair| (0..2).all(|end| (pair[0].1.ends[end] - pair[1].1.ends[end]).abs() > GRADED * last.end_gaps[end]));
    let counts_cells = rungs.iter().zip(spans.clone()).all(|((cells, _), span)| span.nodes == Some(*cells));
    if is_graded(last) && ends_move && counts_cells {
        // The centres of graded cells span a part of the domain that changes with the rung.
        let length = last.length() + 0.5 * (last.end_gaps[0] + last.end_gaps[1]);
        return Ok(rungs.iter().map(|&(cells, _)| length / cells as f64).collect());
    }
    Ok(spans.map(Span::spacing).collect())
}

/// The cells of a mesh, or the points.
fn count(outline: &Outline) -> f64 {
    match outline.shape {
        Shape::Mesh { cells: count, .. } | Shape::Points { count, .. } => count as f64,
        Shape::Grid => 1.0,
    }
}

/// Refuses meshes or points that do not grow in number, or whose ends move by more than `slack` times `h`.
fn check_growth(rungs: &[Of<'_, Outline>], axes: &[usize], h: &[f64], slack: f64) -> Result<(), String> {
    if let Some(pair) = rungs.windows(2).find(|pair| count(pair[1].1) <= count(pair[0].1)) {
        return Err(no_finer(
            [pair[0].0, pair[1].0],
            format!("{} and {} cells or points", count(pair[1].1), count(pair[0].1)),
        ));
    }
    axes.iter()
        .try_for_each(|&axis| pairs(rungs, axis).zip(h).try_for_each(|(pair, h)| ends_alike(pair, |_| slack * h)))
}

/// The power of the ratio of `cells` by which the count grows from the first rung to the last.
fn growth(rungs: &[Of<'_, Outline>]) -> f64 {
    let ((few, coarsest), (many, finest)) = (rungs[0], rungs[rungs.len() - 1]);
    (count(finest) / count(coarsest)).ln() / (many as f64 / few as f64).ln()
}

/// The size of a mesh, without the axes that do not refine.
#[derive(Clone, Copy)]
struct Size {
    dimension: f64,
    volume: f64,
    /// (volume / cells)^(1/dimension).
    h: f64,
}

impl Size {
    fn of(outline: &Outline, idle: &[usize]) -> Size {
        let Shape::Mesh { cells, dimension, volume } = outline.shape else { unreachable!("the rungs are of one kind") };
        let across = |of: fn(&Span) -> f64| idle.iter().map(|&axis| of(&outline.spans[axis])).product::<f64>();
        let (dimension, volume) = (dimension.saturating_sub(idle.len()).max(1) as f64, volume / across(Span::length));
        let layers = across(|span| span.length() / span.spacing());
        Size { dimension, volume, h: (volume / cells as f64 * layers).powf(dimension.recip()) }
    }
}

/// Refuses meshes whose volumes differ by more than their boundaries explain.
fn check_volumes(rungs: &[Of<'_, Outline>], sizes: &[Size]) -> Result<(), String> {
    let agree = |a: &Size, b: &Size, part: f64| (a.volume / b.volume - 1.0).abs() <= part;
    // Where all the other rungs have one volume, the boundary is no excuse.
    let is_exact = sizes.len() > 2 && sizes[1..sizes.len() - 1].iter().all(|size| agree(size, &sizes[0], 1e-6));
    for (pair, rungs) in sizes.windows(2).zip(rungs.windows(2)) {
        // A boundary that follows the cells' steps changes the volume by less than one layer of them.
        let layer = pair[0].h / pair[0].volume.powf(pair[0].dimension.recip());
        if !agree(&pair[1], &pair[0], if is_exact { 1e-4 } else { layer }) {
            let [before, after] = [pair[0].volume, pair[1].volume].map(short);
            return Err(format!(
                "the mesh has a volume of {before} with {} cells and {after} with {}: is a piece missing?",
                rungs[0].0, rungs[1].0
            ));
        }
    }
    Ok(())
}

fn of_meshes(rungs: &[Of<'_, Outline>], idle: &[usize]) -> Result<Refinement, String> {
    let sizes: Vec<Size> = rungs.iter().map(|(_, outline)| Size::of(outline, idle)).collect();
    let h: Vec<f64> = sizes.iter().map(|size| size.h).collect();
    let refined: Vec<usize> = (0..rungs[0].1.spans.len()).filter(|axis| !idle.contains(axis)).collect();
    check_growth(rungs, &refined, &h, 1.0)?;
    check_volumes(rungs, &sizes)?;

    Ok(in_fewer_directions(rungs, sizes[0].dimension, &h).unwrap_or(Refinement { h, doubts: Vec::new() }))
}

/// If the finest rungs grow too slowly to refine in every direction, their count would flatter the order. h is then in
/// proportion to 1/`cells`, unless `cells` is that count.
fn in_fewer_directions(rungs: &[Of<'_, Outline>], dimension: f64, h: &[f64]) -> Option<Refinement> {
    let counts_all = rungs.iter().all(|(cells, outline)| (count(outline) / *cells as f64 - 1.0).abs() < AGREEING);
    let (growth, most) = (growth(&rungs[rungs.len() - 2..]), rungs[rungs.len() - 1].0 as f64);
    let doubt = format!(
        "the grid has {dimension} dimensions, but grows only as cells^{growth:.1}, so h is taken from `cells`, which must \
         count along a side, and nothing is known of convergence in the other directions"
    );
    let h = rungs.iter().map(|&(cells, _)| h[h.len() - 1] * most / cells as f64).collect();
    (!counts_all && growth.round() < dimension).then_some(Refinement { h, doubts: vec![doubt] })
}

/// (volume / points)^(1/dimension), in the dimension that the points' distances show, since they may lie on a curve.
fn of_points(rungs: &[Of<'_, Outline>]) -> Result<Refinement, String> {
    let ((_, coarsest), (most, finest)) = (rungs[0], rungs[rungs.len() - 1]);
    let gap = |outline: &Outline| if let Shape::Points { gap, .. } = outline.shape { gap } else { f64::NAN };
    let lengths: Vec<f64> = finest.spans.iter().map(Span::length).filter(|&length| length > 0.0).collect();
    let shown = (count(finest) / count(coarsest)).ln() / (gap(coarsest) / gap(finest)).ln();
    let dimension = shown.abs().round().max(1.0).min(lengths.len() as f64);
    let side = lengths.iter().product::<f64>().powf(1.0 / lengths.len() as f64);
    let spacing = |outline: &Outline| side / count(outline).powf(dimension.recip());
    // Points on the boundary bias the count, so `cells` is the better measure where the two agree.
    let follows_cells = (growth(rungs) / dimension - 1.0).abs() < AGREEING;
    let h =
        rungs.iter().map(
            |&(cells, outline)| {
                if follows_cells { spacing(finest) * most as f64 / cells as f64 } else { spacing(outline) }
            },
        );
    let h: Vec<f64> = h.collect();
    check_growth(rungs, &(0..finest.spans.len()).collect::<Vec<_>>(), &h, 3.0)?;
    Ok(in_fewer_directions(rungs, dimension, &h).unwrap_or(Refinement { h, doubts: Vec::new() }))
}
