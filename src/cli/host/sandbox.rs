//! The files that `--sandbox` lets a program read.

use std::path::{Component, Path, PathBuf};

/// Each folder is given with its links resolved, or is absent if it does not exist.
pub struct Sandbox {
    own: Option<PathBuf>,
    /// Programs may be loaded from these too.
    libraries: Vec<PathBuf>,
}

impl Sandbox {
    /// A program that is not in a file has the current folder as its own.
    pub fn new(program: Option<&Path>, libraries: &[PathBuf]) -> Sandbox {
        let folder = program.filter(|file| file.is_file()).and_then(Path::parent).unwrap_or(Path::new(""));
        Sandbox {
            own: Path::new(".").join(folder).canonicalize().ok(),
            libraries: libraries.iter().flat_map(|folder| folder.canonicalize()).collect(),
        }
    }

    pub fn admit(&self, path: &Path) -> Result<(), String> {
        admit_within(self.own.iter(), path)
    }

    pub fn admit_source(&self, path: &Path) -> Result<(), String> {
        admit_within(self.own.iter().chain(&self.libraries), path)
    }
}

fn admit_within<'f>(mut folders: impl Iterator<Item = &'f PathBuf>, path: &Path) -> Result<(), String> {
    match resolved(path) {
        // To open a pipe or a device could block, or have an effect.
        Some(place) if folders.any(|folder| place.starts_with(folder)) => match place.metadata() {
            Ok(found) if !found.is_file() && !found.is_dir() => Err("--sandbox lets only plain files be read".into()),
            _ => Ok(()),
        },
        _ => Err("--sandbox lets a program read only its own folder".into()),
    }
}

/// Where a path leads, whether or not a file is there, so that a refusal does not tell which files exist outside.
/// There is no answer for a link that leads nowhere, nor for a `..` after a missing folder.
fn resolved(path: &Path) -> Option<PathBuf> {
    let path = Path::new(".").join(path);
    let existing = path.ancestors().find(|start| start.symlink_metadata().is_ok())?;
    let missing = path.strip_prefix(existing).ok()?;
    let is_plain = missing.components().all(|part| matches!(part, Component::Normal(_)));
    existing
        .canonicalize()
        .ok()
        .filter(|_| is_plain)
        .map(|start| start.components().chain(missing.components()).collect())
}
