//! Python's words for the options of an analysis.

use coca_analysis::Dialect;

/// Options as the estimators' parameters.
pub struct Parameters;

impl Dialect for Parameters {
    fn option(&self, field: &str) -> String {
        let name = match field {
            "rhos" => "rho",
            "lambdas" => "lam",
            "components" => "n_components",
            "max_iterations" => "max_iter",
            "tolerance" => "tol",
            "folds" => "cv",
            "repeats" => "n_repeats",
            "permutations" => "n_permutations",
            "resamples" => "n_resamples",
            "outcome" => "y",
            "search" => "CoCACV",
            "stream" => "a fit to Dask arrays",
            other => other,
        };
        name.into()
    }

    fn setting(&self, field: &str, value: &str) -> String {
        match field {
            "precision" => "views of float64".into(),
            _ if value.parse::<f64>().is_ok() => format!("{}={value}", self.option(field)),
            _ => format!("{}={value:?}", self.option(field)),
        }
    }

    fn as_levels(&self, _covariate: &str) -> String {
        "give it as text or as a categorical".into()
    }

    fn first_index(&self) -> usize {
        0
    }
}
