//! Curves of error against ρ.

use plotters::prelude::*;

/// From the Okabe–Ito palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 3] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
];

/// One plot, with a value of each curve for each ρ.
pub struct Panel<'a> {
    pub title: &'a str,
    pub curves: Vec<(&'a str, Vec<f64>)>,
}

/// Writes `docs/figures/{name}.svg`. The values of ρ start at 0 and then grow in equal ratios.
pub fn draw(
    name: &str,
    rhos: &[f64],
    panels: &[Panel<'_>],
) -> Result<(), Box<dyn std::error::Error>> {
    let path = format!("{}/../docs/figures/{name}.svg", env!("CARGO_MANIFEST_DIR"));
    let root = SVGBackend::new(&path, (440 * panels.len() as u32, 320)).into_drawing_area();
    root.fill(&WHITE)?;
    for (area, panel) in root.split_evenly((1, panels.len())).iter().zip(panels) {
        let values = || panel.curves.iter().flat_map(|curve| &curve.1).copied();
        let mut chart = ChartBuilder::on(area)
            .caption(panel.title, ("sans-serif", 19))
            .margin(14)
            .x_label_area_size(40)
            .y_label_area_size(40)
            .build_cartesian_2d(
                0..rhos.len() - 1,
                values().fold(0.0, f64::min)..1.35 * values().fold(0.0, f64::max),
            )?;
        let label = |&k: &usize| {
            if k == 0 {
                "0".into()
            } else {
                format!("{:.0e}", rhos[k])
            }
        };
        chart
            .configure_mesh()
            .disable_mesh()
            .x_labels(8)
            .y_labels(6)
            .x_label_formatter(&label)
            .x_desc("ρ")
            .label_style(("sans-serif", 15))
            .draw()?;
        for ((name, values), colour) in panel.curves.iter().zip(COLOURS) {
            let line = LineSeries::new(values.iter().copied().enumerate(), colour.stroke_width(2));
            chart.draw_series(line)?.label(*name).legend(move |(x, y)| {
                PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2))
            });
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperMiddle)
            .label_font(("sans-serif", 15))
            .draw()?;
    }
    Ok(root.present()?)
}
