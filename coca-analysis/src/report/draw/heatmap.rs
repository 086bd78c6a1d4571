//! The clustered heatmap: dendrograms on the left and on top, then strips, the cells, and the names.

use anyhow::Result;

use super::canvas::{Canvas, Lettering, Pixel};
use super::chart::{Figure, HALF, TOP, Titles, figure};
use super::colour::{Colour, DARK_GREY, Marker, Ramp};
use super::text::{self, LINE};
use crate::figures::{Heatmap, Join};

/// The standard deviations at which the colours end. Few values lie beyond, and they would pale all others.
pub const LIMIT: f64 = 2.5;

/// The depth of a dendrogram and of a strip, and the space around a strip.
const TREE: i32 = 70;
const STRIP: i32 = 12;
const SPACE: i32 = 3;

/// The most room for all cells across, for one, and for names.
const ACROSS: i32 = 750;
const WIDEST_CELL: i32 = 18;
const LONGEST_FEATURE: i32 = 240;
const LONGEST_SAMPLE: i32 = 110;

/// What stands around the cells, in their order.
pub struct Margins<'m> {
    pub features: Vec<&'m str>,
    pub samples: Vec<&'m str>,
    /// The name of what colours the samples, and their colours.
    pub strip: Option<(&'m str, Vec<Colour>)>,
}

pub fn heatmap(titles: Titles<'_>, map: &Heatmap, margins: &Margins<'_>) -> Result<Figure> {
    let widest = |names: &[&str]| {
        names
            .iter()
            .map(|name| text::width(name))
            .max()
            .unwrap_or(0)
    };
    let cell = (ACROSS / map.samples.len() as i32).clamp(1, WIDEST_CELL);
    let left = 8 + TREE + STRIP + 2 * SPACE;
    let top = TOP
        + TREE
        + SPACE
        + if margins.strip.is_some() {
            STRIP + SPACE
        } else {
            0
        };
    let x = |column: usize| left + cell * column as i32;
    let y = |row: usize| top + LINE * row as i32;
    let right = x(map.samples.len());
    let bottom = y(map.features.len());
    let strip_name = margins.strip.as_ref().map_or("", |(name, _)| name);
    let beside = widest(&margins.features)
        .max(text::width(strip_name))
        .min(LONGEST_FEATURE);
    let names_samples = cell >= LINE - 2;
    let below = if names_samples {
        widest(&margins.samples).min(LONGEST_SAMPLE)
    } else {
        LINE
    };

    figure(
        titles,
        ((right + beside + 14).max(HALF), bottom + below + 14),
        |canvas| {
            for (row, feature) in map.features.iter().enumerate() {
                for column in 0..map.samples.len() {
                    let colour = Ramp::SIGNED.at(0.5 + 0.5 * map.values[(row, column)] / LIMIT);
                    canvas.block([(x(column), y(row)), (x(column + 1), y(row + 1))], colour)?;
                }
                let view = Marker::of_view(feature.view).colour;
                canvas.block(
                    [(left - SPACE - STRIP, y(row)), (left - SPACE, y(row + 1))],
                    view,
                )?;
                canvas.text(
                    margins.features[row],
                    (right + 5, y(row) + LINE / 2),
                    Lettering::starting(beside),
                )?;
            }
            if let Some((name, colours)) = &margins.strip {
                for (column, &colour) in colours.iter().enumerate() {
                    canvas.block(
                        [
                            (x(column), top - SPACE - STRIP),
                            (x(column + 1), top - SPACE),
                        ],
                        colour,
                    )?;
                }
                canvas.text(
                    name,
                    (right + 5, top - SPACE - STRIP / 2),
                    Lettering::starting(beside).coloured(DARK_GREY),
                )?;
            }
            if names_samples {
                for (column, name) in margins.samples.iter().enumerate() {
                    canvas.text(
                        name,
                        (x(column) + cell / 2, bottom + 5),
                        Lettering::ending(below).upwards(),
                    )?;
                }
            } else {
                canvas.text(
                    titles.across,
                    (left.midpoint(right), bottom + 12),
                    Lettering::centred(right - left),
                )?;
            }
            let along = |place: f64, size: i32| ((place + 0.5) * f64::from(size)) as i32;
            dendrogram(canvas, &map.sample_joins, |place, depth| {
                (left + along(place, cell), TOP + depth)
            })?;
            dendrogram(canvas, &map.feature_joins, |place, depth| {
                (8 + depth, top + along(place, LINE))
            })
        },
    )
}

/// `pixel` is given a place along the leaves, and the pixels from the root.
fn dendrogram(
    canvas: &Canvas<'_>,
    joins: &[Join],
    pixel: impl Fn(f64, i32) -> Pixel,
) -> Result<()> {
    let highest = joins
        .iter()
        .map(|join| join.height)
        .fold(f64::MIN_POSITIVE, f64::max);
    let at = |(place, height): (f64, f64)| {
        pixel(place, (f64::from(TREE) * (1.0 - height / highest)) as i32)
    };
    for &Join {
        branches: [first, second],
        height,
    } in joins
    {
        canvas.line(
            &[first, (first.0, height), (second.0, height), second].map(at),
            DARK_GREY,
            1,
        )?;
    }
    Ok(())
}
