//! The memory that control groups and Slurm grant.
//!
//! A group's own files are read here: `sysinfo` knows neither `memory.high` nor the groups above, and
//! `cgroups-rs` brings a D-Bus client with it.

use std::path::Path;

use procfs_core::ProcessCGroup;

use super::kernel::read;

/// The first version of control groups spells "no limit" as a number above this.
const UNLIMITED: u64 = 1 << 60;

/// Where a version of control groups keeps its figures.
struct Version {
    folder: &'static str,
    limit_files: &'static [&'static str],
    /// The line of `memory.stat` with what cannot be given back.
    used_key: &'static str,
}

const FIRST: Version =
    Version { folder: "memory", limit_files: &["memory.limit_in_bytes"], used_key: "total_rss " };
/// Past `memory.high` a group is not killed, but all but stopped.
const SECOND: Version =
    Version { folder: "", limit_files: &["memory.max", "memory.high"], used_key: "anon " };

/// The least that this process's control groups, and those above them, leave beside their other members.
pub(super) fn group_room(
    groups: &[ProcessCGroup],
    mount: &Path,
    resident: fn() -> Option<usize>,
) -> Option<usize> {
    let (group, version) = match groups.iter().find(|group| group.controllers.contains(&"memory".to_owned()))
    {
        Some(group) => (group, FIRST),
        None => (groups.iter().find(|group| group.hierarchy == 0)?, SECOND),
    };
    let room = |group: &Path| {
        let folder = mount.join(version.folder).join(group);
        let limits =
            version.limit_files.iter().filter_map(|file| read(folder.join(file))?.trim().parse().ok());
        let limit = limits.min().filter(|&limit: &u64| limit < UNLIMITED)?;
        let used = read(folder.join("memory.stat")).and_then(|stat| {
            stat.lines().find_map(|line| line.strip_prefix(version.used_key))?.parse::<usize>().ok()
        });
        let others = used.unwrap_or(0).saturating_sub(resident().unwrap_or(0));
        Some(usize::try_from(limit).ok()?.saturating_sub(others))
    };
    Path::new(group.pathname.trim_start_matches('/')).ancestors().filter_map(room).min()
}

/// What a job's environment says that it has. A cluster without control groups kills a job that takes more.
pub(super) fn slurm_room(variable: impl Fn(&str) -> Option<String>) -> Option<usize> {
    // Zero stands for all of the node's memory.
    let number = |name: &str| variable(name)?.parse().ok().filter(|&number: &usize| number > 0);
    let by_processor = || {
        let processors = number("SLURM_CPUS_PER_TASK").or_else(|| number("SLURM_CPUS_ON_NODE"));
        number("SLURM_MEM_PER_CPU")?.checked_mul(processors.unwrap_or(1))
    };
    let by_gpu = || number("SLURM_MEM_PER_GPU")?.checked_mul(number("SLURM_GPUS_ON_NODE").unwrap_or(1));
    number("SLURM_MEM_PER_NODE").or_else(by_processor).or_else(by_gpu)?.checked_mul(1 << 20)
}

#[cfg(test)]
mod tests {
    use procfs_core::{FromRead, ProcessCGroups};

    use super::*;

    fn room(groups: &str, files: &[(&str, &str)]) -> Option<usize> {
        let mount = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = mount.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        group_room(&ProcessCGroups::from_read(groups.as_bytes()).unwrap().0, mount.path(), || Some(100))
    }

    #[test]
    fn the_tightest_group_counts_less_what_others_use() {
        let files = [
            ("job/step/memory.max", "max\n"),
            ("job/memory.max", "5000\n"),
            ("job/memory.stat", "anon 1100\nfile 3000\nanon_thp 7\n"),
            ("memory.max", "4500\n"),
        ];
        assert_eq!(room("0::/job/step\n", &files), Some(4000));
        assert_eq!(room("0::/job/step\n", &files[..1]), None);
    }

    #[test]
    fn the_first_version_is_read_too_also_from_inside_a_container() {
        let groups = "5:cpu:/other\n4:memory:/docker/abc\n0::/\n";
        assert_eq!(room(groups, &[("memory/memory.limit_in_bytes", "7000\n")]), Some(7000));
        assert_eq!(room(groups, &[("memory/memory.limit_in_bytes", "9223372036854771712\n")]), None);
    }

    #[test]
    fn the_mark_at_which_a_group_is_throttled_counts_as_its_limit() {
        let files = [("job/memory.high", "3000\n"), ("job/memory.max", "max\n"), ("memory.max", "4000\n")];
        assert_eq!(room("0::/job\n", &files), Some(3000));
        assert_eq!(room("0::/\n", &[("memory.high", "max\n"), ("memory.max", "4000\n")]), Some(4000));
    }

    #[test]
    fn slurm_grants_memory_by_node_by_processor_or_by_gpu() {
        for (variables, megabytes) in [
            ("MEM_PER_NODE=300", Some(300)),
            ("MEM_PER_NODE=0", None),
            ("MEM_PER_CPU=100", Some(100)),
            ("MEM_PER_CPU=100 CPUS_ON_NODE=8", Some(800)),
            ("MEM_PER_CPU=100 CPUS_ON_NODE=8 CPUS_PER_TASK=2", Some(200)),
            ("MEM_PER_GPU=100 GPUS_ON_NODE=3", Some(300)),
            ("MEM_PER_NODE=plenty CPUS_ON_NODE=8", None),
        ] {
            let variable = |name: &str| {
                let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
                pairs.find(|(own, _)| name == format!("SLURM_{own}")).map(|(_, value)| value.to_owned())
            };
            assert_eq!(slurm_room(variable), megabytes.map(|count| count << 20), "{variables}");
        }
    }
}
