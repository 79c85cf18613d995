//! The memory that Linux's control groups leave to a process, as in a container or a batch job.

use std::path::{Path, PathBuf};

/// What one version of control groups calls things.
struct Version {
    file_system: &'static str,
    /// How `/proc` marks the hierarchy that governs memory. Version 2 has only one, and leaves it unmarked.
    controller: Option<&'static str>,
    /// The file with a group's limit.
    limit: &'static str,
    /// The line of `memory.stat` with what a group holds, without the cached files that it could give back.
    held: &'static str,
}

const VERSIONS: [Version; 2] = [
    Version { file_system: "cgroup", controller: Some("memory"), limit: "memory.limit_in_bytes", held: "total_rss " },
    Version { file_system: "cgroup2", controller: None, limit: "memory.max", held: "anon " },
];

/// The bytes left under the tightest limit on a `process`, given as its folder in `/proc`; at least one.
///
/// Slurm limits a job, and runs its processes in groups further down. So every group on the way up counts.
pub fn room(process: &Path) -> Option<u64> {
    let (groups, mounts) = (read(&process.join("cgroup")), read(&process.join("mountinfo")));
    let rooms = VERSIONS.iter().filter_map(|version| {
        let (top, own) = version.locate(&groups, &mounts)?;
        own.ancestors().filter_map(|group| version.room(&top.join(group))).min()
    });
    rooms.min()
}

impl Version {
    /// Where the hierarchy is mounted, and the way from there to the process's group.
    fn locate(&self, groups: &str, mounts: &str) -> Option<(PathBuf, PathBuf)> {
        let names = |list: &str, controller| list.split(',').any(|name| name == controller);
        let own = groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            names(controllers, self.controller.unwrap_or_default()).then_some(Path::new(group))
        })?;
        mounts.lines().find_map(|line| {
            let (mount, source) = line.split_once(" - ")?;
            let (mut mount, mut source) = (mount.split(' ').skip(3).map(unescaped), source.split(' '));
            let (file_system, options) = (source.next()?, source.nth(1)?);
            let governs = file_system == self.file_system && self.controller.is_none_or(|name| names(options, name));
            // A container may see only its own part of the hierarchy.
            let (part, top) = (mount.next()?, mount.next()?);
            governs.then_some((top, own.strip_prefix(part).ok()?.to_owned()))
        })
    }

    /// `None` if the group has no limit.
    fn room(&self, group: &Path) -> Option<u64> {
        let limit: u64 = read(&group.join(self.limit)).trim().parse().ok()?;
        let statistics = read(&group.join("memory.stat"));
        let held = statistics.lines().find_map(|line| line.strip_prefix(self.held)?.parse().ok());
        Some(limit.saturating_sub(held.unwrap_or(0)).max(1))
    }
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

/// A path as `mountinfo` spells it.
fn unescaped(path: &str) -> PathBuf {
    path.replace("\\040", " ").replace("\\134", "\\").into()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// The room of a process in these `groups`. `TOP` in `mounts` is the folder that holds the `files`.
    fn room_with(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let top = tempfile::Builder::new().prefix("a b").tempdir().unwrap();
        let mounts = mounts.replace("TOP", &top.path().to_str().unwrap().replace(' ', "\\040"));
        for (name, text) in [("cgroup", groups), ("mountinfo", &mounts)].iter().chain(files) {
            std::fs::create_dir_all(top.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(top.path().join(name), format!("{text}\n")).unwrap();
        }
        room(top.path())
    }

    const SECOND: &str = "23 1 8:1 / / rw - ext4 /dev/sda rw\n42 32 0:39 / TOP rw shared:9 - cgroup2 cgroup2 rw";

    #[test]
    fn a_jobs_limit_holds_for_the_groups_below_it() {
        let files = [
            ("slurm/memory.max", "9000"),
            ("slurm/job_7/memory.max", "500"),
            ("slurm/job_7/memory.stat", "anon_thp 7\nanon 100\nfile 390"),
            ("slurm/job_7/step_batch/memory.max", "max"),
            ("slurm/job_8/memory.max", "5"),
        ];
        assert_eq!(room_with("0::/slurm/job_7/step_batch", SECOND, &files), Some(400));
        assert_eq!(room_with("0::/user", SECOND, &files), None);
    }

    #[test]
    fn the_first_version_has_a_hierarchy_for_memory() {
        let mounts = "33 32 0:30 / TOP/cpu rw - cgroup cgroup rw,cpu\n36 32 0:33 / TOP/m rw - cgroup cgroup rw,memory";
        let files = [
            ("m/memory.limit_in_bytes", "9223372036854771712"),
            ("m/job_7/memory.limit_in_bytes", "500"),
            ("m/job_7/memory.stat", "rss 1\ntotal_rss 200\ntotal_rss_huge 0"),
        ];
        assert_eq!(room_with("5:cpu:/\n4:memory:/job_7\n0::/", &format!("{mounts}\n{SECOND}"), &files), Some(300));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let mounts = "36 32 0:33 /docker/abc TOP ro - cgroup cgroup rw,memory";
        assert_eq!(room_with("4:memory:/docker/abc", mounts, &[("memory.limit_in_bytes", "500")]), Some(500));
        assert_eq!(room_with("0::/", SECOND, &[("memory.max", "500"), ("memory.stat", "anon 600")]), Some(1));
    }
}
