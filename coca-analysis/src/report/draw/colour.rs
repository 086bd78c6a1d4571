//! Colours and symbols that colour-blind readers can tell apart.

/// Red, green and blue.
pub type Colour = [u8; 3];

/// Okabe and Ito's palette, and then five of Paul Tol's muted one.
pub const PALETTE: [Colour; 12] = [
    BLUE,
    ORANGE,
    [0, 158, 115],
    VERMILION,
    [204, 121, 167],
    [86, 180, 233],
    BLACK,
    [221, 204, 119],
    [136, 34, 85],
    [51, 34, 136],
    [153, 153, 51],
    [17, 119, 51],
];

/// Others of Tol's, so that a view is not taken for one of the first classes.
const VIEWS: [Colour; 5] = [
    [51, 34, 136],
    [204, 102, 119],
    [68, 170, 153],
    [153, 153, 51],
    [136, 34, 85],
];

pub const BLUE: Colour = [0, 114, 178];
pub const ORANGE: Colour = [230, 159, 0];
pub const VERMILION: Colour = [213, 94, 0];
pub const BLACK: Colour = [0, 0, 0];
pub const WHITE: Colour = [255, 255, 255];
pub const DARK_GREY: Colour = [100, 100, 100];

/// For lines that text may cross.
pub const FAINT: Colour = [215, 215, 215];

/// For what is unknown, and for lines that guide the eye.
pub const GREY: Colour = [170, 170, 170];

/// Colours for the numbers from 0 to 1: those at the start, the middle and the end.
#[derive(Clone, Copy)]
pub struct Ramp([Colour; 3]);

impl Ramp {
    /// Dark blue, teal and yellow: each is lighter than the last, so their order needs no sense of hue.
    pub const ORDERED: Self = Self([[38, 50, 110], [40, 150, 140], [250, 225, 60]]);
    /// From nothing to much.
    pub const AMOUNT: Self = Self([[247, 251, 255], [107, 174, 214], [8, 69, 148]]);
    /// From below the mean to above it.
    pub const SIGNED: Self = Self([[33, 102, 172], [247, 247, 247], [178, 24, 43]]);

    /// The colour of `share`, and grey for NaN.
    pub fn at(self, share: f64) -> Colour {
        if share.is_nan() {
            return GREY;
        }
        let stop = if share < 0.5 { 0 } else { 1 };
        let part = 2.0 * share.clamp(0.0, 1.0) - stop as f64;
        std::array::from_fn(|channel| {
            let from = f64::from(self.0[stop][channel]);
            let to = f64::from(self.0[stop + 1][channel]);
            (from + part * (to - from)) as u8
        })
    }
}

/// The colour in which text can be read on a background, by the luma of BT.601.
pub fn ink_on(background: Colour) -> Colour {
    let [red, green, blue] = background.map(f64::from);
    if 0.299 * red + 0.587 * green + 0.114 * blue < 128.0 {
        WHITE
    } else {
        BLACK
    }
}

/// Tells classes apart without their colours.
#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Disc,
    Triangle,
    Square,
    Ring,
    /// Stands for a curve in a key.
    Line,
}

/// How a point is drawn.
#[derive(Clone, Copy, PartialEq)]
pub struct Marker {
    pub colour: Colour,
    pub symbol: Symbol,
}

impl Marker {
    pub const UNKNOWN: Self = Self::disc(GREY);

    pub const fn disc(colour: Colour) -> Self {
        Self {
            colour,
            symbol: Symbol::Disc,
        }
    }

    pub fn of_class(class: usize) -> Self {
        Self::nth(&PALETTE, class)
    }

    pub fn of_view(view: usize) -> Self {
        Self::nth(&VIEWS, view)
    }

    pub fn with(self, symbol: Symbol) -> Self {
        Self { symbol, ..self }
    }

    fn nth(colours: &[Colour], index: usize) -> Self {
        const SYMBOLS: [Symbol; 4] = [Symbol::Disc, Symbol::Triangle, Symbol::Square, Symbol::Ring];
        Self {
            colour: colours[index % colours.len()],
            symbol: SYMBOLS[index % SYMBOLS.len()],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_passes_through_its_stops_and_ends_there() {
        assert_eq!(
            [-1.0, 0.5, 2.0].map(|share| Ramp::ORDERED.at(share)),
            Ramp::ORDERED.0
        );
    }
}
