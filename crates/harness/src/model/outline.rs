//! As much of a support as shows whether one rung refines another.

use serde::{Deserialize, Serialize};

/// A support along one axis.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Span {
    pub name: String,
    pub ends: [f64; 2],
    /// The nodes along it; for a mesh its planes, if they are few.
    pub nodes: Option<usize>,
    /// On a grid, the distance from each end to the next node.
    pub end_gaps: [f64; 2],
}

impl Span {
    pub fn length(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    /// On a grid, the mean distance between nodes; zero if there is only one.
    pub fn spacing(&self) -> f64 {
        self.length() / self.nodes.unwrap_or(0).saturating_sub(1).max(1) as f64
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Shape {
    /// A single number too.
    Grid,
    Mesh {
        cells: usize,
        dimension: usize,
        volume: f64,
    },
    /// With the usual distance from a point to its nearest neighbour.
    Points {
        count: usize,
        gap: f64,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outline {
    pub shape: Shape,
    pub spans: Vec<Span>,
}

impl Outline {
    /// The product of the nodes along the axes that count theirs: for a grid, all of its nodes.
    pub fn nodes(&self) -> usize {
        self.spans.iter().filter_map(|span| span.nodes).product()
    }
}
