//! Colours and symbols that colour-blind readers can tell apart.

/// Red, green and blue.
pub type Colour = [u8; 3];

/// The Okabe–Ito palette.
pub const PALETTE: [Colour; 7] = [BLUE, ORANGE, [0, 158, 115], VERMILION, [204, 121, 167], [86, 180, 233], [0, 0, 0]];

pub const BLUE: Colour = [0, 114, 178];
pub const ORANGE: Colour = [230, 159, 0];
pub const VERMILION: Colour = [213, 94, 0];

/// For what is unknown.
pub const GREY: Colour = [170, 170, 170];

/// Dark blue, teal and yellow: each is lighter than the last, so their order needs no sense of hue.
const RAMP: [Colour; 3] = [[38, 50, 110], [40, 150, 140], [250, 225, 60]];

/// The palette's colours, round and round.
pub fn nth(index: usize) -> Colour {
    PALETTE[index % PALETTE.len()]
}

/// From dark blue at 0 to yellow at 1.
pub fn ramp(share: f64) -> Colour {
    let stop = if share < 0.5 { 0 } else { 1 };
    let part = 2.0 * share - stop as f64;
    std::array::from_fn(|channel| {
        let from = f64::from(RAMP[stop][channel]);
        let to = f64::from(RAMP[stop + 1][channel]);
        (from + part * (to - from)) as u8
    })
}

/// Tells classes apart without their colours.
#[derive(Clone, Copy)]
pub enum Symbol {
    Disc,
    Triangle,
    Ring,
}

impl Symbol {
    pub const ALL: [Self; 3] = [Self::Disc, Self::Triangle, Self::Ring];

    /// The symbols, round and round.
    pub fn nth(index: usize) -> Self {
        Self::ALL[index % Self::ALL.len()]
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::Disc => "●",
            Self::Triangle => "▲",
            Self::Ring => "○",
        }
    }
}

/// How a sample is drawn.
#[derive(Clone, Copy)]
pub struct Marker {
    pub colour: Colour,
    pub symbol: Symbol,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ramp_passes_through_its_stops() {
        assert_eq!([0.0, 0.5, 1.0].map(ramp), RAMP);
    }
}
