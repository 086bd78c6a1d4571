//! The kinds of figure, each drawn as SVG. Sizes are in pixels.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::chart::{
    FONT, Placement, Point, TICKS, Titles, axes, clipped, figure, frame, label, rgb, span, tick_labels,
};
use super::colour::{self, Marker, Symbol};

/// Widths at which three figures, or two, stand side by side on the page.
const THIRD: u32 = 375;
const HALF: u32 = 560;

/// With more points than this, full-sized markers hide each other.
const CROWD: usize = 500;

/// The room for a bar's name, and the characters that fit in it.
const NAME_WIDTH: u32 = 170;
const LONGEST_NAME: usize = 24;

/// The most rows and columns of a heat map whose labels do not touch. Of more, only some are labelled.
const LABELLED_ROWS: usize = 14;
const LABELLED_COLUMNS: usize = 12;

pub fn scatter(titles: Titles<'_>, points: &[(Point, Marker)]) -> Result<String> {
    figure((THIRD, 350), |area| {
        let x = span(points.iter().map(|&((x, _), _)| x));
        let y = span(points.iter().map(|&((_, y), _)| y));
        let mut chart = axes(area, titles, x, y)?;
        let size = if points.len() > CROWD { 2 } else { 4 };
        for &(at, marker) in points {
            let ink = rgb(marker.colour).mix(0.85);
            match marker.symbol {
                Symbol::Disc => chart.draw_series([Circle::new(at, size, ink.filled())])?,
                Symbol::Ring => chart.draw_series([Circle::new(at, size, ink.stroke_width(2))])?,
                // A triangle looks smaller than a disc of its size.
                Symbol::Triangle => chart.draw_series([TriangleMarker::new(at, size + 2, ink.filled())])?,
            };
        }
        Ok(())
    })
}

pub struct Bar<'b> {
    pub name: &'b str,
    pub value: f64,
    pub interval: Option<[f64; 2]>,
}

/// Horizontal bars, the first on top.
pub fn bars(title: &str, across: &str, bars: &[Bar<'_>]) -> Result<String> {
    const HALF_THICKNESS: f64 = 0.35;
    const BEFORE: Placement = Placement { right: -4, down: 0, anchor: HPos::Right };
    let height = 100 + 20 * bars.len() as u32;
    figure((HALF, height), |area| {
        let values = bars.iter().map(|bar| bar.value);
        let interval_ends = bars.iter().filter_map(|bar| bar.interval).flatten();
        let x = span(values.chain(interval_ends).chain([0.0]));
        let x_labels = tick_labels(&x);
        let mut chart = frame(area, title, NAME_WIDTH, x.clone(), 0.0..bars.len().max(1) as f64)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh().disable_y_axis().label_style(FONT);
        mesh.x_labels(TICKS).x_label_formatter(&x_labels).x_desc(across).draw()?;

        for (rank, bar) in bars.iter().enumerate() {
            let y = (bars.len() - rank) as f64 - 0.5;
            let fill = rgb(if bar.value < 0.0 { colour::ORANGE } else { colour::BLUE }).filled();
            chart.draw_series([Rectangle::new([(0.0, y - HALF_THICKNESS), (bar.value, y + HALF_THICKNESS)], fill)])?;
            if let Some([low, high]) = bar.interval {
                chart.draw_series([PathElement::new([(low, y), (high, y)], BLACK.stroke_width(2))])?;
            }
            label(area, &chart, &clipped(bar.name, LONGEST_NAME), (x.start, y), BEFORE)?;
        }
        Ok(())
    })
}

/// Curves in the palette's order, and labelled points on top.
pub fn lines(titles: Titles<'_>, curves: &[Vec<Point>], marks: &[(Point, String)]) -> Result<String> {
    const AFTER: Placement = Placement { right: 9, down: -6, anchor: HPos::Left };
    const BEFORE: Placement = Placement { right: -9, down: 7, anchor: HPos::Right };
    figure((HALF, 380), |area| {
        let points = || curves.iter().flatten().chain(marks.iter().map(|(at, _)| at));
        let x = span(points().map(|&(x, _)| x));
        let y = span(points().map(|&(_, y)| y));
        let middle = (x.start + x.end) / 2.0;
        let mut chart = axes(area, titles, x, y)?;
        for (index, curve) in curves.iter().enumerate() {
            chart.draw_series(LineSeries::new(curve.iter().copied(), rgb(colour::nth(index)).stroke_width(2)))?;
        }
        for &(at @ (x, _), ref text) in marks {
            chart.draw_series([Circle::new(at, 5, rgb(colour::VERMILION).filled())])?;
            // The text runs towards the middle, where there is room for it.
            label(area, &chart, text, at, if x < middle { AFTER } else { BEFORE })?;
        }
        Ok(())
    })
}

/// A grid of cells, given a column at a time with their shade from 0 to 1. `marks` are cells to label.
pub fn heat(
    titles: Titles<'_>,
    columns: &[String],
    rows: &[String],
    shades: &[f64],
    marks: &[(usize, &str)],
) -> Result<String> {
    const BELOW: Placement = Placement { right: 0, down: 12, anchor: HPos::Center };
    const BEFORE: Placement = Placement { right: -6, down: 0, anchor: HPos::Right };
    const CENTRED: Placement = Placement { right: 0, down: 0, anchor: HPos::Center };
    let corner = |cell: usize| ((cell / rows.len()) as f64, (cell % rows.len()) as f64);
    let block = |cell: usize, style: ShapeStyle| {
        let (x, y) = corner(cell);
        Rectangle::new([(x, y), (x + 1.0, y + 1.0)], style)
    };
    let height = 130 + 26 * rows.len().min(LABELLED_ROWS) as u32;
    figure((760, height), |area| {
        let mut chart = frame(area, titles.figure, 84, 0.0..columns.len() as f64, 0.0..rows.len() as f64)?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh().x_labels(0).y_labels(0).label_style(FONT);
        mesh.x_desc(titles.across).y_desc(titles.up).draw()?;

        let shaded = |(cell, &shade): (usize, &f64)| block(cell, rgb(colour::ramp(shade)).filled());
        chart.draw_series(shades.iter().enumerate().map(shaded))?;
        for (j, name) in columns.iter().enumerate().step_by(columns.len().div_ceil(LABELLED_COLUMNS)) {
            label(area, &chart, name, (j as f64 + 0.5, 0.0), BELOW)?;
        }
        for (i, name) in rows.iter().enumerate().step_by(rows.len().div_ceil(LABELLED_ROWS)) {
            label(area, &chart, name, (0.0, i as f64 + 0.5), BEFORE)?;
        }
        for &(cell, text) in marks {
            let (x, y) = corner(cell);
            chart.draw_series([block(cell, BLACK.stroke_width(2))])?;
            label(area, &chart, text, (x + 0.5, y + 0.5), CENTRED)?;
        }
        Ok(())
    })
}
