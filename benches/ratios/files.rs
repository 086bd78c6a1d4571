//! The program's time and memory on large files. It reads Linux's `/proc`.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use coca_benches::{Shape, heading, row, simulate};

use crate::measure::seconds;

/// Writes two CSV files with five decimals, and returns the size of one.
fn write(folder: &Path, shape: Shape) -> u64 {
    for (name, table) in ["a.csv", "b.csv"].into_iter().zip(simulate(shape)) {
        let mut file = std::io::BufWriter::new(std::fs::File::create(folder.join(name)).unwrap());
        writeln!(
            file,
            "sample{}",
            (0..shape.1)
                .map(|j| format!(",{}{j}", &name[..1]))
                .collect::<String>()
        )
        .unwrap();
        for i in 0..shape.0 {
            write!(file, "s{i}").unwrap();
            (0..shape.1)
                .for_each(|j| write!(file, ",{}", (table[(i, j)] * 1e5).round() / 1e5).unwrap());
            writeln!(file).unwrap();
        }
    }
    std::fs::metadata(folder.join("a.csv")).unwrap().len()
}

/// The seconds of a whole fit, and the program's peak resident megabytes.
fn run(folder: &Path, options: &[&str]) -> (f64, f64) {
    let (program, start) = (
        std::env::current_exe().unwrap().with_file_name("coca"),
        std::time::Instant::now(),
    );
    let mut child = Command::new(program)
        .args(["fit", "a.csv", "b.csv", "--rho", "1"])
        .args(options)
        .current_dir(folder)
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let mut peak = 0.0;
    while child.try_wait().unwrap().is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kilobytes = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?
                .trim_end_matches("kB")
                .trim()
                .parse::<f64>()
                .ok()
        });
        peak = kilobytes.map_or(peak, |kilobytes| kilobytes * 1024.0 / 1e6);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert!(child.wait().unwrap().success());
    (start.elapsed().as_secs_f64(), peak)
}

pub fn reading() {
    heading(
        "Files",
        &[
            "two files of",
            "each",
            "their matrices",
            "coca fit",
            "peak memory",
            "with --stream",
            "peak memory",
        ],
    );
    let folder = std::env::temp_dir().join(format!("coca-files-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    for shape in [(150, 6_000), (150, 60_000), (100_000, 20), (1_000_000, 20)] {
        let sizes = [
            write(&folder, shape) as f64,
            16.0 * (shape.0 * shape.1) as f64,
        ]
        .map(|bytes| format!("{:.0} MB", bytes / 1e6));
        let cost = |options: &[&str]| {
            let (time, peak) = run(&folder, options);
            [seconds(time), format!("{peak:.0} MB")]
        };
        let streamed = if shape.0 > shape.1 {
            cost(&["--stream"])
        } else {
            Default::default()
        };
        row(
            &format!("{} × {}", shape.0, shape.1),
            sizes.into_iter().chain(cost(&[])).chain(streamed),
        );
    }
    std::fs::remove_dir_all(folder).unwrap();
}
