//! The programs in `benches/python`, beside CPython.

use std::fs;

use crate::header;
use crate::process::{TREACLE, best};
use crate::workloads::in_project;

pub fn report() -> String {
    let mut table = header("program | CPython | Treacle | our time over CPython's");
    let mut files: Vec<_> =
        fs::read_dir(in_project("benches/python")).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    for file in files {
        let (name, path) = (file.file_stem().unwrap().display(), file.to_str().unwrap());
        let theirs = best(&["python3", path], "", "");
        let (theirs, ours) = (theirs.seconds, best(&[TREACLE, "run", path], "", &theirs.output).seconds);
        table += &format!("| {name} | {theirs:.3} s | {ours:.3} s | {:.1} |\n", ours / theirs);
    }
    table
}
