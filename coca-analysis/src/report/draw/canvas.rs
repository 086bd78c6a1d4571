//! Shapes and text at given pixels. plotters escapes the text.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::colour::{self, Colour, Marker, Symbol};
use super::text;

const FAMILY: &str = "Arial, Helvetica, sans-serif";
pub const FONT: (&str, u32) = (FAMILY, 15);
const TITLE_FONT: (&str, u32) = (FAMILY, 18);

/// Pixels from the left, and from the top.
pub type Pixel = (i32, i32);

pub struct Canvas<'a>(pub DrawingArea<SVGBackend<'a>, Shift>);

/// How a label is written.
#[derive(Clone, Copy)]
pub struct Lettering {
    /// Which end of the text is at the given pixel.
    anchor: HPos,
    reads_upwards: bool,
    colour: Colour,
    /// The width to which it is cut.
    room: i32,
}

impl Lettering {
    pub fn starting(room: i32) -> Self {
        Self {
            anchor: HPos::Left,
            reads_upwards: false,
            colour: colour::BLACK,
            room,
        }
    }

    pub fn centred(room: i32) -> Self {
        Self {
            anchor: HPos::Center,
            ..Self::starting(room)
        }
    }

    pub fn ending(room: i32) -> Self {
        Self {
            anchor: HPos::Right,
            ..Self::starting(room)
        }
    }

    pub fn upwards(self) -> Self {
        Self {
            reads_upwards: true,
            ..self
        }
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }
}

fn rgb([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

impl Canvas<'_> {
    pub fn title(&self, title: &str) -> Result<()> {
        let width = self.0.dim_in_pixel().0 as i32;
        let room = (width - 10) * FONT.1 as i32 / TITLE_FONT.1 as i32;
        let style = TextStyle::from(TITLE_FONT).pos(Pos::new(HPos::Center, VPos::Center));
        Ok(self
            .0
            .draw_text(&text::fitted(title, room), &style, (width / 2, 18))?)
    }

    pub fn text(&self, label: &str, at: Pixel, lettering: Lettering) -> Result<()> {
        let turn = if lettering.reads_upwards {
            FontTransform::Rotate270
        } else {
            FontTransform::None
        };
        let ink = rgb(lettering.colour);
        let style = TextStyle::from(FONT)
            .color(&ink)
            .transform(turn)
            .pos(Pos::new(lettering.anchor, VPos::Center));
        Ok(self
            .0
            .draw_text(&text::fitted(label, lettering.room), &style, at)?)
    }

    pub fn line(&self, through: &[Pixel], colour: Colour, thickness: u32) -> Result<()> {
        Ok(self.0.draw(&PathElement::new(
            through,
            rgb(colour).stroke_width(thickness),
        ))?)
    }

    pub fn block(&self, corners: [Pixel; 2], colour: Colour) -> Result<()> {
        Ok(self
            .0
            .draw(&Rectangle::new(corners, rgb(colour).filled()))?)
    }

    pub fn outline(&self, corners: [Pixel; 2], colour: Colour) -> Result<()> {
        Ok(self
            .0
            .draw(&Rectangle::new(corners, rgb(colour).stroke_width(2)))?)
    }

    pub fn circle(&self, centre: Pixel, radius: i32, colour: Colour) -> Result<()> {
        Ok(self
            .0
            .draw(&Circle::new(centre, radius, rgb(colour).stroke_width(1)))?)
    }

    pub fn marker(&self, at: Pixel, marker: Marker, radius: i32) -> Result<()> {
        let (x, y) = at;
        let ink = rgb(marker.colour).mix(0.85);
        match marker.symbol {
            Symbol::Disc => self.0.draw(&Circle::new(at, radius, ink.filled()))?,
            Symbol::Ring => self.0.draw(&Circle::new(at, radius, ink.stroke_width(2)))?,
            // A triangle looks smaller than a disc of its size.
            Symbol::Triangle => self
                .0
                .draw(&TriangleMarker::new(at, radius + 2, ink.filled()))?,
            Symbol::Square => self.block(
                [(x - radius, y - radius), (x + radius, y + radius)],
                marker.colour,
            )?,
            Symbol::Line => self.line(
                &[(x - 2 * radius, y), (x + 2 * radius, y)],
                marker.colour,
                3,
            )?,
        }
        Ok(())
    }
}
