//! The correlation circle.

use anyhow::Result;

use super::canvas::Lettering;
use super::chart::{Axes, BOTTOM, Figure, LEFT, Point, RIGHT, TOP, Titles, figure};
use super::colour::{FAINT, Marker};
use super::labels::{Labels, Patch};
use super::text;

/// The side of the chart, and the correlation at its edge. The rim beyond 1 is for labels.
const SIDE: i32 = 472;
const EDGE: f64 = 1.25;

const LONGEST_NAME: i32 = 130;

/// With more names than this, the points are lost among them.
const NAMED: usize = 40;

pub struct Spot<'s> {
    pub at: Point,
    pub marker: Marker,
    pub name: &'s str,
}

/// The first spots are named, as far as there is room.
pub fn circle(titles: Titles<'_>, spots: &[Spot<'_>]) -> Result<Figure> {
    let axes = Axes::new(
        (LEFT + SIDE + RIGHT, TOP + SIDE + BOTTOM),
        -EDGE..EDGE,
        -EDGE..EDGE,
    );
    figure(titles, axes.size, |canvas| {
        axes.draw(canvas, titles)?;
        let centre = axes.at((0.0, 0.0));
        for radius in [0.5, 1.0] {
            canvas.circle(centre, axes.at((radius, 0.0)).0 - centre.0, FAINT)?;
        }
        canvas.line(&[axes.at((-1.0, 0.0)), axes.at((1.0, 0.0))], FAINT, 1)?;
        canvas.line(&[axes.at((0.0, -1.0)), axes.at((0.0, 1.0))], FAINT, 1)?;

        let points: Vec<_> = spots.iter().map(|spot| axes.at(spot.at)).collect();
        let bounds = Patch {
            left: LEFT + 2,
            top: TOP,
            right: LEFT + SIDE + RIGHT,
            bottom: TOP + SIDE - 2,
        };
        let mut labels = Labels::new(bounds, &points);
        for (spot, &point) in spots.iter().zip(&points).take(NAMED) {
            let width = text::width(&text::fitted(spot.name, LONGEST_NAME));
            if let Some(patch) = labels.place(point, width) {
                canvas.line(&[point, patch.nearest(point)], spot.marker.colour, 1)?;
                canvas.text(spot.name, patch.centre(), Lettering::centred(LONGEST_NAME))?;
            }
        }
        spots
            .iter()
            .zip(points)
            .try_for_each(|(spot, point)| canvas.marker(point, spot.marker, 3))
    })
}
