//! The numbers of a model, of a setting and of a test.

use coca::CountLimit;
use coca::plan::Tested;
use coca::{Component, Matrix, Model, Result, Setting, Sparsity, ViewNames};

use crate::notes::{note, notes};
use crate::record::Fields;
use crate::stored::Number;
use crate::value::{Value, record};

/// ρ, and the one of `lambda`, `keep` and `bound` that it has.
pub fn setting(setting: &Setting) -> Value {
    let rho = setting.rho;
    match &setting.sparsity {
        Sparsity::Lambda(lambda) => record! { rho: rho, lambda: *lambda },
        Sparsity::Keep(total) => record! { rho: rho, keep: *total },
        Sparsity::KeepPerView(counts) => record! { rho: rho, keep: counts.as_slice() },
        Sparsity::L1Bound(bound) => record! { rho: rho, bound: *bound },
        _ => record! { rho: rho },
    }
}

pub fn tested(tested: &Tested) -> Value {
    let mut warnings = notes(&tested.first.warnings);
    if let Some(count) = tested.few_arrangements {
        warnings.push(note(format!(
            "the samples allow only {count} different shuffles, so p cannot be small"
        )));
    }
    match tested.limit {
        Some(CountLimit::Cap { components }) => warnings.push(note(format!(
            "counting stopped at its cap of {components} components, so more may agree"
        ))),
        Some(CountLimit::TooFewSamples { components }) => warnings.push(note(format!(
            "there are too few samples or groups to test beyond component {components}"
        ))),
        _ => {}
    }
    record! {
        p_values: tested.p_values.as_slice(),
        agreeing: tested.agreeing(),
        observed: tested.first.observed,
        shuffled: tested.first.shuffled.as_slice(),
        warnings: warnings,
    }
}

pub fn describe<T: Number>(model: &Model<T>) -> Value {
    let components = model.components();
    let features = model.features();
    let views = || 0..features.len();
    let each = |number: &dyn Fn(&Component<T>) -> T| {
        Value::list(components.iter().map(|own| number(own).as_f64()))
    };
    let loadings = |view: usize| {
        Matrix::from_columns(
            features[view],
            components.iter().map(|own| own.loadings(view)),
        )
    };
    let statuses = || components.iter().map(Component::status);
    let names =
        |view: &ViewNames| record! { name: view.name.as_str(), features: view.features.as_slice() };
    record! {
        setting: setting(model.setting()),
        samples: model.samples(),
        names: model.names().map(|views| Value::list(views.iter().map(names))),
        loadings: Value::list(views().map(loadings)),
        lambdas: Value::list(components.iter().map(Component::lambdas)),
        eigenvalues: each(&Component::eigenvalue),
        correlations: each(&|own| own.defined_correlation().unwrap_or(T::nan())),
        variance: each(&Component::variance_explained),
        view_variance: Value::list(views().map(|view| each(&|own| own.variance_explained_in(view)))),
        iterations: Value::list(statuses().map(|status| status.iterations)),
        residuals: Value::list(statuses().map(|status| status.residual)),
        converged: model.converged(),
        normalize: Value::list(views().map(|view| model.normalization(view).to_string())),
        covariates: model.covariates(),
        supervised: model.is_supervised(),
        has_outcome: model.has_outcome(),
        classes: model.classes(),
    }
}

/// The model file, with the `name` and the `features` of each of `names`.
pub fn write<T: Number>(model: &Model<T>, arguments: Fields<'_>) -> Result<Value> {
    let of_view = |view: Fields<'_>| {
        Ok(ViewNames::new(
            view.get::<&str>("name")?,
            view.get::<Vec<&str>>("features")?,
        ))
    };
    let names = arguments
        .get::<Vec<Fields>>("names")?
        .into_iter()
        .map(of_view)
        .collect::<Result<_>>()?;
    let named = model.clone().with_names(names)?;
    Ok(T::store(named).to_json().into())
}
