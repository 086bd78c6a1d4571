//! Tunes CoCA on the nutrimouse data, and prints each view's leading features.

use std::error::Error;

use coca::{Coca, CrossValidation, MatRef, Views};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The features' names, and the values row by row.
fn parse(csv: &str) -> Result<(Vec<&str>, Vec<f64>)> {
    let mut lines = csv.lines().map(|line| line.split(',').skip(1));
    let names = lines.next().ok_or("the file is empty")?.collect();
    Ok((
        names,
        lines
            .flatten()
            .map(|cell| Ok(cell.parse()?))
            .collect::<Result<_>>()?,
    ))
}

fn main() -> Result<()> {
    let gene = parse(include_str!("../data/nutrimouse/gene.csv"))?;
    let lipid = parse(include_str!("../data/nutrimouse/lipid.csv"))?;
    let views = Views::new([
        MatRef::row_major(&gene.1, 40, 120)?,
        MatRef::row_major(&lipid.1, 40, 21)?,
    ])?;

    let tuned = CrossValidation::new(Coca::new()).run(&views)?;
    let component = &tuned.model().components()[0];
    println!(
        "{:?}: correlation {:.3}",
        tuned.chosen().setting,
        component.correlation()
    );
    for (view, names) in [gene.0, lipid.0].iter().enumerate() {
        let mut features: Vec<_> = names.iter().zip(component.loadings(view)).collect();
        features.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        println!("{:.2?}", &features[..5]);
    }
    Ok(())
}
