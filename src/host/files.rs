use std::io::{self, Read};
use std::path::Path;

use crate::syntax::{Fault, File};

pub const STANDARD_INPUT: &str = "<stdin>";

pub fn read_file(path: &Path) -> Result<File, String> {
    let text = decode(std::fs::read(path))?;
    Ok(File { identity: path.canonicalize().unwrap_or_else(|_| path.to_owned()), text })
}

/// The name and text of a file, or of standard input for `-`.
pub fn read_input(path: &Path) -> Result<(String, String), Fault> {
    let (name, text) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        (STANDARD_INPUT.to_owned(), decode(io::stdin().read_to_end(&mut bytes).map(|_| bytes)))
    } else {
        (path.display().to_string(), decode(std::fs::read(path)))
    };
    let text = text.map_err(|reason| {
        let fault = Fault::invalid(format!("cannot read {name}: {reason}"));
        if name.starts_with('(') { fault.note("a program's own text goes after -e") } else { fault }
    })?;
    Ok((name, text))
}

fn decode(bytes: io::Result<Vec<u8>>) -> Result<String, String> {
    let bytes = bytes.map_err(|error| {
        if error.kind() == io::ErrorKind::NotFound { "there is no such file".to_owned() } else { error.to_string() }
    })?;
    String::from_utf8(bytes).map_err(|error| {
        let line =
            error.as_bytes()[..error.utf8_error().valid_up_to()].iter().filter(|&&byte| byte == b'\n').count() + 1;
        format!("line {line} is not UTF-8 text; save the file as UTF-8")
    })
}
