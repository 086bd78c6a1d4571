//! What all figures share: an SVG with a title and a key, and axes.

use std::ops::Range;

use anyhow::Result;
use plotters::prelude::*;

use super::canvas::{Canvas, FONT, Lettering, Pixel};
use super::key::{Entry, Key};
use crate::text::short;

/// Widths at which three figures, or two, stand side by side on the page. Both can be read on a phone.
pub const THIRD: i32 = 372;
pub const HALF: i32 = 480;

/// The room around a chart: for the figure's title, for the ticks' labels and the axes' titles, and for half a label.
pub(super) const TOP: i32 = 38;
pub(super) const BOTTOM: i32 = 50;
pub(super) const LEFT: i32 = 68;
pub(super) const RIGHT: i32 = 20;

/// The most ticks on an axis whose labels do not touch in the narrowest figure.
const TICKS: usize = 6;

/// The margin around the values, as a share of their range, so that no marker sits on an axis.
const MARGIN: f64 = 0.07;

/// The least margin, as a share of the values' size. Ticks show four digits, and would read the same in a narrower one.
const LEAST_MARGIN: f64 = 1e-3;

/// Without it, viewers show seams between blocks that touch.
const STYLE: &str = "<style>rect{shape-rendering:crispEdges}</style>";

pub type Point = (f64, f64);

pub struct Figure {
    pub title: String,
    pub width: i32,
    pub svg: String,
}

/// A figure's title, those of its two axes, and its key.
#[derive(Clone, Copy, Default)]
pub struct Titles<'t> {
    pub figure: &'t str,
    pub across: &'t str,
    pub up: &'t str,
    pub key: &'t [Entry],
}

/// The least and the greatest of the values that are not NaN.
pub fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| {
        (low.min(value), high.max(value))
    })
}

/// A range with a margin around the values. It is never so narrow that ticks cannot be told apart.
pub(super) fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = extremes(values);
    let margin = (MARGIN * (high - low)).max(LEAST_MARGIN * low.abs().max(high.abs()));
    // Far from overflow and underflow, so that the ticks can be worked out.
    let is_drawable = margin > 1e-100 && margin < 1e100;
    if low <= high && is_drawable {
        low - margin..high + margin
    } else {
        -1.0..1.0
    }
}

/// Labels ticks, of which the one at zero may be a rounding error away from it.
fn tick_labels(range: &Range<f64>) -> impl Fn(&f64) -> String + use<> {
    let negligible = 1e-9 * (range.end - range.start);
    move |&value| short(if value.abs() < negligible { 0.0 } else { value })
}

/// A figure of the given size, and below that its key.
pub(super) fn figure(
    titles: Titles<'_>,
    size: Pixel,
    draw: impl FnOnce(&Canvas<'_>) -> Result<()>,
) -> Result<Figure> {
    let (width, height) = size;
    let key = Key::new(titles.key, width);
    let mut svg = String::new();
    let backend = SVGBackend::with_string(&mut svg, (width as u32, (height + key.height()) as u32));
    let canvas = Canvas(backend.into_drawing_area());
    canvas.0.fill(&WHITE)?;
    canvas.title(titles.figure)?;
    draw(&canvas)?;
    key.draw(&canvas, height)?;
    canvas.0.present()?;
    drop(canvas);
    Ok(Figure {
        title: titles.figure.into(),
        width,
        svg: svg.replacen("</svg>", &format!("{STYLE}</svg>"), 1),
    })
}

/// Where numbers lie in a figure.
pub(super) struct Axes {
    pub size: Pixel,
    /// The room beside the chart.
    pub left: i32,
    pub x: Range<f64>,
    pub y: Range<f64>,
}

impl Axes {
    pub fn new(size: Pixel, x: Range<f64>, y: Range<f64>) -> Self {
        Self {
            size,
            left: LEFT,
            x,
            y,
        }
    }

    /// The pixel of a point, or the nearest within the chart.
    pub fn at(&self, (x, y): Point) -> Pixel {
        let along = |value: f64, range: &Range<f64>, pixels: i32| {
            let share = (value - range.start) / (range.end - range.start);
            (share.clamp(0.0, 1.0) * f64::from(pixels - 1)).round() as i32
        };
        let (width, height) = self.plot_size();
        (
            self.left + along(x, &self.x, width),
            TOP + height - 1 - along(y, &self.y, height),
        )
    }

    /// Draws the axes. Without a title, the vertical one is left out.
    pub fn draw(&self, canvas: &Canvas<'_>, titles: Titles<'_>) -> Result<()> {
        let (area, _) = canvas.0.split_vertically(self.size.1);
        let mut builder = ChartBuilder::on(&area);
        builder
            .margin_top(TOP)
            .margin_right(RIGHT)
            .x_label_area_size(BOTTOM)
            .y_label_area_size(self.left);
        let mut chart = builder.build_cartesian_2d(self.x.clone(), self.y.clone())?;
        let x_labels = tick_labels(&self.x);
        let y_labels = tick_labels(&self.y);
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh().label_style(FONT);
        mesh.x_labels(TICKS)
            .x_label_formatter(&x_labels)
            .y_labels(TICKS)
            .y_label_formatter(&y_labels);
        let (width, height) = self.plot_size();
        if titles.up.is_empty() {
            mesh.disable_y_axis();
        } else {
            canvas.text(
                titles.up,
                (12, TOP + height / 2),
                Lettering::centred(height + TOP).upwards(),
            )?;
        }
        mesh.draw()?;
        canvas.text(
            titles.across,
            (self.left + width / 2, self.size.1 - 14),
            Lettering::centred(width + RIGHT),
        )
    }

    fn plot_size(&self) -> Pixel {
        (self.size.0 - self.left - RIGHT, self.size.1 - TOP - BOTTOM)
    }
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
