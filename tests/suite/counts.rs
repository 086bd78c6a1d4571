//! Simulated counts.

use coca::{Coca, CountModel, Error, Matrix, Parameter, SparseMatrix, Table, Views};

fn entries(table: &SparseMatrix<f64>) -> Vec<(usize, usize, f64)> {
    table.view().entries().collect()
}

#[test]
fn about_a_twentieth_of_the_counts_are_not_zero() {
    for table in CountModel::new(&[6000, 4000])
        .unwrap()
        .sample::<f64>(500, 1)
        .unwrap()
    {
        let size = (500 * table.view().columns()) as f64;
        let counts = entries(&table);
        assert!(
            counts
                .iter()
                .all(|&(_, _, count)| count >= 1.0 && count.fract() == 0.0)
        );
        assert_small!((counts.len() as f64 / size - 0.05).abs(), 0.005);
        // exp(−3.4 + 0.8²/2) for the level, times 0.7 + 0.3/√(1 − s²) for each factor with weights of spread s.
        let factors: f64 = (0..8)
            .map(|k| 0.7 + 0.3 / (1.0 - (0.5 - 0.3 * f64::from(k) / 7.0).powi(2)).sqrt())
            .product();
        let mean = counts.iter().map(|&(_, _, count)| count).sum::<f64>() / size;
        assert_small!((mean / (factors * (-3.08_f64).exp()) - 1.0).abs(), 0.1);
    }
}

#[test]
fn the_cells_depend_only_on_the_seed() {
    let model = CountModel::new(&[60, 60]).unwrap();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| model.sample::<f64>(5000, 1).unwrap())
    };
    let tables = on(1);
    assert_eq!(tables, on(3));
    assert_ne!(tables[0], tables[1]);
    assert_ne!(tables, model.sample(5000, 2).unwrap());

    let logged = model.log1p(true).sample::<f64>(100, 1).unwrap();
    let first = entries(&tables[1])
        .into_iter()
        .take_while(|&(cell, _, _)| cell < 100);
    assert_eq!(
        entries(&logged[1]),
        Vec::from_iter(first.map(|(cell, feature, count)| (cell, feature, count.ln_1p())))
    );
}

#[test]
fn a_fit_finds_the_strongest_shared_factor() {
    let cells = 600;
    let truth = CountModel::new(&[3000, 2000]).unwrap().log1p(true);
    let dense = |table: &SparseMatrix<f64>| {
        Matrix::from_fn(cells, table.shape().1, |i, j| table.entry(i, j))
    };
    let views = Views::new(
        truth
            .sample(cells, 1)
            .unwrap()
            .iter()
            .map(dense)
            .collect::<Vec<_>>(),
    )
    .unwrap();
    let model = Coca::new().scale(false).components(3).fit(&views).unwrap();
    let latent = truth.latent(cells, 1).unwrap();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let factor = latent.column(0);
    let explained =
        |scores: &[f64]| dot(scores, factor).powi(2) / (dot(scores, scores) * dot(factor, factor));
    let total: f64 = model
        .components()
        .iter()
        .map(|component| explained(component.scores(0)))
        .sum();
    // Scores that knew nothing of the factor would explain 3/600 of it.
    assert!(total > 0.5, "{total}");
}

#[test]
fn impossible_sizes_are_refused() {
    for features in [&[][..], &[5, 0], &[usize::MAX]] {
        let error = CountModel::new(features).unwrap_err();
        assert!(
            matches!(
                error,
                Error::InvalidParameter {
                    parameter: Parameter::Features,
                    ..
                }
            ),
            "{error}"
        );
    }
    let model = CountModel::new(&[5, 5]).unwrap();
    assert!(matches!(
        model.sample::<f32>(usize::MAX, 1),
        Err(Error::OutOfMemory { .. })
    ));
    assert!(matches!(
        model.latent(usize::MAX, 1),
        Err(Error::OutOfMemory { .. })
    ));
    assert_eq!(model.sample::<f32>(0, 1).unwrap()[0].shape(), (0, 5));
}
