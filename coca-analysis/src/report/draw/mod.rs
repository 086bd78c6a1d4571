//! The kinds of figure. Each is an SVG that holds its own title and key, so that it can be saved. Sizes are in pixels.

mod canvas;
pub mod chart;
pub mod circle;
pub mod colour;
pub mod grid;
pub mod heatmap;
pub mod key;
mod labels;
pub mod plot;
mod text;
