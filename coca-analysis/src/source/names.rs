//! What the user calls the samples, the views and the features.

use coca::ViewNames;

use crate::text::counted;

/// Every view has a name. Samples or features that have none leave their list empty, but a summary and a report need all names.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Names {
    pub samples: Vec<String>,
    pub views: Vec<ViewNames>,
}

impl Names {
    /// Names for the views alone.
    pub fn of_views(views: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let views = views.into_iter().map(|name| ViewNames::new(name, [""; 0]));
        Self {
            samples: Vec::new(),
            views: views.collect(),
        }
    }

    /// "gene (120 features), lipid (21 features)".
    pub(crate) fn sizes(&self) -> String {
        let sizes = self.views.iter().map(|view| {
            let features = counted(view.features.len(), "feature");
            format!("{} ({features})", view.name)
        });
        sizes.collect::<Vec<_>>().join(", ")
    }
}
