//! The key below a figure.

use anyhow::Result;

use super::canvas::{Canvas, Lettering, Pixel};
use super::colour::{Marker, Ramp};
use super::text;

const MARGIN: i32 = 14;
const ROW: i32 = 20;

/// The room for one text, for a marker before its name, and between entries.
const LONGEST: i32 = 230;
const MARKER: i32 = 20;
const BETWEEN: i32 = 12;

/// A ramp is drawn as so many blocks of this width.
const STEPS: i32 = 30;
const STEP: i32 = 3;

#[derive(Clone)]
pub enum Entry {
    /// Starts a row.
    Heading(String),
    Marker(Marker, String),
    /// With the names of its two ends.
    Ramp(Ramp, [String; 2]),
}

fn room(name: &str) -> i32 {
    text::width(name).min(LONGEST)
}

impl Entry {
    fn width(&self) -> i32 {
        match self {
            Self::Heading(name) => room(name),
            Self::Marker(_, name) => MARKER + room(name),
            Self::Ramp(_, [low, high]) => room(low) + STEPS * STEP + BETWEEN + room(high),
        }
    }

    fn draw(&self, canvas: &Canvas<'_>, (x, y): Pixel) -> Result<()> {
        let lettering = Lettering::starting(LONGEST);
        match self {
            Self::Heading(name) => canvas.text(name, (x, y), lettering),
            Self::Marker(marker, name) => {
                canvas.marker((x + 8, y), *marker, 4)?;
                canvas.text(name, (x + MARKER, y), lettering)
            }
            Self::Ramp(ramp, [low, high]) => {
                let start = x + room(low) + BETWEEN / 2;
                for step in 0..STEPS {
                    let left = start + step * STEP;
                    let colour = ramp.at(f64::from(step) / f64::from(STEPS - 1));
                    canvas.block([(left, y - 6), (left + STEP, y + 6)], colour)?;
                }
                canvas.text(low, (x, y), lettering)?;
                canvas.text(high, (start + STEPS * STEP + BETWEEN / 2, y), lettering)
            }
        }
    }
}

/// Entries that flow in rows.
pub struct Key<'k> {
    placed: Vec<(&'k Entry, Pixel)>,
}

impl<'k> Key<'k> {
    pub fn new(entries: &'k [Entry], width: i32) -> Self {
        let mut placed = Vec::new();
        let mut x = MARGIN;
        let mut y = ROW / 2;
        for entry in entries {
            let breaks = matches!(entry, Entry::Heading(_)) || x + entry.width() > width;
            if breaks && x > MARGIN {
                x = MARGIN;
                y += ROW;
            }
            placed.push((entry, (x, y)));
            x += entry.width() + BETWEEN;
        }
        Self { placed }
    }

    pub fn height(&self) -> i32 {
        self.placed.last().map_or(0, |&(_, (_, y))| y + ROW)
    }

    pub fn draw(&self, canvas: &Canvas<'_>, top: i32) -> Result<()> {
        self.placed
            .iter()
            .try_for_each(|&(entry, (x, y))| entry.draw(canvas, (x, top + y)))
    }
}
