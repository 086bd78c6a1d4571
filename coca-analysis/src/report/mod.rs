//! The report, as one HTML file. [`fit`](mod@fit) and [`comparison`](mod@comparison) list its [`sections`], [`page`] writes
//! the HTML, and [`draw`] makes each kind of figure. The numbers in them come from [`figures`](crate::figures).

mod colouring;
mod comparison;
mod draw;
mod fit;
mod page;
mod sections;
