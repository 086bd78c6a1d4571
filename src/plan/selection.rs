//! From plain options to levels of sparsity.

use std::str::FromStr;

use coca_traits::internal::require;
use coca_traits::{Error, Parameter, Result, Setting, Sparsity, ViewNames};

/// A number of features, written `10`, or `gene=10` for a view by its name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Keep {
    pub view: Option<String>,
    pub count: usize,
}

impl FromStr for Keep {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (view, count) = match text.rsplit_once('=') {
            Some((view, count)) => (Some(view.trim().into()), count),
            None => (None, text),
        };
        match count.trim().parse() {
            Ok(count) if count > 0 => Ok(Self { view, count }),
            _ => Err(Error::invalid(
                Parameter::Keep,
                "a whole number that is at least 1, or VIEW=N",
                text,
            )),
        }
    }
}

/// The ways to ask for sparsity, of which one at most may be used.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Values of λ.
    pub lambdas: Vec<f64>,
    /// The number of features to keep in all, or one for each view.
    pub keep: Vec<Keep>,
    /// Total numbers of features to choose among.
    pub try_keep: Vec<usize>,
    /// Values of the SDP's bound k.
    pub bounds: Vec<f64>,
}

impl Selection {
    /// The same, with counts that go by name put in the order of the `views`.
    pub fn ordered(&self, views: &[ViewNames]) -> Result<Self> {
        if self.keep.iter().all(|keep| keep.view.is_none()) {
            return Ok(self.clone());
        }
        let own = |view: &ViewNames| {
            self.keep
                .iter()
                .find(|keep| keep.view.as_ref() == Some(&view.name))
                .cloned()
        };
        match views.iter().map(own).collect::<Option<Vec<Keep>>>() {
            Some(keep) if keep.len() == self.keep.len() => Ok(Self {
                keep,
                ..self.clone()
            }),
            _ => {
                let names: Vec<&str> = views.iter().map(|view| view.name.as_str()).collect();
                let given: Vec<&str> = self
                    .keep
                    .iter()
                    .map(|keep| keep.view.as_deref().unwrap_or("no name"))
                    .collect();
                let requirement = format!("given once for each of {}", names.join(", "));
                Err(Error::invalid(
                    Parameter::Keep,
                    requirement,
                    format_args!("given for {}", given.join(", ")),
                ))
            }
        }
    }

    /// The levels of sparsity that it asks for, if any, for so many `views`. Counts by name must be [in order](Self::ordered).
    pub fn levels(&self, views: usize) -> Result<Vec<Sparsity>> {
        require(
            self.ways() <= 1,
            Parameter::Sparsity,
            "set by only one of lambda, keep and bound",
            "set by several",
        )?;
        let mut levels: Vec<Sparsity> = self
            .lambdas
            .iter()
            .map(|&lambda| Sparsity::Lambda(lambda))
            .collect();
        levels.extend(self.bounds.iter().map(|&k| Sparsity::L1Bound(k)));
        levels.extend(self.try_keep.iter().map(|&total| Sparsity::Keep(total)));
        let counts: Vec<usize> = self.keep.iter().map(|keep| keep.count).collect();
        match counts.as_slice() {
            [] => {}
            [total] => levels.push(Sparsity::Keep(*total)),
            each if each.len() == views => levels.push(Sparsity::KeepPerView(each.to_vec())),
            other => {
                let requirement =
                    format!("one number for the total, or one for each of the {views} views");
                return Err(Error::invalid(
                    Parameter::Keep,
                    requirement,
                    format_args!("{other:?}"),
                ));
            }
        }
        Ok(levels)
    }

    /// The setting of a single fit.
    pub fn setting(&self, rho: f64, views: usize) -> Result<Setting> {
        let mut levels = self.levels(views)?;
        let found = format!("{} values", levels.len());
        require(
            levels.len() <= 1,
            Parameter::Sparsity,
            "one value for a fit",
            found,
        )?;
        Ok(Setting::new(rho, levels.pop().unwrap_or_default()))
    }

    /// Whether it leaves the sparsity open.
    pub fn is_empty(&self) -> bool {
        self.ways() == 0
    }

    fn ways(&self) -> usize {
        let lengths = [
            self.lambdas.len(),
            self.keep.len(),
            self.try_keep.len(),
            self.bounds.len(),
        ];
        lengths.iter().filter(|&&length| length > 0).count()
    }
}
