//! Spans as files, lines and columns. A long run asks for the same few again and again.

use hashbrown::HashMap;
use serde_json::{Value, json};

use crate::syntax::Sources;
use crate::term::Span;

pub struct Places {
    sources: Sources,
    /// Where each line of a source starts, by the source's own start.
    lines: HashMap<u32, Vec<usize>>,
}

impl Places {
    pub fn new(sources: &Sources) -> Places {
        Places { sources: sources.clone(), lines: HashMap::new() }
    }

    /// Null, for a span that is in no source.
    pub fn of(&mut self, span: Span) -> Value {
        let Some(source) = self.sources.containing(span) else { return Value::Null };
        let starts = self
            .lines
            .entry(source.start)
            .or_insert_with(|| [0].into_iter().chain(source.text.match_indices('\n').map(|(at, _)| at + 1)).collect());
        let range = source.range(span);
        let [(line, column), (end_line, end_column)] = [range.start, range.end].map(|offset| {
            let line = starts.partition_point(|&start| start <= offset);
            (line, source.text[starts[line - 1]..offset].chars().count() + 1)
        });
        json!({ "file": source.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column })
    }
}
