//! A model, a setting and notices, as values.

use coca::{Component, Matrix, Model, Setting, Sparsity, ViewNames};
use coca_analysis::Message;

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

pub fn notices(notices: &[Message]) -> Value {
    Value::list(notices.iter().map(|notice| {
        record! {
            kind: notice.kind.as_str(),
            level: notice.level.name(),
            message: notice.message.as_str(),
            view: notice.view.as_deref(),
            samples: notice.samples.as_slice(),
            features: notice.features.as_slice(),
        }
    }))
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
