"""Writes the seeds of the fuzz target `container`: one small file of each layout, with made-up numbers.

Usage: container.py FOLDER. It needs anndata and mudata.
"""

import sys
from pathlib import Path

import anndata
import h5py
import mudata
import numpy as np
import pandas as pd
from scipy import sparse

COUNTS = np.array([[1, 0, 2], [0, 3, 0], [4, 0, 5], [0, 6, 7]], dtype="f4")
CELLS = ["c1", "c2", "c3", "c4"]
GENES = ["CD4", "CD8", "CD4"]
TYPES = ["Gene Expression", "Gene Expression", "Antibody Capture"]


def current(folder):
    obs = pd.DataFrame({"type": pd.Categorical(["B", "T", None, "B"]), "kept": [True, False, True, True]}, CELLS)
    obs["age"] = pd.array([1, None, 3, 4], dtype="Int64")
    obs["depth"] = np.arange(4, dtype="f2")
    data = anndata.AnnData(sparse.csr_matrix(COUNTS), obs, pd.DataFrame({"feature_types": TYPES}, GENES))
    data.layers["counts"] = sparse.csc_matrix(COUNTS.astype("i8"))
    data.obsm["pca"] = COUNTS.astype(">f8")
    data.obsm["frame"] = obs[["type", "age"]]
    data.raw = data
    data.write_h5ad(folder / "current.h5ad", compression="gzip")
    modalities = {name: anndata.AnnData(COUNTS, obs[["kept"]]) for name in ("rna", "prot")}
    mudata.MuData(modalities).write_h5mu(folder / "cells.h5mu")


def compressed(group, **options):
    matrix = sparse.csr_matrix(COUNTS)
    for name in ("data", "indices", "indptr"):
        group.create_dataset(name, data=getattr(matrix, name), **options)
    return group


def records(folder):
    """As anndata 0.6 wrote them, with the structures of HDF5 1.10."""
    with h5py.File(folder / "records.h5ad", "w", libver=("v110", "v110")) as file:
        compressed(file.create_group("X"), compression="lzf", chunks=(2,), maxshape=(None,))
        file["X"].attrs.update(h5sparse_format="csr", h5sparse_shape=COUNTS.shape)
        file["obs"] = np.array(list(zip(CELLS, [0, 1, 0, 1])), [("index", h5py.string_dtype()), ("type", "i1")])
        file["var"] = np.array([(gene,) for gene in GENES], [("index", "S4")])
        file["obsm"] = np.array([(row,) for row in COUNTS], [("X_pca", "f4", 3)])
        file["uns/type_categories"] = np.array([b"B", b"T"])


def with_categories(folder):
    """As anndata 0.7 wrote them."""
    with h5py.File(folder / "categories.h5ad", "w") as file:
        file.create_dataset("X", data=COUNTS, chunks=(2, 2), compression="lzf")
        for name, index, columns in [("obs", CELLS, ["type", "depth", "donor"]), ("var", GENES, [])]:
            file[f"{name}/index"] = index
            file[name].attrs.update({"_index": "index", "column-order": columns})
        file["obs"].update(
            {"type": [0, 1, -1, 1], "__categories/type": ["B", "T"], "depth": COUNTS[:, 0], "donor": CELLS}
        )


def with_links(folder):
    """Soft links of every kind, Python's None, and R's NA as hdf5r and rhdf5 write it."""
    with h5py.File(folder / "links.h5ad", "w") as file:
        file["layers/counts"] = COUNTS
        file["layers/none"] = h5py.Empty("f4")
        links = {"X": "layers/counts", "layers/absolute": "/X", "layers/relative": "counts"}
        links.update({"layers/broken": "/nowhere", "layers/circle": "circle"})
        file.update({name: h5py.SoftLink(target) for name, target in links.items()})
        for name, index, columns in [("obs", CELLS, ["integer", "long", "enum", "logical", "byte"]), ("var", GENES, [])]:
            file[f"{name}/index"] = index
            file[name].attrs.update({"_index": "index", "column-order": columns})
        file["obs/integer"] = np.array([1, -(2**31), 3, 1 - 2**31], "i4")
        file["obs/long"] = np.array([1, -(2**63), 3, -(2**31)], "i8")
        file["obs/enum"] = np.array([1, 2, 0, 1], h5py.enum_dtype({"FALSE": 0, "TRUE": 1, "NA": 2}, "u1"))
        file["obs/logical"] = file["obs/byte"] = np.array([1, -128, 0, 1], "i1")
        file["obs/logical"].attrs["storage.mode"] = np.array([b"logical"])


def cell_ranger(folder):
    lists = {
        "genome.h5": ("hg19", {"gene_names": GENES}),
        "types.h5": ("matrix", {"features/name": GENES, "features/feature_type": TYPES}),
    }
    for name, (top, features) in lists.items():
        with h5py.File(folder / name, "w") as file:
            group = compressed(file.create_group(top), compression="gzip", shuffle=True)
            group["shape"] = COUNTS.shape[::-1]
            group.update({path: np.array(words, "S") for path, words in {"barcodes": CELLS, **features}.items()})


def text(folder):
    entries = [f"{j + 1} {i + 1} {COUNTS[i, j]:g}\n" for i, j in zip(*COUNTS.nonzero())]
    matrix = f"%%MatrixMarket matrix coordinate integer general\n% note\n3 4 {len(entries)}\n{''.join(entries)}"
    features = "".join(f"id\t{gene}\t{kind}\n" for gene, kind in zip(GENES, TYPES))
    (folder / "10x-folder").write_text("\f".join([matrix, features, "\n".join(CELLS)]))
    (folder / "symmetric.mtx").write_text("%%MatrixMarket matrix array real symmetric\n2 2\n1.5\n-2e3\nNaN\n")


if __name__ == "__main__":
    for write in (current, records, with_categories, with_links, cell_ranger, text):
        write(Path(sys.argv[1]))
