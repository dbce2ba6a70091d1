//! Where two frames have their holes in one place, the term there is evaluated in the union of their classes.

use std::cmp::Reverse;

use super::grammar::hole_depth;
use crate::language::{Class, Language, Pattern, Production, Shape, Var};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Span, Symbol};

/// Adds each union that a run may need. Those may need others in turn.
pub fn add_unions(language: &mut Language) -> Result<(), Diagnostic> {
    let mut pending: Vec<ClassId> = language.classes_of(Role::Contexts).collect();
    while let Some(class) = pending.pop() {
        let frames: Vec<Pattern> = language.class(class).productions.iter().map(|one| one.pattern.clone()).collect();
        let holes: Vec<ClassId> = frames.iter().map(hole_class).collect();
        for (index, frame) in frames.iter().enumerate() {
            // Any choice of the later frames that this one meets may match a form along with it.
            let mut unions = vec![holes[index]];
            for (other, &hole) in frames.iter().zip(&holes).skip(index + 1) {
                if hole == holes[index] || !language.holes_may_meet(frame, other) {
                    continue;
                }
                for known in unions.clone() {
                    let parts = language.parts_of_union(known, hole);
                    if language.classes.iter().all(|class| class.united != parts) {
                        pending.push(add(language, parts, other.span)?);
                    }
                    unions.extend(Some(language.union(known, hole)).filter(|new| !unions.contains(new)));
                }
            }
        }
    }
    Ok(())
}

fn hole_class(frame: &Pattern) -> ClassId {
    frame.vars().find(|var| var.hole).map_or(Language::ANY, |var| var.class)
}

fn add(language: &mut Language, united: Vec<ClassId>, span: Span) -> Result<ClassId, Diagnostic> {
    let id = ClassId::try_from(language.classes.len() + 1).map(|next| next - 1).map_err(|_| {
        Diagnostic::invalid("too many classes of contexts share a hole").at(span, "this frame needs one more union")
    })?;
    let parts = || united.iter().map(|&part| language.class(part));
    let name = Symbol::new(&parts().map(|part| part.name.text()).collect::<Vec<_>>().join("∪"));
    let mut productions: Vec<Production> = parts().flat_map(|part| part.productions.clone()).collect();
    productions.sort_by_key(|one| Reverse(hole_depth(&one.pattern)));
    let reference = Pattern { shape: Shape::Var(Var::new(name, id)), span: Span::NONE };
    let (has_hole, first) = (parts().any(|part| part.has_hole), language.class(united[0]));
    language.classes.push(Class { name, productions, reference, has_hole, united, declared: Vec::new(), ..*first });
    Ok(id)
}
