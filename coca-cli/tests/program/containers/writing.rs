//! Writes containers as their formats describe them.

use hdf5_pure::{AttrValue, FileBuilder, FinishedGroup, GroupBuilder};

use super::cells::{Counts, TYPES, depth};
use crate::support::Folder;

/// How a matrix is stored.
#[derive(Clone, Copy)]
pub enum Layout {
    Dense,
    Csr,
    Csc,
}

/// SciPy's three arrays, and the shape that is stated with them.
pub struct Compressed {
    pub shape: [i64; 2],
    pub offsets: Vec<i64>,
    pub indices: Vec<i32>,
    pub values: Vec<f32>,
}

impl Compressed {
    pub fn by_rows(counts: &Counts) -> Self {
        let entries = counts.entries();
        Self {
            shape: [counts.cells.len() as i64, counts.features.len() as i64],
            offsets: (0..=counts.cells.len())
                .map(|row| entries.partition_point(|at| at.0 < row) as i64)
                .collect(),
            indices: entries.iter().map(|at| at.1 as i32).collect(),
            values: entries.iter().map(|at| at.2 as f32).collect(),
        }
    }

    fn write(&self, group: &mut GroupBuilder) {
        let chunk = [self.values.len().div_ceil(7) as u64];
        group.create_dataset("indptr").with_i64_data(&self.offsets);
        group
            .create_dataset("indices")
            .with_i32_data(&self.indices)
            .with_chunks(&chunk)
            .with_lzf();
        group
            .create_dataset("data")
            .with_f32_data(&self.values)
            .with_chunks(&chunk)
            .with_shuffle()
            .with_deflate(1);
    }

    pub fn group(&self, name: &str, encoding: &str) -> FinishedGroup {
        group(name, |group| {
            group.set_attr("encoding-type", AttrValue::VarLenString(encoding.into()));
            group.set_attr("shape", AttrValue::I64Array(self.shape.into()));
            self.write(group);
        })
    }
}

pub fn group(name: &str, fill: impl FnOnce(&mut GroupBuilder)) -> FinishedGroup {
    let mut group = FileBuilder::new().create_group(name);
    fill(&mut group);
    group.finish()
}

pub fn file(groups: impl IntoIterator<Item = FinishedGroup>) -> Vec<u8> {
    let mut file = FileBuilder::new();
    groups.into_iter().for_each(|group| file.add_group(group));
    file.finish().unwrap()
}

pub fn strings(group: &mut GroupBuilder, name: &str, words: &[impl AsRef<str>]) {
    group
        .create_dataset(name)
        .with_vlen_strings(&words.iter().map(AsRef::as_ref).collect::<Vec<_>>());
}

pub fn matrix(parent: &mut GroupBuilder, name: &str, counts: &Counts, layout: Layout) {
    let shape = [counts.cells.len(), counts.features.len()];
    match layout {
        Layout::Dense => {
            let array = parent
                .create_dataset(name)
                .with_f64_data(&counts.rows.concat());
            array
                .with_shape(&shape.map(|length| length as u64))
                .with_chunks(&[7, 4])
                .with_deflate(1);
        }
        Layout::Csr => parent.add_group(Compressed::by_rows(counts).group(name, "csr_matrix")),
        Layout::Csc => {
            let shape = shape.map(|length| length as i64);
            parent.add_group(
                Compressed {
                    shape,
                    ..Compressed::by_rows(&counts.transposed())
                }
                .group(name, "csc_matrix"),
            );
        }
    }
}

/// A data frame, whose columns of these `titles` are written by `fill`.
pub fn frame(
    name: &str,
    index: &[String],
    titles: &[&str],
    fill: impl FnOnce(&mut GroupBuilder),
) -> FinishedGroup {
    group(name, |frame| {
        frame.set_attr("_index", AttrValue::VarLenString("_index".into()));
        let titles: Vec<String> = titles.iter().map(|&title| title.into()).collect();
        let order = if titles.is_empty() {
            AttrValue::F64Array(Vec::new())
        } else {
            AttrValue::VarLenStringArray(titles)
        };
        frame.set_attr("column-order", order);
        strings(frame, "_index", index);
        fill(frame);
    })
}

pub fn index(name: &str, index: &[String]) -> FinishedGroup {
    frame(name, index, &[], |_| {})
}

pub fn categorical(
    name: &str,
    categories: &[&str],
    codes: impl Iterator<Item = i8>,
) -> FinishedGroup {
    group(name, |column| {
        strings(column, "categories", categories);
        column
            .create_dataset("codes")
            .with_i8_data(&codes.collect::<Vec<_>>());
    })
}

/// What `obs.csv` has, and a nullable `age` that the first cell lacks.
pub fn obs(cells: &[String]) -> FinishedGroup {
    let numbers: Vec<usize> = cells
        .iter()
        .map(|cell| cell["cell".len()..].parse().unwrap())
        .collect();
    let each = |value: fn(usize) -> usize| numbers.iter().map(move |&cell| value(cell) as i8);
    frame("obs", cells, &["type", "batch", "depth", "age"], |obs| {
        obs.add_group(categorical("type", &TYPES, each(|cell| cell % 3)));
        obs.add_group(categorical(
            "batch",
            &["0", "1", "2", "3"],
            each(|cell| cell % 4),
        ));
        obs.create_dataset("depth")
            .with_f64_data(&numbers.iter().map(|&cell| depth(cell)).collect::<Vec<_>>());
        obs.add_group(group("age", |age| {
            age.create_dataset("values")
                .with_i8_data(&each(|cell| cell % 23).collect::<Vec<_>>());
            age.create_dataset("mask")
                .with_i8_data(&each(|cell| usize::from(cell == 0)).collect::<Vec<_>>());
        }));
    })
}

/// An h5ad file with a sparse X, and further groups.
pub fn h5ad(counts: &Counts, more: impl IntoIterator<Item = FinishedGroup>) -> Vec<u8> {
    let x = Compressed::by_rows(counts).group("X", "csr_matrix");
    file(
        [x, obs(&counts.cells), index("var", &counts.features)]
            .into_iter()
            .chain(more),
    )
}

/// An h5ad file as scanpy makes it of 10x's, with each feature's type in `var`. Its one layer, `counts`, is X again.
pub fn h5ad_of_types(counts: &Counts, types: &[&str]) -> Vec<u8> {
    file([
        Compressed::by_rows(counts).group("X", "csr_matrix"),
        group("layers", |layers| {
            matrix(layers, "counts", counts, Layout::Csc)
        }),
        index("obs", &counts.cells),
        frame("var", &counts.features, &["feature_types"], |var| {
            strings(var, "feature_types", types)
        }),
    ])
}

/// An h5mu file of the modalities `rna` and `prot`. Only the first has columns in its `obs`.
pub fn h5mu(rna: &Counts, prot: &Counts, layout: Layout) -> Vec<u8> {
    let modalities = group("mod", |folder| {
        folder.set_attr(
            "mod-order",
            AttrValue::VarLenStringArray(vec!["rna".into(), "prot".into()]),
        );
        for (name, counts, obs) in [
            ("prot", prot, index("obs", &prot.cells)),
            ("rna", rna, obs(&rna.cells)),
        ] {
            folder.add_group(group(name, |data| {
                matrix(data, "X", counts, layout);
                data.add_group(obs);
                data.add_group(index("var", &counts.features));
            }));
        }
    });
    file([modalities, index("obs", &prot.cells)])
}

pub fn feature_types(rna: &Counts, prot: &Counts) -> Vec<&'static str> {
    [
        vec!["Gene Expression"; rna.features.len()],
        vec!["Antibody Capture"; prot.features.len()],
    ]
    .concat()
}

pub fn tenx_file(rna: &Counts, prot: &Counts) -> Vec<u8> {
    tenx_file_of_types(&rna.beside(prot), &feature_types(rna, prot))
}

pub fn tenx_file_of_types(both: &Counts, types: &[&str]) -> Vec<u8> {
    file([group("matrix", |matrix| {
        Compressed::by_rows(both).write(matrix);
        matrix
            .create_dataset("shape")
            .with_i32_data(&[both.features.len() as i32, both.cells.len() as i32]);
        let barcodes: Vec<&str> = both.cells.iter().map(String::as_str).collect();
        matrix
            .create_dataset("barcodes")
            .with_ascii_strings(&barcodes)
            .unwrap();
        matrix.add_group(group("features", |features| {
            strings(features, "name", &both.features);
            strings(features, "feature_type", types);
        }));
    })])
}

/// The three files of a 10x folder, whose paths start with `prefix`.
pub fn tenx_files(folder: &Folder, prefix: &str, rna: &Counts, prot: &Counts) {
    let both = rna.beside(prot);
    let line = |(name, kind): (&String, &str)| format!("id-{name}\t{name}\t{kind}\n");
    let features: String = both
        .features
        .iter()
        .zip(feature_types(rna, prot))
        .map(line)
        .collect();
    std::fs::create_dir_all(folder.path(&format!("{prefix}x")).parent().unwrap()).unwrap();
    folder.write(
        &format!("{prefix}matrix.mtx.gz"),
        crate::forms::gzip([&both.transposed().market()[..]]),
    );
    folder.write(&format!("{prefix}features.tsv"), features);
    folder.write(&format!("{prefix}barcodes.tsv"), both.cells.join("\r\n"));
}
