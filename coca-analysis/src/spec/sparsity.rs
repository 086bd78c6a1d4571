//! From the options to levels of sparsity.

use coca::{Error, Parameter, Result, Setting, Sparsity, ViewNames};
use coca_traits::internal::require;

use super::options::Spec;
use super::values::Keep;

impl Spec {
    /// Puts counts that go by name in the order of the `views`.
    pub(crate) fn order_keep(&mut self, views: &[ViewNames]) -> Result<()> {
        if self.keep.iter().all(|keep| keep.view.is_none()) {
            return Ok(());
        }
        let mut ordered: Vec<Keep> = Vec::new();
        for view in views {
            let mut given = self.keep.iter();
            let own = given.find(|keep| keep.view.as_ref() == Some(&view.name));
            ordered.extend(own.cloned());
        }
        if ordered.len() == views.len() && ordered.len() == self.keep.len() {
            self.keep = ordered;
            return Ok(());
        }
        let names: Vec<&str> = views.iter().map(|view| view.name.as_str()).collect();
        let given: Vec<&str> = self
            .keep
            .iter()
            .map(|keep| keep.view.as_deref().unwrap_or("no name"))
            .collect();
        Err(Error::invalid(
            Parameter::Keep,
            format_args!("given once for each of {}", names.join(", ")),
            format_args!("given for {}", given.join(", ")),
        ))
    }

    /// The levels of sparsity that it asks for, if any, for so many `views`.
    pub(crate) fn sparsities(&self, views: usize) -> Result<Vec<Sparsity>> {
        require(
            self.ways_to_select() <= 1,
            Parameter::Sparsity,
            "set by only one of lambda, keep and bound",
            "set by several",
        )?;
        let mut levels = Vec::new();
        levels.extend(self.lambdas.iter().copied().map(Sparsity::Lambda));
        levels.extend(self.bounds.iter().copied().map(Sparsity::L1Bound));
        levels.extend(self.try_keep.iter().copied().map(Sparsity::Keep));
        let counts: Vec<usize> = self.keep.iter().map(|keep| keep.count).collect();
        match counts[..] {
            [] => {}
            [total] => levels.push(Sparsity::Keep(total)),
            _ if counts.len() == views => levels.push(Sparsity::KeepPerView(counts)),
            _ => {
                return Err(Error::invalid(
                    Parameter::Keep,
                    format_args!("one number for the total, or one for each of the {views} views"),
                    format_args!("{counts:?}"),
                ));
            }
        }
        Ok(levels)
    }

    /// The setting of a single fit to so many `views`.
    pub(crate) fn setting(&self, views: usize) -> Result<Setting> {
        let mut levels = self.sparsities(views)?;
        for (parameter, count) in [
            (Parameter::Rho, self.rhos.len()),
            (Parameter::Sparsity, levels.len()),
        ] {
            let found = format_args!("{count} values");
            require(count <= 1, parameter, "one value for a fit", found)?;
        }
        let rho = self.rhos.first().copied().unwrap_or_default();
        Ok(Setting::new(rho, levels.pop().unwrap_or_default()))
    }

    /// Whether any option sets the sparsity.
    pub(crate) fn has_sparsity(&self) -> bool {
        self.ways_to_select() > 0
    }

    fn ways_to_select(&self) -> usize {
        let lengths = [
            self.lambdas.len(),
            self.keep.len(),
            self.try_keep.len(),
            self.bounds.len(),
        ];
        lengths.iter().filter(|&&length| length > 0).count()
    }
}
