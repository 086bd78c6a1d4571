//! `report.html`. [`fit`](mod@fit) and [`comparison`](mod@comparison) say what it shows, [`page`] writes the HTML,
//! and [`plot`] draws each kind of figure on a [`chart`].

mod chart;
mod colour;
mod comparison;
mod fit;
mod page;
mod plot;
mod scores;

pub use self::comparison::comparison;
pub use self::fit::fit;
