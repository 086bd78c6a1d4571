//! A Matrix Market file that is not 10x's, with whichever lists of names stand beside it, as kb, Parse and alevin write them.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::contents::{Assay, Container, Offer};
use super::feature_types;
use super::market::Market;
use super::name_list::NameList;
use super::paths::{self, Candidate, Role, file_name};
use super::stored::Stored;
use crate::input::axis::Axis;
use crate::wording::{counted, some_of};

/// A cell's barcode has at least so many bases in a row.
const BASES_IN_BARCODE: usize = 8;

pub struct Listed {
    matrix: Market,
    lists: Lists,
    /// The axis of the samples, if an option gave it.
    asked_axis: Option<Axis>,
    notes: Vec<String>,
}

enum Lists {
    /// The files say which has the samples, and their lengths show along which axis those are.
    ByRole {
        samples: Option<List>,
        features: Option<List>,
    },
    /// The files say only which axis they name.
    ByAxis { rows: List, columns: List },
}

struct List {
    path: PathBuf,
    names: NameList,
}

impl Listed {
    pub fn open(path: &Path) -> Result<Self> {
        let matrix = Market::open(path, Axis::Rows)?;
        let (rows, columns) = matrix.shape();
        let mut search = Search {
            candidates: paths::candidates(path),
            shape: (rows, columns),
            notes: Vec::new(),
        };
        let lists = search.lists()?;
        Ok(Self {
            matrix,
            lists,
            asked_axis: None,
            notes: search.notes,
        })
    }

    /// Whether it has names for both its samples and its features.
    pub fn has_both_lists(&self) -> bool {
        self.lists.all().len() == 2
    }

    /// The axis of the samples, if the lists show it.
    fn evident_axis(&self) -> Option<Axis> {
        let (height, width) = self.matrix.shape();
        let are_in_rows = match &self.lists {
            Lists::ByRole { .. } if height == width => return None,
            Lists::ByRole { samples, .. } => samples.as_ref()?.names.len() == height,
            Lists::ByAxis { .. } if self.asked_axis.is_some() => return None,
            Lists::ByAxis { rows, columns } => {
                match (rows.has_barcodes(), columns.has_barcodes()) {
                    (in_rows, in_columns) if in_rows != in_columns => in_rows,
                    _ => return None,
                }
            }
        };
        Some(if are_in_rows {
            Axis::Rows
        } else {
            Axis::Columns
        })
    }

    fn feature_types(&self) -> Vec<String> {
        match &self.lists {
            Lists::ByRole {
                features: Some(list),
                ..
            } => list.names.feature_types(),
            _ => Vec::new(),
        }
    }
}

impl Container for Listed {
    fn offers(&self) -> Result<Vec<Offer>> {
        let mut by_type = feature_types::offers(&self.feature_types(), "")?;
        if by_type.len() > 1 {
            // The whole matrix goes by its file's name, as a lone one does.
            let name = file_name(&self.matrix.path);
            let stem = name.trim_end_matches(".gz").trim_end_matches(".mtx");
            by_type.push(Offer::new(stem, ""));
            return Ok(by_type);
        }
        Ok(vec![Offer {
            is_default: true,
            ..Offer::new("", "")
        }])
    }

    fn assay(&self, _: &str) -> Result<Assay> {
        let mut notes = self.notes.clone();
        let known_axis = self.evident_axis().or(self.asked_axis);
        let files = some_of(self.lists.all().iter().map(|list| file_name(&list.path)));
        if known_axis.is_none() && !files.is_empty() {
            notes.push(format!(
                "its rows were taken as the samples, which {files} leave open; give --samples-in-rows if they are, and else --features-in-rows"
            ));
        }
        let mut matrix = self.matrix.clone();
        matrix.sample_axis = known_axis.unwrap_or(Axis::Rows);
        let (samples, features) = match (&self.lists, matrix.sample_axis) {
            (Lists::ByRole { samples, features }, _) => (samples.as_ref(), features.as_ref()),
            (Lists::ByAxis { rows, columns }, Axis::Rows) => (Some(rows), Some(columns)),
            (Lists::ByAxis { rows, columns }, Axis::Columns) => (Some(columns), Some(rows)),
        };
        // Alone, a `features.csv` with a line for each sample is another view, and no sign that the matrix is turned.
        let features = features.filter(|list| list.names.len() == matrix.shape().1);
        let types = features.map(|list| list.names.feature_types());
        let assay = Assay {
            samples: samples.map(|list| list.names.samples()),
            features: features.map(|list| list.names.features()),
            notes,
            ..Assay::nameless(Stored::Market(matrix))
        };
        assay.with_types(types.unwrap_or_default())
    }

    fn suggest_sample_axis(&mut self, axis: Axis) {
        self.asked_axis = Some(axis);
    }

    fn files(&self) -> Vec<PathBuf> {
        let lists = self.lists.all().into_iter().map(|list| list.path.clone());
        lists.chain([self.matrix.path.clone()]).collect()
    }
}

impl Lists {
    fn all(&self) -> Vec<&List> {
        match self {
            Self::ByRole { samples, features } => samples.iter().chain(features).collect(),
            Self::ByAxis { rows, columns } => vec![rows, columns],
        }
    }
}

impl List {
    fn has_barcodes(&self) -> bool {
        self.names.samples().iter().all(|name| {
            name.split(|letter| !"ACGT".contains(letter))
                .any(|bases| bases.len() >= BASES_IN_BARCODE)
        })
    }
}

/// Looks among the files beside a matrix for lists that fit its shape.
struct Search {
    candidates: Vec<Candidate>,
    shape: (usize, usize),
    notes: Vec<String>,
}

impl Search {
    fn lists(&mut self) -> Result<Lists> {
        let (height, width) = self.shape;
        let rows = self.find(Role::Rows, &[height])?;
        let columns = self.find(Role::Columns, &[width])?;
        if let (Some(rows), Some(columns)) = (rows, columns) {
            return Ok(Lists::ByAxis { rows, columns });
        }
        let samples = self.find(Role::Samples, &[height, width])?;
        let lengths = match &samples {
            Some(list) => vec![height + width - list.names.len()],
            None => vec![height, width],
        };
        let features = self.find(Role::Features, &lengths)?;
        Ok(match (samples, features) {
            (Some(only), None) => Lists::ByRole {
                samples: self.unless_doubtful(only),
                features: None,
            },
            (None, Some(only)) => Lists::ByRole {
                samples: None,
                features: self.unless_doubtful(only),
            },
            (samples, features) => Lists::ByRole { samples, features },
        })
    }

    /// The likeliest list of this role that has one of these lengths. Barcodes that are called after the matrix must fit it.
    fn find(&mut self, role: Role, lengths: &[usize]) -> Result<Option<List>> {
        let (height, width) = self.shape;
        let mut misfits = Vec::new();
        for candidate in self.candidates.iter().filter(|own| own.role == role) {
            let path = candidate.path.clone();
            let cause = match NameList::read(&path) {
                Ok(names) if lengths.contains(&names.len()) => {
                    return Ok(Some(List { path, names }));
                }
                Ok(names) => format!(
                    "{} has {}, but the matrix is {height} × {width}",
                    file_name(&path),
                    counted(names.len(), "name")
                ),
                Err(error) => format!("{error:#}"),
            };
            ensure!(
                !(role == Role::Samples && candidate.is_plain_list && candidate.shared_words > 0),
                "{cause}; mend the list, or move it if it is not this matrix's"
            );
            misfits.push(format!("took no names from a list beside it: {cause}"));
        }
        self.notes.extend(misfits);
        Ok(None)
    }

    /// Without the other list, a file such as `samples.csv` or `genes.csv` may well be a table in an order of its own.
    fn unless_doubtful(&mut self, list: List) -> Option<List> {
        let is_sure =
            |own: &Candidate| own.path == list.path && (own.shared_words > 0 || own.is_plain_list);
        if self.candidates.iter().any(is_sure) {
            return Some(list);
        }
        self.notes.push(format!(
            "took no names from {}, which may be in another order than the matrix; if it is not, put the matrix's name in front of its own",
            file_name(&list.path)
        ));
        None
    }
}
