//! An error, with the source that it points into.

use std::ops::Range;

use codespan_reporting::diagnostic::{self, Diagnostic as Report, Label, LabelStyle};
use codespan_reporting::files::{Error, Files, SimpleFile};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Config, Styles, StylesWriter, emit_to_write_style};

use crate::syntax::{Diagnostic, Severity, Source, Sources, UNDECODABLE};
use crate::term::Span;

/// A line of more bytes than this is shown only around the place that is pointed at.
const LONG_LINE: usize = 200;
/// Of a line of a message that has this many bytes, only the ends are shown.
const LONG_MESSAGE: usize = 4000;

/// The error, and then any others that were found with it.
pub fn diagnostic(sources: &Sources, error: &Diagnostic, colour: bool) -> String {
    let all = std::iter::once(error).chain(&error.further);
    all.map(|error| single(sources, error, colour)).collect::<Vec<_>>().join("\n")
}

fn single(sources: &Sources, error: &Diagnostic, colour: bool) -> String {
    let (mut excerpts, mut labels) = (Excerpts(Vec::new()), Vec::new());
    for (span, message) in &error.labels {
        let Some(source) = sources.containing(*span) else { continue };
        let (file, range) = excerpts.add(&source, *span);
        let style = if labels.is_empty() { LabelStyle::Primary } else { LabelStyle::Secondary };
        labels.push(Label::new(style, file, range).with_message(printable(message)));
    }
    let severity =
        if error.severity == Severity::Warning { diagnostic::Severity::Warning } else { diagnostic::Severity::Error };
    let notes = error.notes.iter().map(|note| printable(note)).collect();
    let diagnostic =
        Report::new(severity).with_message(printable(&error.message)).with_labels(labels).with_notes(notes);
    let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
    match emit_to_write_style(
        &mut StylesWriter::new(&mut buffer, &Styles::default()),
        &Config::default(),
        &excerpts,
        &diagnostic,
    ) {
        Ok(()) => format!("{}\n", String::from_utf8_lossy(buffer.as_slice()).trim_end()),
        Err(_) => format!("error: {}\n", printable(&error.message)),
    }
}

fn commands_the_terminal(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
}

/// A message may quote a name of any length, with any characters in it.
fn printable(message: &str) -> String {
    let clipped = |line: &str| {
        if line.len() < LONG_MESSAGE {
            return line.to_owned();
        }
        let (start, end) = (line.floor_char_boundary(LONG_LINE), line.ceil_char_boundary(line.len() - LONG_LINE));
        format!("{} … {}", &line[..start], &line[end..])
    };
    let escaped = |character: char| {
        if commands_the_terminal(character) { format!("\\x{:x};", character as u32) } else { character.to_string() }
    };
    message.split_inclusive('\n').map(clipped).collect::<String>().chars().map(escaped).collect()
}

/// Each stand-in has as many bytes as the character that it hides, so spans still hold.
fn masked(source: &str) -> String {
    let stand_in = |character: char| if character.is_ascii() { '?' } else { '¿' };
    let source = source.replace(UNDECODABLE, "\u{fffd}");
    source.chars().map(|one| if commands_the_terminal(one) { stand_in(one) } else { one }).collect()
}

/// A whole source, or a piece of one line that knows how many lines and columns came before it.
struct Excerpt {
    file: SimpleFile<String, String>,
    whole_of: Option<u32>,
    before: (usize, usize),
}

struct Excerpts(Vec<Excerpt>);

impl Excerpts {
    fn add(&mut self, source: &Source, span: Span) -> (usize, Range<usize>) {
        let (text, Range { start, end }) = (&source.text, source.range(span));
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = |from: usize| text[from..].find('\n').map_or(text.len(), |length| from + length);
        let is_short = |lines: &str| lines.lines().all(|line| line.len() <= LONG_LINE);
        // The renderer may also show the lines between two labels.
        if is_short(text) {
            let known = self.0.iter().position(|excerpt| excerpt.whole_of == Some(source.start));
            if known.is_none() {
                self.0.push(Excerpt {
                    file: SimpleFile::new(printable(&source.name), masked(text)),
                    whole_of: Some(source.start),
                    before: (0, 0),
                });
            }
            return (known.unwrap_or(self.0.len() - 1), start..end);
        }
        let from = text.ceil_char_boundary(start.saturating_sub(30).max(line_start));
        let to = text.floor_char_boundary((start + 70).min(line_end(start)));
        let (open, close) = (if from > line_start { "… " } else { "" }, if to < line_end(start) { " …" } else { "" });
        let (line, column) = source.locate(span);
        let before = (line - 1, (column - 1).saturating_sub(open.chars().count() + text[from..start].chars().count()));
        self.0.push(Excerpt {
            file: SimpleFile::new(printable(&source.name), format!("{open}{}{close}", masked(&text[from..to]))),
            whole_of: None,
            before,
        });
        (self.0.len() - 1, start - from + open.len()..end.min(to) - from + open.len())
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(self.0[id].file.name())
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(self.0[id].file.source())
    }

    fn line_index(&'a self, id: usize, byte: usize) -> Result<usize, Error> {
        self.0[id].file.line_index((), byte)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        self.0[id].file.line_range((), line)
    }

    fn line_number(&'a self, id: usize, line: usize) -> Result<usize, Error> {
        Ok(self.0[id].before.0 + line + 1)
    }

    fn column_number(&'a self, id: usize, line: usize, byte: usize) -> Result<usize, Error> {
        Ok(self.0[id].before.1 + self.0[id].file.column_number((), line, byte)?)
    }
}
