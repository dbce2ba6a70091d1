//! Settling the white space: one gap at most between two tokens, a space wherever they would be read as one, and no
//! break that would change the meaning.

use super::FOREIGN;
use super::piece::{Gap, Piece, Region, Token, TokenKind};
use crate::language::concrete::{ConcreteSyntax, LayoutStyle, Lexeme, Spelling};

pub fn spaced<'s>(syntax: &ConcreteSyntax, mut pieces: Vec<Piece<'s>>) -> Vec<Piece<'s>> {
    forbid_breaks(syntax, &mut pieces);
    let mut pieces = with_single_gaps(syntax, pieces);
    break_groups_with_newlines(&mut pieces);
    pieces
}

/// No line ends in a string, nor under the offside rule outside brackets.
fn forbid_breaks(syntax: &ConcreteSyntax, pieces: &mut [Piece]) {
    let (mut is_quoted, mut brackets) = (vec![false], 0_usize);
    for piece in pieces {
        let in_string = is_quoted[is_quoted.len() - 1];
        match piece {
            Piece::Begin(region) => is_quoted.push(in_string || *region == Region::Quoted),
            Piece::End => drop(is_quoted.pop()),
            Piece::Token(Token { lexeme: Some(Lexeme::Literal(literal)), .. }) => {
                let pairs = &syntax.layout.brackets;
                brackets += usize::from(pairs.iter().any(|(open, _)| open == literal));
                brackets = brackets.saturating_sub(pairs.iter().any(|(_, close)| close == literal).into());
            }
            Piece::Token(Token { text, kind: TokenKind::Foreign, .. }) => {
                brackets = (brackets + usize::from(text == FOREIGN[0])).saturating_sub((text == FOREIGN[1]).into());
            }
            Piece::Gap(gap @ (Gap::Join | Gap::Break))
                if in_string || (syntax.layout.style == LayoutStyle::Offside && brackets == 0) =>
            {
                *gap = if *gap == Gap::Join { Gap::Tight } else { Gap::Space };
            }
            _ => {}
        }
    }
}

fn with_single_gaps<'s>(syntax: &ConcreteSyntax, pieces: Vec<Piece<'s>>) -> Vec<Piece<'s>> {
    let mut all: Vec<Piece> = Vec::with_capacity(pieces.len());
    // Since the last token: the strongest gap and its place, and whether any gap has had a space.
    let (mut last, mut gap, mut has_space) = (None, (Gap::Tight, 0), false);
    let mut is_quoted = vec![false];
    for piece in pieces {
        let in_string = is_quoted[is_quoted.len() - 1];
        match &piece {
            &Piece::Gap(new) => {
                has_space |= matches!(new, Gap::Space | Gap::Break);
                gap = gap.max((new, all.len()));
                all.push(Piece::Gap(Gap::Tight));
                continue;
            }
            Piece::Token(token) => {
                if let Some(at) = last
                    && let Piece::Token(before) = &all[at]
                {
                    let needs_space = || has_space || would_merge(syntax, before, token, in_string);
                    match gap {
                        (Gap::Tight, _) if needs_space() => all.insert(after_ends(&all, at), Piece::Gap(Gap::Space)),
                        (Gap::Tight | Gap::Glued, _) => {}
                        (Gap::Join, at) if needs_space() => all[at] = Piece::Gap(Gap::Break),
                        (gap, at) => all[at] = Piece::Gap(gap),
                    }
                }
                (last, gap, has_space) = (Some(all.len()), (Gap::Tight, 0), false);
            }
            Piece::Begin(region) => is_quoted.push(in_string || *region == Region::Quoted),
            Piece::End => drop(is_quoted.pop()),
        }
        all.push(piece);
    }
    all.retain(|piece| !matches!(piece, Piece::Gap(Gap::Tight)));
    all
}

/// The place after a token and the regions that end with it.
fn after_ends(all: &[Piece], token: usize) -> usize {
    token + 1 + all[token + 1..].iter().take_while(|piece| matches!(piece, Piece::End)).count()
}

/// Whether the lexer would read past the end of one token, if the other came straight after it.
fn would_merge(syntax: &ConcreteSyntax, one: &Token, other: &Token, in_string: bool) -> bool {
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let is_whole = |token: &Token| token.lexeme.is_some() && token.kind != TokenKind::Foreign;
    if !is_whole(one) || !is_whole(other) {
        return false;
    }
    let (first, second) = (&*one.text, &*other.text);
    if one.kind == TokenKind::Text {
        return other.kind == TokenKind::Text && !in_string;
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
            one.lexeme == Some(Lexeme::Literal(holes.open)) && quoted.escapes.iter().any(|one| spans_both(&one.written))
        }
        Spelling::Quoted(quoted) => {
            other.kind == TokenKind::Text && quoted.prefixes.iter().any(|prefix| prefix == first)
        }
    })
}

/// A group that cannot be on one line takes all its breaks, whatever the width.
fn break_groups_with_newlines(pieces: &mut [Piece]) {
    let mut regions = Vec::new();
    // For each open group: whether it holds a newline, and where its own breaks start in `breaks`.
    let (mut groups, mut breaks) = (vec![(false, 0)], Vec::new());
    for at in 0..pieces.len() {
        match pieces[at] {
            Piece::Begin(region) => {
                regions.push(region);
                groups.extend(matches!(region, Region::Group | Region::Filled).then_some((false, breaks.len())));
            }
            Piece::Gap(Gap::Join | Gap::Break) => breaks.push(at),
            Piece::Gap(Gap::Newline) => groups.last_mut().into_iter().for_each(|group| group.0 = true),
            Piece::End => {
                let Some(region @ (Region::Group | Region::Filled)) = regions.pop() else { continue };
                let Some((has_newline, first)) = groups.pop() else { continue };
                for at in breaks.drain(first..).filter(|_| has_newline && region == Region::Group) {
                    pieces[at] = Piece::Gap(Gap::Newline);
                }
                groups.last_mut().into_iter().for_each(|group| group.0 |= has_newline);
            }
            _ => {}
        }
    }
}
