//! Reading files and standard input as text.

use std::io::{self, BufRead, ErrorKind, Read};
use std::path::Path;

use encoding_rs::UTF_8;

use super::encoding::{SAMPLE, decode, encoding_of};
use crate::syntax::{Fault, File, closest};

pub const STANDARD_INPUT: &str = "<stdin>";

pub fn read_file(path: &Path) -> Result<File, String> {
    let text = text_of(std::fs::File::open(path).map_err(|error| why_unopened(path, &error))?)?;
    Ok(File { identity: path.canonicalize().unwrap_or_else(|_| path.to_owned()), text })
}

/// The name and text of a file, or of standard input for `-`.
pub fn read_input(path: &Path) -> Result<(String, String), Fault> {
    let (name, text) = if path == Path::new("-") {
        (STANDARD_INPUT.to_owned(), text_of(io::stdin()))
    } else {
        (path.display().to_string(), read_file(path).map(|file| file.text))
    };
    let text = text.map_err(|reason| {
        let fault = Fault::unreadable(&name, &reason);
        if name.starts_with('(') { fault.note("a program's own text goes after -e") } else { fault }
    })?;
    Ok((name, text))
}

/// The lines of standard input as they arrive, each ending in a newline.
pub fn input_lines() -> impl Iterator<Item = Result<String, Fault>> {
    let (mut input, mut count) = (io::stdin().lock(), 0);
    let mut next_piece = move || {
        let start = input.fill_buf().map_err(describe)?;
        // A newline's byte may be half of another character in UTF-16, so that is read all at once.
        if count == 0 && encoding_of(start)? != UTF_8 {
            return text_of(&mut input);
        }
        let mut bytes = Vec::new();
        input.read_until(b'\n', &mut bytes).map_err(describe)?;
        count += 1;
        decode(&bytes, UTF_8, count)
    };
    let pieces = std::iter::from_fn(move || Some(next_piece()).filter(|piece| piece.as_deref() != Ok("")));
    pieces.flat_map(|piece| match piece {
        Ok(text) => {
            text.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(|line| Ok(format!("{line}\n"))).collect()
        }
        Err(reason) => vec![Err(Fault::unreadable(STANDARD_INPUT, &reason))],
    })
}

/// The start is judged first, so that a large or endless file that is no text is never read in full.
fn text_of(mut input: impl Read) -> Result<String, String> {
    let mut bytes = Vec::new();
    input.by_ref().take(SAMPLE as u64).read_to_end(&mut bytes).map_err(describe)?;
    let encoding = encoding_of(&bytes)?;
    if bytes.len() == SAMPLE {
        input.read_to_end(&mut bytes).map_err(describe)?;
    }
    decode(&bytes, encoding, 1)
}

fn describe(error: io::Error) -> String {
    match error.kind() {
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        ErrorKind::OutOfMemory => "it is too large for the memory".to_owned(),
        _ => error.to_string(),
    }
}

fn why_unopened(path: &Path, error: &io::Error) -> String {
    if error.kind() != ErrorKind::NotFound {
        return error.to_string();
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    // An editor may have added an extension, which a file manager then hides.
    let extended = names.iter().filter(|name| Path::new(name).file_stem() == path.file_name()).min();
    match extended.map(String::as_str).or_else(|| closest(&wanted, names.iter().map(String::as_str))) {
        Some(name) => format!("there is no such file\ndid you mean `{}`?", path.with_file_name(name).display()),
        None => "there is no such file".to_owned(),
    }
}
