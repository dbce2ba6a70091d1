//! `step --format html`.

use super::recording::Recording;
use super::{Console, Outcome, Program, StepOptions};
use crate::render::html::Document;
use crate::render::{Format, Page, Steps, diagnostic, statistics};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::Span;
use crate::trace::{Distance, Engine, Event};

/// The bytes of plain text that a page holds for readers that run no script.
const MAX_PLAIN: usize = 20_000;

pub fn page(console: &mut Console, cx: &GlobalContext, program: &Program, options: StepOptions) -> Outcome {
    let (engine, view) = options.settled(cx);
    let cx = &console.settle(&cx.sources, Recording::context(cx, engine))?;
    let mut recording = Recording::new(cx, program, engine, view);
    let (mut steps, mut plain) = (Steps::new(cx, Page { width: 80, colour: false }, Format::Text), String::new());
    let ended = loop {
        recording.advance(&mut |event| {
            if plain.len() <= MAX_PLAIN {
                plain += &steps.text(event);
            }
            if let Event::Remark(text) = event {
                console.remark(text);
            }
        });
        if let Some(ended) = &recording.ended {
            break ended.clone();
        }
    };
    plain += &steps.finish();
    if plain.len() > MAX_PLAIN {
        plain.replace_range(plain.floor_char_boundary(MAX_PLAIN).., "…\n");
    }
    plain.extend(ended.as_ref().err().map(|error| format!("\n{}\n", error.message)));

    recording.set_tracks(true);
    let Recording { document, run, .. } = recording;
    document.advice.iter().for_each(|advice| console.remark(&format!("note: {advice}\n")));
    let printed = console.print(&Document { plain, ..document }.html());
    if options.statistics {
        console.remark(&statistics(&run.statistics, true));
    }
    console.settle(&cx.sources, printed.and(ended))
}

/// The page for a program that could not be read, which has only the error.
pub fn page_of_error(cx: &GlobalContext, error: &Diagnostic) -> String {
    let mut document = Document::new(cx, Engine::default(), cx.language.view());
    document.story.begin_form(error.labels.first().map_or(Span::NONE, |(span, _)| *span));
    document.story.close(Some(error), Distance::default());
    Document { plain: diagnostic(&cx.sources, error, false), ..document }.html()
}
