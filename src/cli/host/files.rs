//! Reading files and standard input as text.

use std::io::{self, BufRead, ErrorKind, Read};
use std::path::Path;
use std::sync::OnceLock;

use encoding_rs::{Decoder, Encoding, UTF_8};

use crate::syntax::{Diagnostic, File, UNDECODABLE, closest};

pub const STANDARD_INPUT: &str = "<stdin>";
/// A device or a pipe may never end.
const MAX_BYTES: usize = 256 << 20;

/// What `--encoding` named. It holds for every text that has no byte-order mark.
pub static ENCODING: OnceLock<&Encoding> = OnceLock::new();

pub fn read_file(path: &Path) -> Result<File, String> {
    let text = text_of(std::fs::File::open(path).map_err(|error| why_unopened(path, &error))?)?;
    Ok(File { identity: path.canonicalize().unwrap_or_else(|_| path.to_owned()), text })
}

/// The name and text of a file, or of standard input for `-`.
pub fn read_input(path: &Path) -> Result<(String, String), Diagnostic> {
    let (name, text) = if path == Path::new("-") {
        (STANDARD_INPUT.to_owned(), text_of(io::stdin()))
    } else {
        (path.display().to_string(), read_file(path).map(|file| file.text))
    };
    let text = text.map_err(|reason| {
        let error = Diagnostic::unreadable(&name, &reason);
        if name.starts_with('(') { error.note("a program's own text goes after -e") } else { error }
    })?;
    Ok((name, text))
}

/// The lines of standard input as they arrive, each ending in a newline.
pub fn input_lines() -> impl Iterator<Item = Result<String, Diagnostic>> {
    let (mut decoder, mut text, mut has_ended) = (decoder(), String::new(), false);
    let mut next_lines = move || -> io::Result<String> {
        while !has_ended && !text.contains('\n') {
            let mut bytes = Vec::new();
            has_ended = io::stdin().lock().read_until(b'\n', &mut bytes)? == 0;
            text += &decode(&mut decoder, &bytes, has_ended);
        }
        let end = text.rfind('\n').map_or(text.len(), |newline| newline + 1);
        Ok(text.drain(..end).as_str().replace("\r\n", "\n"))
    };
    std::iter::from_fn(move || Some(next_lines().map_err(describe)).filter(|lines| lines.as_deref() != Ok("")))
        .flat_map(|lines| match lines {
            Ok(lines) => lines.split_terminator(['\n', '\r']).map(|line| Ok(format!("{line}\n"))).collect(),
            Err(reason) => vec![Err(Diagnostic::unreadable(STANDARD_INPUT, &reason))],
        })
}

fn text_of(input: impl Read) -> Result<String, String> {
    let mut bytes = Vec::new();
    if input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(describe)? > MAX_BYTES {
        return Err(format!("it is larger than {} MiB", MAX_BYTES >> 20));
    }
    Ok(decode(&mut decoder(), &bytes, true))
}

fn decoder() -> Decoder {
    ENCODING.get().unwrap_or(&UTF_8).new_decoder()
}

fn decode(decoder: &mut Decoder, bytes: &[u8], is_last: bool) -> String {
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
    let (_, _, has_errors) = decoder.decode_to_string(bytes, &mut text, is_last);
    if has_errors { text.replace(char::REPLACEMENT_CHARACTER, &UNDECODABLE.to_string()) } else { text }
}

pub fn describe(error: io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file".to_owned(),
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
