//! What is sent to the page: text as it is written, and diagnostics as data.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::render::html::QuotedSources;
use crate::render::{Page, diagnostic};
use crate::session::command::{Console, Reporter};
use crate::syntax::{Diagnostic, Severity, Sources};
use crate::term::Span;

/// The bytes of each stream that a page can show and still answer.
const MAX_TEXT: usize = 1_000_000;

/// All that is needed of JavaScript.
#[derive(Clone, Copy)]
pub struct Platform {
    pub reply: fn(&str),
    /// The milliseconds since the start of 1970.
    pub now: fn() -> f64,
}

struct ReplyStream {
    platform: Platform,
    name: &'static str,
    bytes_left: usize,
}

impl Platform {
    pub(super) fn send(self, reply: &Value) {
        (self.reply)(&reply.to_string());
    }

    pub(super) fn console(self, reporter: Reporter, is_limited: bool) -> Console {
        let bytes_left = if is_limited { MAX_TEXT } else { usize::MAX };
        let [out, err] = ["output", "remarks"].map(|name| Box::new(ReplyStream { platform: self, name, bytes_left }));
        let page = Page { width: 80, colour: false };
        Console { out, err, page, colours_messages: false, is_terminal: false, reporter: Some(reporter) }
    }

    pub(super) fn report(self, sources: &Sources, first: &Diagnostic) {
        let mut quoted = QuotedSources::new(sources);
        for mut error in std::iter::once(first).chain(&first.further).cloned() {
            error.further.clear();

            let label = |(span, message): &(Span, String)| {
                let (file, place) = (sources.containing(*span)?, quoted.place(*span));
                Some(json!({ "file": file.name, "from": place[1], "to": place[2], "message": message }))
            };
            let kind = match error.severity {
                Severity::Warning => "warning",
                Severity::Invalid => "invalid",
                Severity::Failed => "error",
                Severity::Limit | Severity::Unwritten => "limit",
                Severity::Interrupted | Severity::Unheard | Severity::Exit(_) => "interrupted",
            };
            let diagnostic = json!({
                "kind": kind,
                "message": error.message,
                "labels": error.labels.iter().filter_map(label).collect::<Value>(),
                "notes": error.notes,
                "report": diagnostic(sources, &error, false),
            });
            self.send(&json!({ "kind": "diagnostic", "diagnostic": diagnostic }));
        }
    }
}

impl Write for ReplyStream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let whole = String::from_utf8_lossy(bytes);
        let text = &whole[..whole.floor_char_boundary(self.bytes_left)];
        self.bytes_left = self.bytes_left.saturating_sub(bytes.len());
        if !text.is_empty() {
            self.platform.send(&json!({ "kind": "text", "stream": self.name, "text": text }));
        }
        if text.len() < whole.len() {
            return Err(io::Error::other(format!("a page shows at most {MAX_TEXT} bytes")));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
