//! Times CoCA beside its yardsticks and its peers, checks the answers, and prints the ratios.
//!
//! `benches/run` installs the peers and starts this. Name some sections to run only those.

mod files;
mod gram;
mod measure;
mod peers;
mod sdp;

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
    ]);
}
