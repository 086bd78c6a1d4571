//! Any text is a model or an error, and a model that loads can be used and stored again.
#![no_main]

use coca::{Matrix, Model, Scalar, Views};

fn check<T: Scalar>(json: &str) {
    let Ok(model) = Model::<T>::from_json(json) else {
        return;
    };
    assert_eq!(Model::<T>::from_json(&model.to_json()).as_ref(), Ok(&model));
    for gap in [T::one(), T::nan()] {
        let table = |width| {
            Matrix::from_fn(
                3,
                width,
                |i, j| if i == j { gap } else { T::of((i + j) as f64) },
            )
        };
        if let Ok(scores) =
            model.transform(&Views::new(model.features().into_iter().map(table)).unwrap())
        {
            assert!(
                scores
                    .views()
                    .iter()
                    .flat_map(Matrix::data)
                    .all(|score| score.is_finite())
            );
            if let Ok(prediction) = model.predict_from(&scores) {
                assert!(
                    prediction
                        .probabilities()
                        .data()
                        .iter()
                        .all(|p| (0.0..=1.0).contains(p))
                );
            }
        }
        let _ = model.transform_view(0, table(model.features()[0]));
    }
    assert_eq!(model.reconstruction(1).columns(), model.features()[1]);
}

libfuzzer_sys::fuzz_target!(|json: &str| {
    check::<f32>(json);
    check::<f64>(json);
});
