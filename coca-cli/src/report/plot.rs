//! The kinds of figure, each drawn as SVG. plotters escapes the text in them.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::wording::short;

/// The Okabe–Ito palette, which colour-blind readers can tell apart.
const PALETTE: [(u8, u8, u8); 7] =
    [(0, 114, 178), (230, 159, 0), (0, 158, 115), (213, 94, 0), (204, 121, 167), (86, 180, 233), (0, 0, 0)];

/// Symbols that tell classes apart without their colours.
pub const SYMBOLS: [&str; 3] = ["●", "▲", "○"];

pub const GREY: (u8, u8, u8) = (170, 170, 170);

const FONT: (&str, u32) = ("sans-serif", 15);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'c, 'a> = ChartContext<'c, SVGBackend<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Colour = (u8, u8, u8);
pub type Point = (f64, f64);

pub fn colour(index: usize) -> Colour {
    PALETTE[index % PALETTE.len()]
}

/// From dark blue at 0 to yellow at 1, which stays in order for colour-blind readers.
pub fn ramp(share: f64) -> Colour {
    let stops = [(38.0, 50.0, 110.0), (40.0, 150.0, 140.0), (250.0, 225.0, 60.0)];
    let (from, to, part) =
        if share < 0.5 { (stops[0], stops[1], 2.0 * share) } else { (stops[1], stops[2], 2.0 * share - 1.0) };
    let mix = |from: f64, to: f64| (from + part * (to - from)) as u8;
    (mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

fn rgb((red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

fn clipped(text: &str, length: usize) -> String {
    if text.chars().count() > length { text.chars().take(length - 1).chain(['…']).collect() } else { text.into() }
}

/// A range with a margin around the values. It is never so narrow that ticks cannot be told apart.
pub fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let margin = (0.07 * (high - low)).max(1e-3 * low.abs().max(high.abs()));
    if low <= high && margin > 1e-100 && margin < 1e100 { low - margin..high + margin } else { -1.0..1.0 }
}

/// Labels ticks, of which the one at zero may be a rounding error away from it.
fn ticks(range: &Range<f64>) -> impl Fn(&f64) -> String + use<> {
    let negligible = 1e-9 * (range.end - range.start);
    move |&value| short(if value.abs() < negligible { 0.0 } else { value })
}

fn figure(size: (u32, u32), draw: impl FnOnce(&Area<'_>) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    draw(&area)?;
    area.present()?;
    drop(area);
    Ok(svg)
}

/// A figure's title, and those of its two axes.
pub type Titles<'t> = [&'t str; 3];

fn frame<'c, 'a>(area: &'c Area<'a>, title: &str, left: u32, x: Range<f64>, y: Range<f64>) -> Result<Chart<'c, 'a>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(clipped(title, 48), ("sans-serif", 18)).margin(10).x_label_area_size(44).y_label_area_size(left);
    Ok(builder.build_cartesian_2d(x, y)?)
}

fn axes<'c, 'a>(
    area: &'c Area<'a>,
    [title, across, up]: Titles<'_>,
    x: Range<f64>,
    y: Range<f64>,
) -> Result<Chart<'c, 'a>> {
    let ticks = (ticks(&x), ticks(&y));
    let mut chart = frame(area, title, 56, x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh()
        .x_labels(6)
        .y_labels(6)
        .x_label_formatter(&ticks.0)
        .y_label_formatter(&ticks.1)
        .label_style(FONT);
    mesh.x_desc(clipped(across, 48)).y_desc(clipped(up, 40)).draw()?;
    Ok(chart)
}

/// Writes `text` at `offset` pixels from a point of the chart.
fn write(
    area: &Area<'_>,
    chart: &Chart<'_, '_>,
    text: &str,
    at: Point,
    offset: (i32, i32),
    anchor: HPos,
) -> Result<()> {
    let (x, y) = chart.backend_coord(&at);
    Ok(area.draw_text(
        text,
        &TextStyle::from(FONT).pos(Pos::new(anchor, VPos::Center)),
        (x + offset.0, y + offset.1),
    )?)
}

/// Points, each with its colour and the index of its symbol.
pub fn scatter(titles: Titles<'_>, points: &[(Point, (Colour, usize))]) -> Result<String> {
    figure((375, 350), |area| {
        let (x, y) = (span(points.iter().map(|point| point.0.0)), span(points.iter().map(|point| point.0.1)));
        let (mut chart, size) = (axes(area, titles, x, y)?, if points.len() > 500 { 2 } else { 4 });
        for &(at, (colour, symbol)) in points {
            let ink = rgb(colour).mix(0.85);
            match symbol % SYMBOLS.len() {
                1 => chart.draw_series([TriangleMarker::new(at, size + 2, ink.filled())])?,
                hollow => chart.draw_series([Circle::new(
                    at,
                    size,
                    if hollow == 0 { ink.filled() } else { ink.stroke_width(2) },
                )])?,
            };
        }
        Ok(())
    })
}

/// A horizontal bar for each name, perhaps with an interval.
pub fn bars([title, across, _]: Titles<'_>, bars: &[(&str, f64, Option<Point>)]) -> Result<String> {
    figure((560, 100 + 20 * bars.len() as u32), |area| {
        let ends = bars.iter().flat_map(|bar| [bar.1].into_iter().chain(bar.2.into_iter().flat_map(<[f64; 2]>::from)));
        let x = span(ends.chain([0.0]));
        let mut chart = frame(area, title, 170, x.clone(), 0.0..bars.len().max(1) as f64)?;
        let (ticks, mut mesh) = (ticks(&x), chart.configure_mesh());
        mesh.disable_mesh()
            .disable_y_axis()
            .x_labels(6)
            .x_label_formatter(&ticks)
            .label_style(FONT)
            .x_desc(across)
            .draw()?;
        for (rank, &(name, value, interval)) in bars.iter().enumerate() {
            let y = (bars.len() - rank) as f64 - 0.5;
            chart.draw_series([Rectangle::new(
                [(0.0, y - 0.35), (value, y + 0.35)],
                rgb(colour(usize::from(value < 0.0))).filled(),
            )])?;
            chart.draw_series(
                interval.map(|(low, high)| PathElement::new([(low, y), (high, y)], BLACK.stroke_width(2))),
            )?;
            write(area, &chart, &clipped(name, 24), (x.start, y), (-4, 0), HPos::Right)?;
        }
        Ok(())
    })
}

/// Curves in the palette's order, and labelled points on top.
pub fn lines(titles: Titles<'_>, curves: &[Vec<Point>], marks: &[(Point, String)]) -> Result<String> {
    figure((560, 380), |area| {
        let all = || curves.iter().flatten().chain(marks.iter().map(|mark| &mark.0));
        let x = span(all().map(|point| point.0));
        let mut chart = axes(area, titles, x.clone(), span(all().map(|point| point.1)))?;
        for (index, curve) in curves.iter().enumerate() {
            chart.draw_series(LineSeries::new(curve.iter().copied(), rgb(colour(index)).stroke_width(2)))?;
        }
        for (at, label) in marks {
            chart.draw_series([Circle::new(*at, 5, rgb(colour(3)).filled())])?;
            let (side, anchor) =
                if at.0 < (x.start + x.end) / 2.0 { ((9, -6), HPos::Left) } else { ((-9, 7), HPos::Right) };
            write(area, &chart, label, *at, side, anchor)?;
        }
        Ok(())
    })
}

/// A grid of cells, given a column at a time with their shade from 0 to 1. `marks` are cells to
/// label.
pub fn heat(
    [title, across, up]: Titles<'_>,
    columns: &[String],
    rows: &[String],
    shades: &[f64],
    marks: &[(usize, &str)],
) -> Result<String> {
    figure((760, 130 + 26 * rows.len().min(14) as u32), |area| {
        let mut chart = frame(area, title, 84, 0.0..columns.len() as f64, 0.0..rows.len() as f64)?;
        chart
            .configure_mesh()
            .disable_mesh()
            .x_labels(0)
            .y_labels(0)
            .label_style(FONT)
            .x_desc(across)
            .y_desc(up)
            .draw()?;
        let corner = |cell: usize| ((cell / rows.len()) as f64, (cell % rows.len()) as f64);
        let block = |cell: usize, style: ShapeStyle| {
            Rectangle::new([corner(cell), (corner(cell).0 + 1.0, corner(cell).1 + 1.0)], style)
        };
        chart.draw_series(shades.iter().enumerate().map(|(cell, &shade)| block(cell, rgb(ramp(shade)).filled())))?;
        for (j, name) in columns.iter().enumerate().step_by(columns.len().div_ceil(12)) {
            write(area, &chart, name, (j as f64 + 0.5, 0.0), (0, 12), HPos::Center)?;
        }
        for (i, name) in rows.iter().enumerate().step_by(rows.len().div_ceil(14)) {
            write(area, &chart, name, (0.0, i as f64 + 0.5), (-6, 0), HPos::Right)?;
        }
        for &(cell, label) in marks {
            chart.draw_series([block(cell, BLACK.stroke_width(2))])?;
            write(area, &chart, label, (corner(cell).0 + 0.5, corner(cell).1 + 0.5), (0, 0), HPos::Center)?;
        }
        Ok(())
    })
}
