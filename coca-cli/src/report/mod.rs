//! `report.html`.

mod comparison;
mod fit;
mod page;
mod plot;

pub use comparison::comparison;
pub use fit::fit;
