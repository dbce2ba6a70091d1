//! How much memory the system lets this process have, which may be less than `--max-memory`.

use std::path::Path;

/// The bytes that `ulimit -v` or `ulimit -d` lets the process reserve.
#[cfg(unix)]
pub fn address_space() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|limit| getrlimit(limit).current?.try_into().ok()).min()
}

#[cfg(not(unix))]
pub fn address_space() -> Option<usize> {
    None
}

/// The bytes that the machine and the control groups let the process occupy, where Linux says.
pub fn resident() -> Option<usize> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let of_groups = least_of_groups(&groups, |path| std::fs::read_to_string(path).ok());
    of_groups.into_iter().chain(bytes_in("/proc/meminfo", "MemTotal:")).min()
}

/// A quantity that a file of `/proc` gives in KiB.
pub fn bytes_in(file: &str, label: &str) -> Option<usize> {
    let text = std::fs::read_to_string(file).ok()?;
    let kibibytes = text.lines().find_map(|line| line.strip_prefix(label)?.split_whitespace().next())?;
    kibibytes.parse::<usize>().ok()?.checked_mul(1 << 10)
}

/// A group is also bound by the limits of those that it is in.
fn least_of_groups(groups: &str, read: impl Fn(&Path) -> Option<String>) -> Option<usize> {
    let of_group = |line: &str| {
        let (folder, file, group) = match line.split_once(':')?.1.split_once(':')? {
            ("", group) => ("/sys/fs/cgroup", "memory.max", group),
            ("memory", group) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => return None,
        };
        let files =
            Path::new(group.trim_start_matches('/')).ancestors().map(|one| Path::new(folder).join(one).join(file));
        files.filter_map(|file| read(&file)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(of_group).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_group_counts() {
        let files = [
            ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
            ("/sys/fs/cgroup/a/memory.max", "500\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
        ];
        let read = |path: &Path| files.iter().find(|(name, _)| path == *name).map(|(_, text)| text.to_string());
        assert_eq!(least_of_groups("0::/a/b\n", read), Some(500));
        assert_eq!(least_of_groups("5:cpu:/a\n4:memory:/outside/the/container\n", read), Some(700));
        assert_eq!(least_of_groups("0::/\n", read), None);
    }
}
