//! Timing, and running a peer.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use faer::Mat;

/// The time of one run, with its result.
pub fn once<R>(work: impl FnOnce() -> R) -> (f64, R) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

/// The least time of at least three runs, and of as many as fit in a second, with the last result.
pub fn time<R>(mut work: impl FnMut() -> R) -> (f64, R) {
    let (first, mut least, mut runs) = (Instant::now(), f64::MAX, 0);
    loop {
        let (time, result) = once(&mut work);
        (least, runs) = (least.min(time), runs + 1);
        if runs >= 3 && first.elapsed().as_secs_f64() > 1.0 {
            return (least, result);
        }
    }
}

/// A time to three digits.
pub fn seconds(time: f64) -> String {
    let (value, unit) = if time < 1.0 { (1e3 * time, "ms") } else { (time, "s") };
    format!("{value:.*} {unit}", (2.0 - value.log10().floor()).max(0.0) as usize)
}

/// A scratch folder that holds a problem for the peers.
pub struct Problem {
    folder: PathBuf,
    shape: [usize; 2],
}

impl Problem {
    pub fn new(tables: &[Mat<f64>; 2]) -> Self {
        let folder = std::env::temp_dir().join(format!("coca-ratios-{}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        let problem = Self { folder, shape: [tables[0].nrows(), tables[0].ncols()] };
        problem.write("x", tables.iter().flat_map(|table| (0..table.ncols()).flat_map(|j| table.col_as_slice(j))));
        problem
    }

    pub fn write<'v>(&self, name: &str, values: impl IntoIterator<Item = &'v f64>) {
        let mut file = std::io::BufWriter::new(std::fs::File::create(self.folder.join(name)).unwrap());
        values.into_iter().for_each(|value| file.write_all(&value.to_ne_bytes()).unwrap());
        file.flush().unwrap();
    }

    /// The time and the answer of a peer in `benches/peers`, on as many threads as we have.
    pub fn peer(&self, name: &str, parameters: &[f64]) -> (f64, Vec<f64>) {
        let python = || std::env::var("COCA_PYTHON").expect("benches/run installs the peers and sets COCA_PYTHON");
        let (program, script) =
            if name.starts_with("glmnet") { ("Rscript".into(), "glmnet.R") } else { (python(), "peers.py") };
        let mut command = Command::new(program);
        command.arg(format!("{}/peers/{script}", env!("CARGO_MANIFEST_DIR"))).arg(&self.folder).arg(name);
        command.args(self.shape.map(|size| size.to_string())).args(parameters.iter().map(f64::to_string));
        let threads = rayon::current_num_threads().to_string();
        let output = command.env("OMP_NUM_THREADS", &threads).env("OPENBLAS_NUM_THREADS", &threads).output().unwrap();
        assert!(output.status.success(), "{name} failed:\n{}", String::from_utf8_lossy(&output.stderr));
        let mut numbers: Vec<f64> =
            String::from_utf8_lossy(&output.stdout).split_whitespace().map(|x| x.parse().unwrap()).collect();
        (numbers.remove(0), numbers)
    }
}

impl Drop for Problem {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.folder);
    }
}
