//! Settling the white space: one gap at most between two tokens, a space wherever they would be read as one, and no
//! break that would change the meaning.

use super::FOREIGN;
use super::item::{Gap, LayoutBox, LayoutItem, PrintedToken, TokenStyle};
use crate::language::concrete::{ConcreteSyntax, LayoutStyle, Spelling, Terminal};

pub fn spaced<'s>(syntax: &ConcreteSyntax, mut pieces: Vec<LayoutItem<'s>>) -> Vec<LayoutItem<'s>> {
    forbid_breaks(syntax, &mut pieces);
    let mut pieces = with_single_gaps(syntax, pieces);
    break_groups_with_newlines(&mut pieces);
    pieces
}

/// No line ends in a string, nor under the offside rule outside brackets.
fn forbid_breaks(syntax: &ConcreteSyntax, pieces: &mut [LayoutItem]) {
    let (mut is_quoted, mut brackets) = (vec![false], 0_usize);
    for piece in pieces {
        let in_string = is_quoted[is_quoted.len() - 1];
        match piece {
            LayoutItem::Begin(region) => is_quoted.push(in_string || *region == LayoutBox::Quoted),
            LayoutItem::End => drop(is_quoted.pop()),
            LayoutItem::Token(PrintedToken { lexeme: Some(Terminal::Literal(literal)), .. }) => {
                let pairs = &syntax.layout.brackets;
                brackets += usize::from(pairs.iter().any(|(open, _)| open == literal));
                brackets = brackets.saturating_sub(pairs.iter().any(|(_, close)| close == literal).into());
            }
            LayoutItem::Token(PrintedToken { text, kind: TokenStyle::Foreign, .. }) => {
                brackets = (brackets + usize::from(text == FOREIGN[0])).saturating_sub((text == FOREIGN[1]).into());
            }
            LayoutItem::Gap(gap @ (Gap::Join | Gap::Break))
                if in_string || (syntax.layout.style == LayoutStyle::Offside && brackets == 0) =>
            {
                *gap = if *gap == Gap::Join { Gap::Tight } else { Gap::Space };
            }
            _ => {}
        }
    }
}

fn with_single_gaps<'s>(syntax: &ConcreteSyntax, pieces: Vec<LayoutItem<'s>>) -> Vec<LayoutItem<'s>> {
    let mut all: Vec<LayoutItem> = Vec::with_capacity(pieces.len());
    // Since the last token: the strongest gap and its place, and whether any gap has had a space.
    let (mut last, mut gap, mut has_space) = (None, (Gap::Tight, 0), false);
    let mut is_quoted = vec![false];
    for piece in pieces {
        let in_string = is_quoted[is_quoted.len() - 1];
        match &piece {
            &LayoutItem::Gap(new) => {
                has_space |= matches!(new, Gap::Space | Gap::Break);
                gap = gap.max((new, all.len()));
                all.push(LayoutItem::Gap(Gap::Tight));
                continue;
            }
            LayoutItem::Token(token) => {
                if let Some(at) = last
                    && let LayoutItem::Token(before) = &all[at]
                {
                    let needs_space = || has_space || would_merge(syntax, before, token, in_string);
                    match gap {
                        (Gap::Tight, _) if needs_space() => {
                            all.insert(after_ends(&all, at), LayoutItem::Gap(Gap::Space))
                        }
                        (Gap::Tight | Gap::Glued, _) => {}
                        (Gap::Join, at) if needs_space() => all[at] = LayoutItem::Gap(Gap::Break),
                        (gap, at) => all[at] = LayoutItem::Gap(gap),
                    }
                }
                (last, gap, has_space) = (Some(all.len()), (Gap::Tight, 0), false);
            }
            LayoutItem::Begin(region) => is_quoted.push(in_string || *region == LayoutBox::Quoted),
            LayoutItem::End => drop(is_quoted.pop()),
        }
        all.push(piece);
    }
    all.retain(|piece| !matches!(piece, LayoutItem::Gap(Gap::Tight)));
    all
}

/// The place after a token and the regions that end with it.
fn after_ends(all: &[LayoutItem], token: usize) -> usize {
    token + 1 + all[token + 1..].iter().take_while(|piece| matches!(piece, LayoutItem::End)).count()
}

/// Whether the lexer would read past the end of one token, if the other came straight after it.
fn would_merge(syntax: &ConcreteSyntax, one: &PrintedToken, other: &PrintedToken, in_string: bool) -> bool {
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let is_whole = |token: &PrintedToken| token.lexeme.is_some() && token.kind != TokenStyle::Foreign;
    if !is_whole(one) || !is_whole(other) {
        return false;
    }
    let (first, second) = (&*one.text, &*other.text);
    if one.kind == TokenStyle::Text {
        return other.kind == TokenStyle::Text && !in_string;
    }
    let spans_both = |text: &str| {
        let rest = text.strip_prefix(first).filter(|rest| !rest.is_empty());
        rest.is_some_and(|rest| second.starts_with(rest))
    };
    let literals = syntax.literals.iter().map(|literal| &literal.text);
    if (first.ends_with(is_word) && second.starts_with(is_word))
        || literals.chain(syntax.comments.iter().map(|comment| &comment.open)).any(|text| spans_both(text))
    {
        return true;
    }
    // No class is taken to run across a bracket or a comma, which spares nearly all uses of the regular expressions.
    let delimits = |letter: char| "()[]{},".contains(letter);
    let both = (!first.ends_with(delimits) && !second.starts_with(delimits)).then(|| [first, second].concat());
    syntax.tokens.iter().flat_map(|class| &class.forms).any(|form| match &form.spelling {
        Spelling::Regex(regex) => {
            both.as_ref().and_then(|both| regex.find(both)).is_some_and(|found| found.end() > first.len())
        }
        Spelling::Quoted(quoted) if in_string && let Some(holes) = quoted.holes => {
            one.lexeme == Some(Terminal::Literal(holes.open))
                && quoted.escapes.iter().any(|one| spans_both(&one.written))
        }
        Spelling::Quoted(quoted) => {
            other.kind == TokenStyle::Text && quoted.prefixes.iter().any(|prefix| prefix == first)
        }
    })
}

/// A group that cannot be on one line takes all its breaks, whatever the width.
fn break_groups_with_newlines(pieces: &mut [LayoutItem]) {
    let mut regions = Vec::new();
    // For each open group: whether it holds a newline, and where its own breaks start in `breaks`.
    let (mut groups, mut breaks) = (vec![(false, 0)], Vec::new());
    for at in 0..pieces.len() {
        match pieces[at] {
            LayoutItem::Begin(region) => {
                regions.push(region);
                groups.extend(matches!(region, LayoutBox::Group | LayoutBox::Filled).then_some((false, breaks.len())));
            }
            LayoutItem::Gap(Gap::Join | Gap::Break) => breaks.push(at),
            LayoutItem::Gap(Gap::Newline) => groups.last_mut().into_iter().for_each(|group| group.0 = true),
            LayoutItem::End => {
                let Some(region @ (LayoutBox::Group | LayoutBox::Filled)) = regions.pop() else { continue };
                let Some((has_newline, first)) = groups.pop() else { continue };
                for at in breaks.drain(first..).filter(|_| has_newline && region == LayoutBox::Group) {
                    pieces[at] = LayoutItem::Gap(Gap::Newline);
                }
                groups.last_mut().into_iter().for_each(|group| group.0 |= has_newline);
            }
            _ => {}
        }
    }
}
