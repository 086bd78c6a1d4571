//! What all figures share: an SVG, a frame, axes and labels. Sizes are in pixels. plotters escapes the text.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::colour::Colour;
use crate::wording::short;

pub const FONT: (&str, u32) = ("sans-serif", 15);
const TITLE_FONT: (&str, u32) = ("sans-serif", 18);

/// The most ticks on an axis whose labels do not touch in the narrowest figure.
pub const TICKS: usize = 6;

/// The characters that fit across the narrowest figure, and up its side.
const LONGEST_ACROSS: usize = 48;
const LONGEST_UP: usize = 40;

/// Room for the ticks' labels and the axis' title.
const BOTTOM: u32 = 44;
const LEFT: u32 = 56;

/// The margin around the values, as a share of their range, so that no marker sits on an axis.
const MARGIN: f64 = 0.07;

/// The least margin, as a share of the values' size. Ticks show four digits, and would read the same in a narrower one.
const LEAST_MARGIN: f64 = 1e-3;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'c, 'a> = ChartContext<'c, SVGBackend<'a>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Point = (f64, f64);

/// A figure's title, and those of its two axes.
#[derive(Clone, Copy)]
pub struct Titles<'t> {
    pub figure: &'t str,
    pub across: &'t str,
    pub up: &'t str,
}

pub fn rgb([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

pub fn clipped(text: &str, length: usize) -> String {
    if text.chars().count() > length { text.chars().take(length - 1).chain(['…']).collect() } else { text.into() }
}

/// The least and the greatest of the values that are not NaN.
pub fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// A range with a margin around the values. It is never so narrow that ticks cannot be told apart.
pub fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = extremes(values);
    let margin = (MARGIN * (high - low)).max(LEAST_MARGIN * low.abs().max(high.abs()));
    // Far from overflow and underflow, so that the ticks can be worked out.
    let is_drawable = margin > 1e-100 && margin < 1e100;
    if low <= high && is_drawable { low - margin..high + margin } else { -1.0..1.0 }
}

/// Labels ticks, of which the one at zero may be a rounding error away from it.
pub fn tick_labels(range: &Range<f64>) -> impl Fn(&f64) -> String + use<> {
    let negligible = 1e-9 * (range.end - range.start);
    move |&value| short(if value.abs() < negligible { 0.0 } else { value })
}

pub fn figure(size: (u32, u32), draw: impl FnOnce(&Area<'_>) -> Result<()>) -> Result<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    draw(&area)?;
    area.present()?;
    drop(area);
    Ok(svg)
}

/// A titled chart without axes, with `left` pixels for labels beside it.
pub fn frame<'c, 'a>(
    area: &'c Area<'a>,
    title: &str,
    left: u32,
    x: Range<f64>,
    y: Range<f64>,
) -> Result<Chart<'c, 'a>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(clipped(title, LONGEST_ACROSS), TITLE_FONT).margin(10);
    builder.x_label_area_size(BOTTOM).y_label_area_size(left);
    Ok(builder.build_cartesian_2d(x, y)?)
}

/// A chart with two axes of numbers.
pub fn axes<'c, 'a>(area: &'c Area<'a>, titles: Titles<'_>, x: Range<f64>, y: Range<f64>) -> Result<Chart<'c, 'a>> {
    let x_labels = tick_labels(&x);
    let y_labels = tick_labels(&y);
    let mut chart = frame(area, titles.figure, LEFT, x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh().label_style(FONT);
    mesh.x_labels(TICKS).x_label_formatter(&x_labels).x_desc(clipped(titles.across, LONGEST_ACROSS));
    mesh.y_labels(TICKS).y_label_formatter(&y_labels).y_desc(clipped(titles.up, LONGEST_UP));
    mesh.draw()?;
    Ok(chart)
}

/// Where a label stands: its pixels to the right of a point and below it, and which end of the text is there.
#[derive(Clone, Copy)]
pub struct Placement {
    pub right: i32,
    pub down: i32,
    pub anchor: HPos,
}

pub fn label(area: &Area<'_>, chart: &Chart<'_, '_>, text: &str, at: Point, placement: Placement) -> Result<()> {
    let (x, y) = chart.backend_coord(&at);
    let style = TextStyle::from(FONT).pos(Pos::new(placement.anchor, VPos::Center));
    Ok(area.draw_text(text, &style, (x + placement.right, y + placement.down))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_has_width_whatever_the_values() {
        assert_eq!(span([1000.0, 1000.0].into_iter()), 999.0..1001.0);
        assert_eq!(span([0.0].into_iter()), -1.0..1.0);
        assert_eq!(span([f64::NAN].into_iter()), -1.0..1.0);
    }
}
