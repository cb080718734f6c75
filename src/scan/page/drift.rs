//! A smooth correction over a page, which follows paper that curls and a lens that distorts.

use crate::scan::image::Point;

/// A node moves only part of the way unless it has many more glyphs near it than this.
const INERTIA: f32 = 5.0;

/// Corrections at the nodes of a coarse mesh, with straight slopes between them.
pub struct Drift {
    origin: Point,
    spacing: Point,
    columns: usize,
    rows: usize,
    nodes: Vec<f32>,
}

impl Drift {
    /// No correction yet, over the box between two corners.
    pub fn new((origin, corner): (Point, Point), spacing: Point) -> Drift {
        let columns = ((corner.x - origin.x) / spacing.x) as usize + 2;
        let rows = ((corner.y - origin.y) / spacing.y) as usize + 2;
        Drift {
            origin,
            spacing,
            columns,
            rows,
            nodes: vec![0.0; columns * rows],
        }
    }

    pub fn at(&self, place: Point) -> f32 {
        self.around(place)
            .iter()
            .map(|&(node, share)| self.nodes[node] * share)
            .sum()
    }

    /// Moves each node towards the mean of what is still amiss near it.
    pub fn follow(&mut self, misses: impl Iterator<Item = (Point, f32)>) {
        let mut sums = vec![(0.0, INERTIA); self.nodes.len()];
        for (place, miss) in misses {
            // Each miss counts on both sides too, which carries the drift out to sparse columns.
            for (aside, weight) in [(-1.0, 0.3), (0.0, 1.0), (1.0, 0.3)] {
                for (node, share) in self.around(place + Point::new(aside * self.spacing.x, 0.0)) {
                    sums[node] = (
                        sums[node].0 + miss * share * weight,
                        sums[node].1 + share * weight,
                    );
                }
            }
        }
        for (node, (sum, weight)) in self.nodes.iter_mut().zip(sums) {
            *node += sum / weight;
        }
    }

    /// The four nodes around a place, each with its share of it.
    fn around(&self, place: Point) -> [(usize, f32); 4] {
        let x =
            ((place.x - self.origin.x) / self.spacing.x).clamp(0.0, self.columns as f32 - 1.001);
        let y = ((place.y - self.origin.y) / self.spacing.y).clamp(0.0, self.rows as f32 - 1.001);
        let (node, right, below) = (y as usize * self.columns + x as usize, x.fract(), y.fract());
        [
            (node, (1.0 - right) * (1.0 - below)),
            (node + 1, right * (1.0 - below)),
            (node + self.columns, (1.0 - right) * below),
            (node + self.columns + 1, right * below),
        ]
    }
}
