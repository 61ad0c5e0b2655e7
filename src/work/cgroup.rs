//! The memory limit of the container that the process runs in, from Linux's control groups of either version.

use std::fs;
use std::path::Path;

/// The lowest limit, in bytes, of the process's group and of those above it. `root` stands for `/`.
pub(super) fn memory_limit(root: &Path) -> Option<u64> {
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        // A container may have its own group mounted as the top one, whatever the path says. No limit reads "max".
        let read = |group: &Path| fs::read_to_string(root.join(mount).join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_among(groups: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = std::env::temp_dir().join(format!("arest-{}-cgroup", std::process::id()));
        let files = files.iter().map(|(path, content)| (format!("sys/fs/cgroup/{path}"), *content));
        for (path, content) in files.chain([("proc/self/cgroup".into(), groups)]) {
            fs::create_dir_all(root.join(&path).parent().unwrap()).unwrap();
            fs::write(root.join(path), content).unwrap();
        }
        let limit = memory_limit(&root);
        fs::remove_dir_all(root).unwrap();
        limit
    }

    #[test]
    fn the_lowest_limit_above_the_process_holds() {
        let nested = [("a/b/memory.max", "max\n"), ("a/memory.max", "5000\n"), ("c/memory.max", "7\n")];
        assert_eq!(limit_among("0::/a/b\n", &nested), Some(5000));
        assert_eq!(limit_among("0::/\n", &nested), None);
        assert_eq!(limit_among("0::/\n", &[("memory.max", "4096\n")]), Some(4096));
        let first_version = "5:cpu:/other\n4:hugetlb,memory:/docker/3f\n0::/\n";
        assert_eq!(limit_among(first_version, &[("memory/memory.limit_in_bytes", "8192\n")]), Some(8192));
        assert_eq!(limit_among("nonsense\n0::/\n", &[("memory.max", "")]), None);
    }
}
