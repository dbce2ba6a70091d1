//! The calls and macro uses that led to an error.
//!
//! A run records nothing for this. Each frame of the context knows where its hole was written, and what stands around
//! that place in the source says which procedure and which macro uses it is in. A tail call leaves no frame, so a
//! procedure that has made one appears only as the call of it.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::language::{Home, Phrase};
use crate::machine::PendingForm;
use crate::rewrite::{BY_WAY_OF, GlobalContext, IN_THIS_USE};
use crate::syntax::Diagnostic;
use crate::term::{CellKind, Closure, Code, Env, Meaning, Scope, Span, StoreCell, Symbol, Term};

/// Of a longer chain, only so many of the innermost and the outermost calls are listed.
const ENDS: (usize, usize) = (8, 4);
/// The longest cycle of calls that is recognised.
const MAX_PERIOD: usize = 6;
/// The characters of a call that are quoted.
const MAX_QUOTED: usize = 50;

/// A call in progress.
#[derive(Clone, Copy)]
struct CallSite<'m> {
    /// Where it starts in the source.
    start: u32,
    /// Those of the form around it, if that has a frame.
    surroundings: Option<(&'m Scope, &'m Env)>,
}

/// Calls that come so many times in a row.
struct Cycle<'c> {
    calls: &'c [u32],
    times: usize,
}

/// Adds a note for each call, innermost first. The error is in a run of the top-level form `program`.
pub fn with_backtrace<'m>(
    mut error: Diagnostic,
    (cx, program): (&GlobalContext, &Code),
    context: impl Iterator<Item = PendingForm<'m>>,
) -> Diagnostic {
    // Where a template is blamed, the run was at its use.
    let labelled = |wanted| error.labels.iter().find(|(_, label)| label == wanted);
    let place = labelled(IN_THIS_USE).or(error.labels.first()).filter(|_| cx.language.has_definitions());
    let Some((own, innermost)) = place.map(|own| (own.0, labelled(BY_WAY_OF).unwrap_or(own).0)) else { return error };
    let mut chain = CallChain { library_call: own.start, ..CallChain::default() };
    chain.visit(innermost.start);
    context.for_each(|form| chain.add(cx, form));
    chain.finish(program.span);
    let site = |&start: &u32| CallSite { start, surroundings: chain.surroundings.get(&start).copied() };
    let (cycles, globals) = (cycles(&chain.calls), cx.world.modules.borrow().cells().cloned().collect::<Vec<_>>());
    let describe = |Cycle { calls, times }: &Cycle| {
        let mut lines: Vec<String> =
            calls.iter().map(site).flat_map(|call| call.lines(cx, program, &globals)).collect();
        match &mut lines[..] {
            _ if *times == 1 => {}
            [only] => *only += &format!(", {times} times"),
            all => {
                let count = all.len();
                lines.push(format!("those {count} repeat, {times} times in all"))
            }
        }
        lines
    };
    let mut lines: Vec<String> = Vec::new();
    if cycles.len() <= ENDS.0 + ENDS.1 + 1 {
        lines.extend(cycles.iter().flat_map(describe));
    } else {
        let (inner, rest) = cycles.split_at(ENDS.0);
        let (middle, outer) = rest.split_at(rest.len() - ENDS.1);
        let count: usize = middle.iter().map(|cycle| cycle.calls.len() * cycle.times).sum();
        lines.extend(inner.iter().flat_map(describe).chain([format!("… and {count} more calls")]));
        lines.extend(outer.iter().flat_map(describe));
    }
    let repeats_the_place = lines.len() == 1 && labelled(IN_THIS_USE).is_none();
    error.notes.extend(if repeats_the_place { Vec::new() } else { lines });
    error
}

fn holds(span: Span, offset: u32) -> bool {
    (span.start..span.end).contains(&offset)
}

/// The calls that have been found, from the error outwards.
#[derive(Default)]
struct CallChain<'m> {
    /// Where each starts. There may be tens of millions.
    calls: Vec<u32>,
    /// For each place, those of its innermost call.
    surroundings: HashMap<u32, (&'m Scope, &'m Env)>,
    /// Where the last form that was passed starts.
    inner: u32,
    /// While the forms are a library's: where the program's call of it starts. Otherwise 0.
    library_call: u32,
}

impl<'m> CallChain<'m> {
    fn add(&mut self, cx: &GlobalContext, PendingForm { code, env, hole, blame }: PendingForm<'m>) {
        let top = code.scope.top();
        self.enter_library(if top.is_library { blame.user() } else { 0 });
        if top.is_in_language() {
            // The language's own frames are not listed, but the call of them in another of the user's files is.
            let call = blame.library();
            if call != 0 && call != self.inner && cx.sugar_with_template_at(call).is_none() {
                self.visit(call);
            }
        } else if hole != Span::NONE {
            self.calls.extend((!holds(hole, self.inner)).then_some(hole.start));
            if let Some(&last) = self.calls.last() {
                self.surroundings.entry(last).or_insert((&code.scope, env));
            }
            // In a language of statements a call keeps a frame, whose hole is the callee's body.
            let is_a_call =
                cx.language.spellings.has_statements() && code.span != Span::NONE && !holds(code.span, hole.start);
            self.calls.extend(is_a_call.then_some(code.span.start));
            self.inner = code.span.or(hole).start;
        }
    }

    /// The program's call of a library follows all of that library's frames.
    fn enter_library(&mut self, call: u32) {
        let left = std::mem::replace(&mut self.library_call, call);
        if left != call {
            self.visit(left);
        }
    }

    /// A call that has left no frame.
    fn visit(&mut self, start: u32) {
        if start != 0 && start != self.inner {
            self.calls.push(start);
            self.inner = start;
        }
    }

    fn finish(&mut self, program: Span) {
        self.enter_library(0);
        if !holds(program, self.inner) {
            self.visit(program.start);
        }
    }
}

fn cycles(mut calls: &[u32]) -> Vec<Cycle<'_>> {
    let mut all = Vec::new();
    while !calls.is_empty() {
        let times = |period: usize| 1 + calls.iter().zip(&calls[period..]).take_while(|(a, b)| a == b).count() / period;
        let periods = (1..=MAX_PERIOD.min(calls.len())).rev().map(|period| (period, times(period)));
        let longest = periods.filter(|&(_, times)| times > 1).max_by_key(|(period, times)| period * (times - 1));
        let (period, times) = longest.unwrap_or((1, 1));
        all.push(Cycle { calls: &calls[..period], times });
        calls = &calls[period * times..];
    }
    all
}

impl CallSite<'_> {
    /// The call, and the uses of macros around it, innermost first.
    fn lines(self, cx: &GlobalContext, program: &Code, globals: &[Rc<StoreCell>]) -> Vec<String> {
        let procedure = self.procedure(globals);
        let code = procedure.as_ref().map_or(program, |procedure| &procedure.code);
        let within = self.definition(cx).or_else(|| procedure.as_ref()?.name());
        let within = within.map_or(String::new(), |name| format!("in `{name}`, "));
        let line = |span: Span| format!("{within}at {}: {}", cx.sources.describe(span), quoted(cx, span));
        let uses = self.macro_uses(cx, code).into_iter().rev();
        [cx.sources.term_at(self.start)].into_iter().chain(uses).map(line).collect()
    }

    /// In a language of statements: the name of the innermost definition whose text holds it.
    fn definition(self, cx: &GlobalContext) -> Option<Symbol> {
        cx.language.spellings.function(Phrase::Silent)?;
        let name = |form: Term| cx.respell(Phrase::Silent, &[form])?.at(&[0])?.as_symbol();
        cx.forms_around(self.start).into_iter().rev().find_map(name)
    }

    /// The innermost named procedure whose text holds it.
    fn procedure(self, globals: &[Rc<StoreCell>]) -> Option<Rc<Closure>> {
        let frames =
            std::iter::successors(self.surroundings.and_then(|(_, env)| env.top()), |frame| frame.parent.top());
        let locals = frames.flat_map(|frame| frame.terms.iter()).filter_map(|term| match term {
            Term::Cell(cell) if cell.kind.get() == CellKind::Defined && cell.name.mark() == 0 => Some(cell),
            _ => None,
        });
        let around = |cell: &Rc<StoreCell>| match cell.get() {
            Term::Closure(closure) if holds(closure.code.span, self.start) && closure.name().is_some() => Some(closure),
            _ => None,
        };
        // A global that a maker of procedures has filled shares its text with all the others that the maker made.
        let is_made = |closure: &Closure| closure.env.top().is_some();
        let (locals, globals) = (locals.filter_map(around), globals.iter().filter_map(around));
        let ranked = locals.map(|one| (false, one)).chain(globals.map(|one| (is_made(&one), one)));
        ranked.min_by_key(|(is_made, one)| (*is_made, one.code.span.end - one.code.span.start)).map(|(_, one)| one)
    }

    /// The uses of the program's macros in `code` that hold it, outermost first.
    fn macro_uses(self, cx: &GlobalContext, code: &Code) -> Vec<Span> {
        let scope = self.surroundings.map_or(&code.scope, |(scope, _)| scope);
        let is_a_use = |form: &Term| match form.at(&[0]) {
            Some(&Term::Name(head)) if let Meaning::Sugar(sugar) = cx.meaning(scope, head) => {
                !matches!(cx.sugar(sugar).home, Home::Top(top) if top.is_in_language())
            }
            _ => false,
        };
        let (mut uses, mut pending) = (Vec::new(), vec![(&code.syntax, code.span)]);
        while let Some((form, span)) = pending.pop().filter(|_| uses.len() < ENDS.1) {
            uses.extend((span.start != self.start && !form.is_generated() && is_a_use(form)).then_some(span));
            pending
                .extend(form.cells().filter(|cell| holds(cell.span, self.start)).map(|cell| (&cell.head, cell.span)));
        }
        uses
    }
}

/// The start of a place's text, on one line.
fn quoted(cx: &GlobalContext, span: Span) -> String {
    let Some(source) = cx.sources.containing(span) else { return String::new() };
    let whole = &source.text[source.range(span)];
    let start: String = whole.chars().take_while(|&character| character != '\n').take(MAX_QUOTED).collect();
    if start.len() < whole.len() { format!("{} …", start.trim_end()) } else { start }
}
