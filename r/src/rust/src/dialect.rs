//! R's words for the options of an analysis.

use coca_analysis::Dialect;

/// Options as the functions' arguments.
pub struct Arguments;

impl Dialect for Arguments {
    fn option(&self, field: &str) -> String {
        let name = match field {
            "rhos" => "rho",
            "lambdas" => "lambda",
            "components" => "ncomp",
            "folds" => "nfolds",
            "search" => "cv_coca",
            other => other,
        };
        name.into()
    }

    fn setting(&self, field: &str, value: &str) -> String {
        match field {
            "precision" => "a new fit in R, which has double precision".into(),
            _ if value.parse::<f64>().is_ok() => format!("{} = {value}", self.option(field)),
            _ => format!("{} = {value:?}", self.option(field)),
        }
    }

    fn as_levels(&self, _covariate: &str) -> String {
        "give it as a factor".into()
    }
}
