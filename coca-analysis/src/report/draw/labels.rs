//! Finds labels a place beside their points, where they cover neither a point nor each other.

use std::f64::consts::TAU;

use super::canvas::Pixel;
use super::text::LINE;

/// The distances from a point that are tried, the nearest first. Further off, a line to the label is hard to follow.
const REACHES: [f64; 7] = [8.0, 16.0, 26.0, 38.0, 52.0, 68.0, 86.0];
const DIRECTIONS: u32 = 24;

/// Half the side of the square that a marker takes.
const MARKER: i32 = 4;

#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Patch {
    fn around((x, y): Pixel, half_width: i32, half_height: i32) -> Self {
        Self {
            left: x - half_width,
            top: y - half_height,
            right: x + half_width,
            bottom: y + half_height,
        }
    }

    pub fn centre(self) -> Pixel {
        (
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        )
    }

    /// Its nearest pixel to the given one.
    pub fn nearest(self, (x, y): Pixel) -> Pixel {
        (
            x.clamp(self.left, self.right),
            y.clamp(self.top, self.bottom),
        )
    }

    fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    fn holds(self, other: Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }
}

/// The labels of one figure. Those that are placed first get the best places.
pub struct Labels {
    bounds: Patch,
    markers: Vec<Patch>,
    placed: Vec<Patch>,
    /// Pixels along the lines from points to their labels.
    leaders: Vec<Patch>,
}

impl Labels {
    pub fn new(bounds: Patch, points: &[Pixel]) -> Self {
        let markers = points
            .iter()
            .map(|&point| Patch::around(point, MARKER, MARKER))
            .collect();
        Self {
            bounds,
            markers,
            placed: Vec::new(),
            leaders: Vec::new(),
        }
    }

    /// Takes the nearest free place for a label of this width, if there is one.
    pub fn place(&mut self, point: Pixel, width: i32) -> Option<Patch> {
        let angles = || (0..DIRECTIONS).map(|turn| TAU * f64::from(turn) / f64::from(DIRECTIONS));
        let mut places = REACHES
            .iter()
            .flat_map(|&reach| angles().map(move |angle| beside(point, width, reach, angle)));
        let patch = places.find(|&patch| self.is_free(point, patch))?;
        self.placed.push(patch);
        self.leaders.extend(leader(point, patch));
        Some(patch)
    }

    fn is_free(&self, point: Pixel, patch: Patch) -> bool {
        let mut taken = self.markers.iter().chain(&self.placed).chain(&self.leaders);
        let crosses_label = |step: Patch| self.placed.iter().any(|label| label.overlaps(step));
        self.bounds.holds(patch)
            && !taken.any(|other| other.overlaps(patch))
            && !leader(point, patch).any(crosses_label)
    }
}

/// The label whose near edge is `reach` from the point.
fn beside((x, y): Pixel, width: i32, reach: f64, angle: f64) -> Patch {
    let half_width = width / 2 + 2;
    let half_height = LINE / 2;
    let offset = |part: f64, half: i32| {
        (part * reach + (2.0 * part).clamp(-1.0, 1.0) * f64::from(half)).round() as i32
    };
    let centre = (
        x + offset(angle.cos(), half_width),
        y + offset(angle.sin(), half_height),
    );
    Patch::around(centre, half_width, half_height)
}

/// Steps along the line from a point to its label, closer together than a label is high.
fn leader(point: Pixel, label: Patch) -> impl Iterator<Item = Patch> {
    const STEPS: i32 = 12;
    let end = label.nearest(point);
    let between = move |from: i32, to: i32, step: i32| from + (to - from) * step / STEPS;
    (1..STEPS).map(move |step| {
        Patch::around(
            (between(point.0, end.0, step), between(point.1, end.1, step)),
            1,
            1,
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_of_one_spot_keep_apart_until_there_is_no_room() {
        let bounds = Patch {
            left: 0,
            top: 0,
            right: 300,
            bottom: 300,
        };
        let mut labels = Labels::new(bounds, &[(150, 150)]);
        let placed: Vec<Patch> = (0..100)
            .filter_map(|_| labels.place((150, 150), 50))
            .collect();
        assert!((4..100).contains(&placed.len()), "{}", placed.len());
        for (index, &label) in placed.iter().enumerate() {
            assert!(
                bounds.holds(label) && placed[..index].iter().all(|other| !other.overlaps(label))
            );
        }
    }
}
