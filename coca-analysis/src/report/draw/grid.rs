//! A table of shaded cells.

use anyhow::Result;

use super::canvas::Lettering;
use super::chart::{Figure, HALF, RIGHT, TOP, Titles, figure};
use super::colour::{self, Ramp};
use super::text::{self, LINE};

const LONGEST_NAME: i32 = 130;

/// The room for an axis' title.
const TITLE: i32 = 28;

/// The cells shrink so that the table stays within this size, if they can.
const LARGEST: (i32, i32) = (760, 520);
const ROW: i32 = 30;

pub struct Cell {
    /// From 0 to 1.
    pub shade: f64,
    pub text: String,
    pub is_outlined: bool,
}

pub struct Grid {
    pub columns: Vec<String>,
    /// From the top.
    pub rows: Vec<String>,
    pub ramp: Ramp,
}

fn widest(names: &[String]) -> i32 {
    names
        .iter()
        .map(|name| text::width(name))
        .max()
        .unwrap_or(0)
        .min(LONGEST_NAME)
}

impl Grid {
    /// `cell` is given the row and the column. Where names would touch, only some are written.
    pub fn draw(&self, titles: Titles<'_>, cell: impl Fn(usize, usize) -> Cell) -> Result<Figure> {
        const ROOM_FOR_A_WORD: i32 = 46;
        let columns = self.columns.len() as i32;
        let rows = self.rows.len() as i32;
        let left = TITLE + widest(&self.rows) + 8;
        let width = ((HALF - left - RIGHT) / columns)
            .max(ROOM_FOR_A_WORD.min(LARGEST.0 / columns))
            .max(1);
        let height = (LARGEST.1 / rows).clamp(1, ROW);
        let bottom = TOP + rows * height;
        let are_turned = widest(&self.columns) + 4 > width;
        let names_below = if are_turned {
            widest(&self.columns)
        } else {
            LINE
        };
        let size = (
            (left + columns * width + RIGHT).max(HALF),
            bottom + names_below + 8 + TITLE,
        );
        let centre = |row: i32, column: i32| {
            (
                left + column * width + width / 2,
                TOP + row * height + height / 2,
            )
        };

        figure(titles, size, |canvas| {
            let mut lettered = Vec::new();
            for (row, column) in
                (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
            {
                let own = cell(row as usize, column as usize);
                let corner = (left + column * width, TOP + row * height);
                let corners = [corner, (corner.0 + width, corner.1 + height)];
                canvas.block(corners, self.ramp.at(own.shade))?;
                if !own.text.is_empty() {
                    lettered.push((own, corners, centre(row, column)));
                }
            }
            for (own, corners, at) in lettered {
                if own.is_outlined {
                    canvas.outline(corners, colour::BLACK)?;
                }
                let ink = colour::ink_on(self.ramp.at(own.shade));
                canvas.text(
                    &own.text,
                    at,
                    Lettering::centred(LONGEST_NAME).coloured(ink),
                )?;
            }

            let step = |room: i32| (LINE as usize).div_ceil(room as usize);
            for (name, row) in self.rows.iter().zip(0..).step_by(step(height)) {
                canvas.text(
                    name,
                    (left - 6, centre(row, 0).1),
                    Lettering::ending(LONGEST_NAME),
                )?;
            }
            for (name, column) in self.columns.iter().zip(0..).step_by(step(width)) {
                let x = centre(0, column).0;
                if are_turned {
                    canvas.text(
                        name,
                        (x, bottom + 6),
                        Lettering::ending(LONGEST_NAME).upwards(),
                    )?;
                } else {
                    canvas.text(name, (x, bottom + 12), Lettering::centred(LONGEST_NAME))?;
                }
            }
            canvas.text(
                titles.up,
                (12, TOP.midpoint(bottom)),
                Lettering::centred(bottom + TOP).upwards(),
            )?;
            canvas.text(
                titles.across,
                (left + columns * width / 2, size.1 - 14),
                Lettering::centred(columns * width),
            )
        })
    }
}
