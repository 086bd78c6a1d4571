//! The memory that Linux can still give. It grants more than that, and kills the process that uses it.

use std::fs::read_to_string;
use std::path::Path;

/// Where one version of control groups keeps its figures.
struct Version {
    /// Its name in `/proc/self/cgroup`.
    controller: &'static str,
    root: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entries of `memory.stat` for cached files, which count as used but give way.
    cache: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        controller: "memory",
        root: "/sys/fs/cgroup/memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file", "total_inactive_file"],
    },
    Version {
        controller: "",
        root: "/sys/fs/cgroup",
        limit: "memory.max",
        usage: "memory.current",
        cache: ["active_file", "inactive_file"],
    },
];

/// The least that is left on the machine and in each control group around this process, with free swap added.
pub fn available() -> Option<u64> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    let machine = read_to_string("/proc/meminfo").ok()?;
    let mut least = entry(&machine, "MemAvailable:")? * 1024;
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    for version in &VERSIONS {
        let Some(own) = version.own_group(&groups) else {
            continue;
        };
        for group in own.ancestors() {
            let folder = Path::new(version.root).join(group);
            let left = version.left(|file| read_to_string(folder.join(file)).ok());
            least = least.min(left.unwrap_or(u64::MAX));
        }
    }
    Some(least + entry(&machine, "SwapFree:").unwrap_or(0) * 1024)
}

/// Whether Linux grants whatever is [`available`]: the process has no limit on its memory, and accounting is not strict.
pub fn never_refuses() -> bool {
    let limits = read_to_string("/proc/self/limits").unwrap_or_default();
    let is_unlimited = |name: &str| {
        let soft_limit = limits
            .lines()
            .find_map(|line| line.strip_prefix(name)?.split_whitespace().next());
        soft_limit == Some("unlimited")
    };
    let is_lenient =
        read_to_string("/proc/sys/vm/overcommit_memory").is_ok_and(|mode| mode.trim() != "2");
    is_unlimited("Max address space") && is_unlimited("Max data size") && is_lenient
}

impl Version {
    /// The group's path below the root, from lines such as `4:memory:/jobs/7`.
    fn own_group<'g>(&self, groups: &'g str) -> Option<&'g Path> {
        let mut lines = groups
            .lines()
            .filter_map(|line| line.split_once(':')?.1.split_once(":/"));
        let (_, path) = lines
            .find(|(controllers, _)| controllers.split(',').any(|name| name == self.controller))?;
        Some(Path::new(path))
    }

    /// What is left in the group whose files `read` gives, if it has a limit.
    fn left(&self, read: impl Fn(&str) -> Option<String>) -> Option<u64> {
        let limit: u64 = read(self.limit)?.trim().parse().ok()?;
        let usage: u64 = read(self.usage)?.trim().parse().ok()?;
        let statistics = read("memory.stat")?;
        let cache: u64 = self
            .cache
            .iter()
            .filter_map(|name| entry(&statistics, name))
            .sum();
        Some(limit.saturating_sub(usage.saturating_sub(cache)))
    }
}

/// The number on the line that starts with the word `name`.
fn entry(text: &str, name: &str) -> Option<u64> {
    let line = text
        .lines()
        .find(|line| line.split_whitespace().next() == Some(name))?;
    line.split_whitespace().nth(1)?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_finds_its_own_group() {
        let groups = "5:cpu,cpuacct:/other\n4:memory:/jobs/7\n0::/user/8\n";
        assert_eq!(VERSIONS[0].own_group(groups), Some(Path::new("jobs/7")));
        assert_eq!(VERSIONS[1].own_group(groups), Some(Path::new("user/8")));
    }

    #[test]
    fn cached_files_give_way_and_max_is_no_limit() {
        let left = |limit: &str| {
            VERSIONS[1].left(|file| match file {
                "memory.max" => Some(limit.into()),
                "memory.current" => Some("900\n".into()),
                _ => Some("anon 600\ninactive_file 200\nactive_file 100\n".into()),
            })
        };
        assert_eq!(left("1000\n"), Some(400));
        assert_eq!(left("max\n"), None);
    }
}
