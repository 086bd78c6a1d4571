//! `report.html`. [`fit`](mod@fit) and [`comparison`](mod@comparison) list its [`sections`], [`page`] writes the HTML,
//! and [`draw`] makes each kind of figure. The numbers in them come from [`coca::plan::figures`].

mod colouring;
mod comparison;
mod draw;
mod fit;
mod page;
mod sections;

pub use self::comparison::comparison;
pub use self::fit::fit;
