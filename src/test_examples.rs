//! The programs in `examples/`, for unit tests.

use std::path::Path;

/// The language and the text of each.
pub fn examples() -> Vec<(String, String)> {
    let paths = |folder: &Path| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let folders = paths(&Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).filter(|path| path.is_dir());
    let files = folders.flat_map(|folder| paths(&folder));
    let programs = files.filter(|file| file.extension().is_some_and(|kind| kind == "tr" || kind == "scm"));
    let language = |file: &Path| file.parent().unwrap().file_name().unwrap().display().to_string();
    programs.map(|file| (language(&file), std::fs::read_to_string(&file).unwrap())).collect()
}
