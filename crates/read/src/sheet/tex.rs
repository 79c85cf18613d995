//! TeX's tables, rewritten line for line with tabs between their cells.

use super::cell::Cell;

/// A row that has no end within so many bytes is cut there.
const MAX_ROW: usize = 1 << 15;

/// Commands that say nothing about a cell, and are dropped with their first argument, or their first two.
const DROPPED: [&str; 2] = [
    "cline cmidrule hhline noalign hspace vspace phantom label textcolor cellcolor rowcolor",
    "multirow multicolumn rule",
];
/// Commands, each with what it stands for. Any other is dropped, and its arguments are kept as text.
const SYMBOLS: &str = "times × cdot × infty inf ell l nabla ∇ partial ∂ max max min min to → rightarrow → le ≤ leq ≤ \
                       Vert ‖ lVert ‖ rVert ‖ Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω alpha α beta β \
                       gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi π \
                       rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω";

fn symbol(command: &str) -> &'static str {
    let (commands, symbols) = (SYMBOLS.split(' ').step_by(2), SYMBOLS.split(' ').skip(1).step_by(2));
    commands.zip(symbols).find(|(known, _)| *known == command).map_or("", |(_, symbol)| symbol)
}

pub fn is_tex(text: &str) -> bool {
    let is_row = |line: &str| {
        let numbers = || line.split('&').filter(|cell| Cell::new(cell).has_digits()).count();
        !line.trim_start().starts_with(['#', '%']) && line.contains('&') && (line.contains("\\\\") || numbers() > 1)
    };
    text.lines().any(is_row) || text.contains("\\begin{tabular")
}

/// The rows of the tables in `text`, each on the line where it starts.
pub fn as_tabs(text: &str) -> String {
    let mut lines = vec![String::new(); text.lines().count()];
    let (mut inside, mut row, mut start) = (!text.contains("\\begin{"), String::new(), 0);
    // Rows that a program printed for pasting may end with their lines.
    let has_ends = text.contains("\\\\") || text.contains("\\tabularnewline");
    let is_table = |rest: &str| ["tabular", "longtable", "array"].iter().any(|name| rest.starts_with(name));
    for (index, line) in text.lines().enumerate() {
        let mut line = without_comment(line);
        if let Some((_, rest)) = line.split_once("\\begin{").filter(|(_, rest)| is_table(rest)) {
            let rest = rest.split_once('}').map_or("", |(_, rest)| rest);
            let has_width = line.contains("tabular*") || line.contains("tabularx");
            (inside, line) = (true, skip_arguments(rest, 1 + usize::from(has_width)));
        }
        if !inside {
            continue;
        }
        let ends = line.split_once("\\end{").filter(|(_, rest)| is_table(rest));
        let line = ends.map_or(line, |(before, _)| before).replace("\\tabularnewline", "\\\\");
        let parts: Vec<&str> = line.split("\\\\").collect();
        for (part, is_last) in parts.iter().zip((1..=parts.len()).map(|count| count == parts.len())) {
            // Rules and other bare commands above a row are no part of it.
            let part = skip_arguments(part, 0);
            if row.is_empty() {
                start = index;
            }
            if !row.is_empty() || !plain(part).is_empty() || part.contains("\\multicolumn") {
                row += &format!("{part} ");
            }
            if !is_last || ends.is_some() || !has_ends || row.len() > MAX_ROW {
                push_row(&mut lines, start, &std::mem::take(&mut row));
            }
        }
        inside = ends.is_none();
    }
    push_row(&mut lines, start, &row);
    lines.join("\n")
}

/// Puts a row on its line. Rows that share one follow each other, at the price of the later lines' numbers.
fn push_row(lines: &mut [String], start: usize, row: &str) {
    let cell = |cell: &str| {
        let spanned =
            cell.split_once("\\multicolumn{").and_then(|(_, rest)| rest.split('}').next()?.parse::<u8>().ok());
        let text = plain(cell);
        // Quotes keep a first cell such as `# cells` from being taken for a comment.
        let text = if text.starts_with(['#', '%', '!']) { format!("\"{text}\"") } else { text };
        text + &"\t".repeat(usize::from(spanned.unwrap_or(1).saturating_sub(1)))
    };
    let cells = row.replace("\\&", "and").split('&').map(cell).collect::<Vec<_>>().join("\t");
    if let Some(line) = lines.get_mut(start).filter(|_| !cells.trim().is_empty()) {
        line.extend((!line.is_empty()).then_some('\n'));
        *line += &cells;
    }
}

fn without_comment(line: &str) -> &str {
    &line[..line.match_indices('%').map(|(at, _)| at).find(|&at| !line[..at].ends_with('\\')).unwrap_or(line.len())]
}

/// What the braces at the start of `text` hold, and what follows them.
fn argument(text: &str) -> Option<(&str, &str)> {
    let (inner, mut depth) = (text.trim_start().strip_prefix('{')?, 1);
    let end = inner.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })?;
    Some((&inner[..end], &inner[end + 1..]))
}

/// `text` after its options in brackets, and after so many arguments.
fn skip_arguments(mut text: &str, count: usize) -> &str {
    for remaining in (0..=count).rev() {
        let option = text.strip_prefix(if count > 0 { &['[', '('][..] } else { &['['][..] });
        text = option.and_then(|rest| rest.split_once([']', ')'])).map_or(text, |(_, rest)| rest);
        if remaining > 0 {
            text = argument(text).map_or(text, |(_, rest)| rest);
        }
    }
    text
}

/// The text of a cell without its markup: `$1.2 \times 10^{-3}$` is `1.2 × 10^-3`, and `$L^2$` is `L2`.
pub fn plain(cell: &str) -> String {
    let (mut text, mut rest) = (String::new(), cell.replace("{,}", ",").replace("\\|", "‖"));
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let (name, after) = after.split_at(after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len()));
        let fraction = argument(after).and_then(|(top, after)| Some((top, argument(after)?)));
        rest = if let Some((top, (bottom, after))) = fraction.filter(|_| name.ends_with("frac")) {
            format!("{top}/{bottom}{after}")
        } else if let Some(place) = DROPPED.iter().position(|list| list.split(' ').any(|dropped| dropped == name)) {
            skip_arguments(after, place + 1).to_owned()
        } else if name.is_empty() {
            let mut chars = after.chars();
            text.extend(chars.next().filter(|c| "#%_ ".contains(*c)));
            chars.collect()
        } else {
            text += symbol(name);
            after.to_owned()
        };
    }
    text += &rest;
    text.retain(|c| !"${}".contains(c));
    let text = text.replace('~', " ").replace("L^", "L").replace("H^", "H");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
