//! Points, bars and curves on axes.

use anyhow::Result;

use super::canvas::Lettering;
use super::chart::{
    Axes, BOTTOM, Figure, HALF, LEFT, Point, RIGHT, THIRD, TOP, Titles, figure, span,
};
use super::colour::{BLACK, BLUE, Colour, GREY, Marker, ORANGE, VERMILION};
use super::text;
use crate::figures::Histogram;

/// With more points than this, full-sized markers hide each other.
const CROWD: usize = 500;

/// The most room for a bar's name.
const LONGEST_NAME: i32 = 200;

/// The size of a figure of this width whose chart is square.
fn square(width: i32) -> (i32, i32) {
    (width, width - LEFT - RIGHT + TOP + BOTTOM)
}

pub fn scatter(titles: Titles<'_>, width: i32, points: &[(Point, Marker)]) -> Result<Figure> {
    let x = span(points.iter().map(|&((x, _), _)| x));
    let y = span(points.iter().map(|&((_, y), _)| y));
    points_on(&Axes::new(square(width), x, y), titles, points, &[])
}

/// A scatter of two things that should be equal, with the line on which they are.
pub fn agreement(titles: Titles<'_>, points: &[(Point, Marker)]) -> Result<Figure> {
    let range = span(points.iter().flat_map(|&((x, y), _)| [x, y]));
    let diagonal = [(range.start, range.start), (range.end, range.end)];
    points_on(
        &Axes::new(square(HALF), range.clone(), range),
        titles,
        points,
        &diagonal,
    )
}

fn points_on(
    axes: &Axes,
    titles: Titles<'_>,
    points: &[(Point, Marker)],
    guide: &[Point],
) -> Result<Figure> {
    figure(titles, axes.size, |canvas| {
        axes.draw(canvas, titles)?;
        if let &[from, to] = guide {
            canvas.line(&[axes.at(from), axes.at(to)], GREY, 1)?;
        }
        let radius = if points.len() > CROWD { 2 } else { 4 };
        // The grey ones lie beneath.
        let mut points = points.to_vec();
        points.sort_by_key(|&(_, marker)| marker != Marker::UNKNOWN);
        points
            .iter()
            .try_for_each(|&(point, marker)| canvas.marker(axes.at(point), marker, radius))
    })
}

pub struct Bar<'b> {
    pub name: &'b str,
    pub value: f64,
    pub interval: Option<[f64; 2]>,
}

/// How a [`Bar`]'s value is shown.
#[derive(Clone, Copy)]
pub enum Shape {
    Bar,
    Dot,
}

/// One value in each row, the first on top, and an upright line at `guide`.
pub fn bars(titles: Titles<'_>, bars: &[Bar<'_>], shape: Shape, guide: f64) -> Result<Figure> {
    const ROW: i32 = 19;
    const HALF_THICKNESS: i32 = 7;
    let values = bars.iter().map(|bar| bar.value);
    let interval_ends = bars.iter().filter_map(|bar| bar.interval).flatten();
    let x = span(values.chain(interval_ends).chain([0.0, guide]));
    let rows = bars.len().max(1);
    let names = bars
        .iter()
        .map(|bar| text::width(bar.name))
        .max()
        .unwrap_or(0)
        .clamp(LEFT, LONGEST_NAME);
    let axes = Axes {
        size: (HALF, TOP + ROW * rows as i32 + BOTTOM),
        left: names + 14,
        x,
        y: 0.0..rows as f64,
    };
    figure(titles, axes.size, |canvas| {
        axes.draw(canvas, titles)?;
        for (rank, bar) in bars.iter().enumerate() {
            let at = |value: f64| axes.at((value, (rows - rank) as f64 - 0.5));
            let (end, y) = at(bar.value);
            let colour = if bar.value < 0.0 { ORANGE } else { BLUE };
            match shape {
                Shape::Bar => canvas.block(
                    [(at(0.0).0, y - HALF_THICKNESS), (end, y + HALF_THICKNESS)],
                    colour,
                )?,
                Shape::Dot => canvas.marker((end, y), Marker::disc(colour), 5)?,
            }
            if let Some(ends) = bar.interval {
                canvas.line(&ends.map(at), BLACK, 1)?;
            }
            canvas.text(bar.name, (axes.left - 4, y), Lettering::ending(names))?;
        }
        if bars.is_empty() {
            canvas.text(
                "no feature is selected",
                axes.at((0.05, 0.5)),
                Lettering::starting(LONGEST_NAME),
            )?;
        }
        canvas.line(
            &[axes.at((guide, 0.0)), axes.at((guide, axes.y.end))],
            GREY,
            1,
        )
    })
}

/// A histogram, with an upright line at `mark`.
pub fn histogram(titles: Titles<'_>, histogram: &Histogram, mark: f64) -> Result<Figure> {
    let edge = |bin: usize| histogram.start + bin as f64 * histogram.width;
    let highest = histogram.counts.iter().copied().max().unwrap_or(0);
    // Up to 5 at least, so that the ticks are whole numbers.
    let top = 1.05 * highest.max(5) as f64;
    let axes = Axes::new(
        (THIRD, 280),
        span([edge(0), edge(histogram.counts.len())].into_iter()),
        0.0..top,
    );
    figure(titles, axes.size, |canvas| {
        axes.draw(canvas, titles)?;
        for (bin, &count) in histogram
            .counts
            .iter()
            .enumerate()
            .filter(|&(_, &count)| count > 0)
        {
            let (right, bottom) = axes.at((edge(bin + 1), 0.0));
            canvas.block(
                [axes.at((edge(bin), count as f64)), (right, bottom + 1)],
                BLUE,
            )?;
        }
        canvas.line(&[axes.at((mark, 0.0)), axes.at((mark, top))], VERMILION, 2)
    })
}

/// Curves, and points on top.
pub fn lines(
    titles: Titles<'_>,
    curves: &[(Vec<Point>, Colour)],
    marks: &[(Point, Marker)],
) -> Result<Figure> {
    let points = || {
        curves
            .iter()
            .flat_map(|(curve, _)| curve)
            .chain(marks.iter().map(|(at, _)| at))
    };
    let axes = Axes::new(
        (HALF, 420),
        span(points().map(|&(x, _)| x)),
        span(points().map(|&(_, y)| y)),
    );
    figure(titles, axes.size, |canvas| {
        axes.draw(canvas, titles)?;
        for (curve, colour) in curves {
            let mut pixels: Vec<_> = curve.iter().map(|&point| axes.at(point)).collect();
            pixels.dedup();
            canvas.line(&pixels, *colour, if *colour == GREY { 1 } else { 2 })?;
        }
        marks
            .iter()
            .try_for_each(|&(point, marker)| canvas.marker(axes.at(point), marker, 5))
    })
}
