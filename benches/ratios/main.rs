//! Times CoCA beside its yardsticks and its peers, checks the answers, and prints the ratios.
//!
//! `benches/run` installs the peers and starts this. Name some sections to run only those. A part of a name chooses
//! all that have it: `cells`, `pbmc` or `pca/a549`.

mod cells;
mod files;
mod gram;
mod measure;
mod packages;
mod peers;
mod sdp;

use cells::{Source, fits, gaps, kernels};

fn main() {
    coca_benches::run_sections(&[
        ("gram", gram::targets),
        ("test", gram::agreement),
        ("growth", gram::growth),
        ("files", files::reading),
        ("dense", peers::dense),
        ("lasso", peers::lasso),
        ("glmnet", peers::glmnet),
        ("sdp", sdp::against_scs),
        ("python/calls", packages::python_calls),
        ("python/peers", packages::python_peers),
        ("python/dask", packages::dask),
        ("r/calls", packages::r_calls),
        ("r/peers", packages::r_peers),
        ("cells/pca/pbmc/1", || {
            fits::against_pca(Source::Pbmc, 1, 1.0)
        }),
        ("cells/pca/a549/1", || {
            fits::against_pca(Source::A549, 1, 1.0)
        }),
        ("cells/pca/pbmc/10", || {
            fits::against_pca(Source::Pbmc, 10, 1.0)
        }),
        ("cells/pca/a549/10", || {
            fits::against_pca(Source::A549, 10, 2.0)
        }),
        ("cells/pca/medium/10", || {
            fits::against_pca(Source::MEDIUM, 10, 0.5)
        }),
        ("cells/pca/large/10", || {
            fits::against_pca(Source::LARGE, 10, 0.5)
        }),
        ("cells/memory/large", || fits::memory(Source::LARGE)),
        ("cells/path/pbmc", || fits::path(Source::Pbmc)),
        ("cells/path/a549", || fits::path(Source::A549)),
        ("cells/path/medium", || fits::path(Source::MEDIUM)),
        ("cells/keep/pbmc", || fits::keep(Source::Pbmc)),
        ("cells/keep/a549", || fits::keep(Source::A549)),
        ("cells/cv/pbmc", || fits::cross_validation(Source::Pbmc)),
        ("cells/gaps", gaps::filling),
        ("cells/nonzeros", fits::growth),
        ("cells/bandwidth/pbmc", || kernels::bandwidth(Source::Pbmc)),
        ("cells/bandwidth/a549", || kernels::bandwidth(Source::A549)),
        ("cells/bandwidth/medium", || {
            kernels::bandwidth(Source::MEDIUM)
        }),
        ("cells/cca-zoo/pbmc", || {
            fits::against_peer(Source::Pbmc, "cca-zoo")
        }),
        ("cells/cca-zoo/a549", || {
            fits::against_peer(Source::A549, "cca-zoo")
        }),
        ("cells/cca-zoo/medium", || {
            fits::against_peer(Source::MEDIUM, "cca-zoo")
        }),
        ("cells/mofapy2/pbmc", || {
            fits::against_peer(Source::Pbmc, "mofapy2")
        }),
        ("cells/mofapy2/a549", || {
            fits::against_peer(Source::A549, "mofapy2")
        }),
        ("cells/mofapy2/medium", || {
            fits::against_peer(Source::MEDIUM, "mofapy2")
        }),
    ]);
}
