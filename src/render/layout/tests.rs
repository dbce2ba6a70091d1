//! That what is printed parses back to the same term, and has no bracket to spare, on terms made from each syntax's table.

use std::rc::Rc;

use super::lay_out;
use crate::language::concrete::{ConcreteSyntax, Direction, Item, Notation, Quoted, SortId, Spelling, TokenValue};
use crate::language::{Pattern, Shape};
use crate::load::Loader;
use crate::parse;
use crate::rewrite::GlobalContext;
use crate::syntax::{Limits, NoHost, Source};
use crate::term::{Symbol, Term};
use crate::unparse::{Gap, LayoutBox, LayoutItem, PhraseTree};

const TERMS: u64 = 150;
const WIDTHS: [usize; 4] = [1, 30, 80, 1 << 20];
const NAMES: [&str; 5] = ["a", "f", "e1", "xs", "counter"];
const TEXTS: [&str; 9] = ["{x}", "a", "two words", "it's", "\"", "'\"", "\\n", "a\nb\t", "é\u{1}1"];

/// The built-in languages that have a syntax, and those that are only for tests.
fn contexts() -> Vec<GlobalContext> {
    let folder = |path: &str| std::fs::read_dir(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let files = ["stdlib", "tests/cases/languages"].into_iter().flat_map(folder).map(|entry| entry.unwrap().path());
    let load = |file: std::path::PathBuf| {
        let (mut loader, name) = (Loader::new(Rc::new(NoHost)), file.file_name()?.to_str()?.strip_suffix(".lang")?);
        let text = std::fs::read_to_string(&file).unwrap();
        text.lines().find(|line| line.starts_with("syntax ") || line.starts_with("extension "))?;
        let language =
            if file.parent()?.ends_with("stdlib") { loader.load(name) } else { loader.load_text(name, &text) };
        Some(GlobalContext::new(Rc::new(language.expect(name)), Limits::default()))
    };
    let all: Vec<_> = files.filter_map(load).collect();
    assert!(["infix", "offside"].iter().all(|name| all.iter().any(|cx| cx.language.name == *name)));
    all
}

#[derive(Clone, Default)]
struct HoleFiller {
    term: Term,
    items: Vec<HoleFiller>,
}

struct PhraseGenerator<'s> {
    syntax: &'s ConcreteSyntax,
    random: fastrand::Rng,
}

impl PhraseGenerator<'_> {
    /// `None` if the choices have led to no term.
    fn phrase(&mut self, sort: SortId, depth: i32) -> Option<Term> {
        let syntax = self.syntax;
        let all = syntax.sorts[sort].notations.iter().map(|&index| &syntax.notations[index]);
        let is_invertible = |one: &&Notation| {
            one.direction == Direction::Both
                && !one.term.parts().iter().any(|part| matches!(part.shape, Shape::Call(_)))
        };
        // Other productions read such a word as their own, as Pyret's `_ + 1` is no sum.
        let is_soft = |one: &&Notation| matches!(one.items[..], [Item::Literal(word)] if syntax.literals[word].is_soft);
        let all = all.filter(|one| !is_soft(one) || one.term.as_list().is_none());
        // Nor can a block of one be read, where a `parse-only` production reads its member alone.
        let reads_a_member =
            all.clone().any(|one| one.direction == Direction::ParseOnly && one.term.as_var().is_some());
        let is_small = |one: &&Notation| depth > 0 || one.variables.is_empty() || one.term.as_var().is_some();
        let mut choices: Vec<_> = all.clone().filter(is_invertible).filter(is_small).collect();
        if choices.is_empty() {
            choices.extend(all.filter(is_invertible));
        }
        (0..if depth > -6 { 3 } else { 0 }).find_map(|_| {
            let notation = *self.random.choice(&choices)?;
            let mut fillings = vec![HoleFiller::default(); notation.variables.len()];
            self.fill(&notation.items, &mut fillings, depth - 1)?;
            let is_unreadable =
                reads_a_member && matches!(notation.items[..], [Item::Block { .. }]) && fillings[0].items.len() == 1;
            instance(&notation.term, &fillings).pop().filter(|_| !is_unreadable)
        })
    }

    fn fill(&mut self, items: &[Item], fillings: &mut [HoleFiller], depth: i32) -> Option<()> {
        for item in items {
            match *item {
                Item::Phrase { variable, sort, .. } => fillings[variable].term = self.phrase(sort, depth)?,
                Item::Token { variable, class } => fillings[variable].term = self.token(class)?,
                Item::Block { variable, sort } => {
                    for _ in 0..self.random.usize(1..3) {
                        fillings[variable]
                            .items
                            .push(HoleFiller { term: self.phrase(sort, depth)?, items: Vec::new() });
                    }
                }
                Item::Repetition(ref repetition) => {
                    for _ in 0..self.random.usize(repetition.least..=repetition.most.min(3)) {
                        let mut row = vec![HoleFiller::default(); fillings.len()];
                        self.fill(&repetition.items, &mut row, depth)?;
                        repetition.variables.clone().for_each(|hole| fillings[hole].items.push(row[hole].clone()));
                    }
                }
                Item::Within { ref items, .. } => {
                    self.fill(items, fillings, depth)?;
                    fillings.iter().all(has_no_adjacent_texts).then_some(())?;
                }
                _ => {}
            }
        }
        Some(())
    }

    fn token(&mut self, class: usize) -> Option<Term> {
        let form = self.random.choice(&self.syntax.tokens[class].forms)?;
        Some(match (&form.value, &form.spelling) {
            (TokenValue::Variable | TokenValue::Symbol, Spelling::Regex(regex)) => {
                let spelled: Vec<_> = NAMES.into_iter().filter(|name| regex.is_match(name)).collect();
                Term::symbol(Symbol::new(self.random.choice(spelled)?))
            }
            (TokenValue::String, Spelling::Regex(_)) => Term::string(self.random.choice(NAMES)?),
            (TokenValue::Integer { .. } | TokenValue::Exact, _) => Term::Int(self.random.i64(0..2000)),
            (TokenValue::Float { .. }, _) => Term::float(self.random.choice([0.0, 1.5, 1e21, 2.5e-9])?),
            // No brace can be written in the text that ends a hole.
            (TokenValue::String, Spelling::Quoted(Quoted { holes: Some(_), .. })) => {
                Term::string(self.random.choice(&TEXTS[1..])?)
            }
            (TokenValue::String, _) => Term::string(self.random.choice(TEXTS)?),
            _ => return None,
        })
    }
}

/// Two runs of text in a string are read as one.
fn has_no_adjacent_texts(filling: &HoleFiller) -> bool {
    let whole = Term::list(filling.items.iter().map(|item| item.term.clone()));
    let are_texts = |list: &Term| matches!((list.at(&[0]), list.at(&[1])), (Some(Term::Str(_)), Some(Term::Str(_))));
    whole.subterms().all(|part| part.cells().all(|cell| !are_texts(&Term::Pair(cell.clone()))))
}

fn instance(pattern: &Pattern, fillings: &[HoleFiller]) -> Vec<Term> {
    match &pattern.shape {
        Shape::Var(var) => vec![fillings[var.index].term.clone()],
        Shape::Literal(atom) => vec![atom.clone()],
        Shape::Repeat(repeat) => {
            let at = |turn| fillings.iter().map(|one| one.items.get(turn).unwrap_or(one).clone()).collect::<Vec<_>>();
            (0..fillings[repeat.vars[0].index].items.len()).flat_map(|turn| instance(&repeat.item, &at(turn))).collect()
        }
        _ => vec![Term::list(pattern.children().flat_map(|item| instance(item, fillings)).collect::<Vec<_>>())],
    }
}

fn terms(cx: &GlobalContext) -> impl Iterator<Item = Term> {
    let syntax = cx.language.syntax.as_ref().unwrap();
    (0..TERMS).filter_map(|seed| {
        PhraseGenerator { syntax, random: fastrand::Rng::with_seed(seed) }.phrase(0, 3 + seed as i32 % 4)
    })
}

/// The S-expressions that a text stands for, or the error.
fn parsed(cx: &GlobalContext, text: &str) -> String {
    let source = Source::unnamed(text);
    match parse::program(&cx.language, cx.language.syntax.as_ref().unwrap(), &source, &cx.limits) {
        Ok(program) => program.forms.iter().map(|(form, _)| form.to_string()).collect::<Vec<_>>().join(" "),
        Err(error) => error.message.clone(),
    }
}

/// Whether a `parse-only` production gives this message. It takes some phrases out of what the others admit.
fn is_refusal(cx: &GlobalContext, message: &str) -> bool {
    let notations = cx.language.syntax.iter().flat_map(|syntax| &syntax.notations);
    let mut terms = notations.filter(|one| one.direction == Direction::ParseOnly).map(|one| one.term.to_string());
    terms.any(|term| term.contains(&format!("syntax-error {message:?}")))
}

#[track_caller]
fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "{} failures:\n\n{}", failures.len(), failures[..failures.len().min(12)].join("\n\n"));
}

#[test]
fn printing_and_then_parsing_is_the_identity() {
    let mut failures = Vec::new();
    for cx in contexts() {
        let all: Vec<Term> = terms(&cx).collect();
        assert!(all.len() as u64 > TERMS / 2, "{}", cx.language.name);
        for term in all {
            let texts = WIDTHS.map(|width| lay_out(&cx, width, &term, None).text);
            let read = [cx.text(&term)].into_iter().chain(texts).map(|text| (parsed(&cx, &text), text));
            let wrong = read.into_iter().find(|(back, _)| *back != term.to_string() && !is_refusal(&cx, back));
            failures.extend(wrong.map(|(back, text)| format!("{}: {term}\n{text}\n{back}", cx.language.name)));
        }
    }
    assert_none(failures);
}

#[test]
fn no_parentheses_can_be_dropped() {
    let (mut failures, mut tried) = (Vec::new(), 0);
    for cx in contexts() {
        for term in terms(&cx) {
            let mut unparsed = cx.unparsed(|| PhraseTree::of_term(&term)).unwrap();
            let (pieces, mut open) = (unparsed.pieces.clone(), Vec::new());
            for (at, piece) in pieces.iter().enumerate() {
                let LayoutItem::Token(token) = piece else { continue };
                open.extend((token.text == "(").then_some(at));
                // Those of a call or a tuple are the production's own, and enclose an indented region.
                let is_grouping = |&start: &usize| matches!(pieces[start + 1], LayoutItem::Begin(LayoutBox::Phrase(_)));
                let Some(start) = open.pop_if(|_| token.text == ")").filter(is_grouping) else { continue };
                unparsed.pieces.clone_from(&pieces);
                [start, at].into_iter().for_each(|bracket| unparsed.pieces[bracket] = LayoutItem::Gap(Gap::Space));
                let (text, _) = unparsed.text(None);
                tried += 1;
                if parsed(&cx, text.trim_start()) == term.to_string() {
                    failures.push(format!("{}: {}\n{text}", cx.language.name, cx.text(&term)));
                }
            }
        }
    }
    assert!(tried > TERMS);
    assert_none(failures);
}

#[test]
fn a_free_layout_fits_its_width() {
    let cx = contexts().into_iter().find(|cx| cx.language.name == "infix").unwrap();
    let texts = terms(&cx).map(|term| lay_out(&cx, 80, &term, None).text);
    assert_none(texts.filter(|text| text.lines().any(|line| line.chars().count() > 80)).collect());
}
