//! Timing, and running a peer.

use std::ffi::OsStr;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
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

/// The least time of up to three runs, fewer if they are slow, with the last result.
pub fn time_briefly<R>(mut work: impl FnMut() -> R) -> (f64, R) {
    let mut times = Vec::new();
    loop {
        let (time, result) = once(&mut work);
        times.push(time);
        if times.len() == 3 || times.iter().sum::<f64>() >= 2.0 {
            return (times.into_iter().fold(time, f64::min), result);
        }
    }
}

/// A time to three digits.
pub fn seconds(time: f64) -> String {
    let (value, unit) = if time < 1.0 {
        (1e3 * time, "ms")
    } else {
        (time, "s")
    };
    format!(
        "{value:.*} {unit}",
        (2.0 - value.log10().floor()).max(0.0) as usize
    )
}

/// The Python that has the peers.
pub fn python() -> String {
    std::env::var("COCA_PYTHON").expect("benches/run installs the peers and sets COCA_PYTHON")
}

/// A temporary folder of arrays, through which data reaches the peers.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!(
            "coca-ratios-{}-{}",
            std::process::id(),
            COUNT.fetch_add(1, Ordering::Relaxed)
        );
        let folder = std::env::temp_dir().join(name);
        std::fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    pub fn write<const N: usize>(&self, name: &str, items: impl IntoIterator<Item = [u8; N]>) {
        let mut file = std::io::BufWriter::new(std::fs::File::create(self.0.join(name)).unwrap());
        items
            .into_iter()
            .for_each(|item| file.write_all(&item).unwrap());
        file.flush().unwrap();
    }

    pub fn read<V, const N: usize>(&self, name: &str, from_bytes: fn([u8; N]) -> V) -> Vec<V> {
        let bytes = std::fs::read(self.0.join(name)).unwrap();
        bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(from_bytes)
            .collect()
    }

    /// Runs a script of `benches/peers` on this folder and on as many threads as we have, and gives the numbers that it prints.
    pub fn run(
        &self,
        program: &str,
        script: &str,
        arguments: impl IntoIterator<Item: AsRef<OsStr>>,
    ) -> Vec<f64> {
        let mut command = Command::new(program);
        command
            .arg(format!("{}/peers/{script}", env!("CARGO_MANIFEST_DIR")))
            .arg(&self.0)
            .args(arguments);
        let threads = rayon::current_num_threads().to_string();
        command
            .env("OMP_NUM_THREADS", &threads)
            .env("OPENBLAS_NUM_THREADS", &threads);
        let output = command
            .env("PYTHONDONTWRITEBYTECODE", "1")
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{command:?} failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|x| x.parse().unwrap())
            .collect()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

/// Two dense views, written out for the peers.
pub struct Problem {
    folder: Scratch,
    shape: [usize; 2],
}

impl Problem {
    pub fn new(tables: &[Mat<f64>; 2]) -> Self {
        let problem = Self {
            folder: Scratch::new(),
            shape: [tables[0].nrows(), tables[0].ncols()],
        };
        problem.write(
            "x",
            tables
                .iter()
                .flat_map(|table| (0..table.ncols()).flat_map(|j| table.col_as_slice(j))),
        );
        problem
    }

    pub fn write<'v>(&self, name: &str, values: impl IntoIterator<Item = &'v f64>) {
        self.folder
            .write(name, values.into_iter().map(|value| value.to_ne_bytes()));
    }

    /// The time and the answer of a peer in `benches/peers`.
    pub fn peer(&self, name: &str, parameters: &[f64]) -> (f64, Vec<f64>) {
        let is_r = name.starts_with("glmnet") || name.starts_with("cocar");
        let (program, script) = if is_r {
            ("Rscript".into(), "glmnet.R")
        } else {
            (python(), "peers.py")
        };
        let mut arguments = vec![name.to_string()];
        arguments.extend(self.shape.map(|size| size.to_string()));
        arguments.extend(parameters.iter().map(f64::to_string));
        let mut numbers = self.folder.run(&program, script, arguments);
        (numbers.remove(0), numbers)
    }
}
