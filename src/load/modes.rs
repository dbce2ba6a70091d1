//! An inference rule's metavariables: that each has a value before it is used, and that each `...` has a length.

use crate::language::judgment::MAX_ELLIPSES;
use crate::language::{Call, Callee, Language, Pattern, Shape, Var, Variable, ellipsis};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::Span;

/// Which metavariables may be used with no value, and so stand for unknowns.
#[derive(Clone, Copy, PartialEq)]
pub enum Modes {
    /// Those for types.
    Checked,
    /// All but those for terms, as in a type rule.
    OfTypes,
    /// All, since the search is to generate them.
    Generated,
}

/// What a pattern does with its metavariables.
#[derive(Clone, Copy, PartialEq)]
pub enum MetavariableUse {
    /// It is an input of the conclusion.
    Matches,
    /// It is an output of a premise.
    Binds,
    /// It is an output of a premise that must not hold.
    Ignores,
    Builds,
}

pub struct ModeChecker<'m> {
    language: &'m Language,
    modes: Modes,
    /// One for each name so far.
    pub variables: Vec<Variable>,
    states: Vec<VariableState>,
}

#[derive(Clone, Copy, Default)]
struct VariableState {
    /// Whether it has a value, and whether that is from the conclusion's inputs.
    is_bound: bool,
    is_matched: bool,
    /// For each of its ellipses, as a bit: whether the length is known.
    sized: u8,
}

impl<'m> ModeChecker<'m> {
    pub fn new(language: &'m Language, modes: Modes, bound: &[Variable]) -> ModeChecker<'m> {
        let state = VariableState { is_bound: true, is_matched: true, sized: u8::MAX };
        ModeChecker { language, modes, variables: bound.to_vec(), states: vec![state; bound.len()] }
    }

    fn may_be_unknown(&self, variable: &Variable) -> bool {
        match self.modes {
            Modes::Checked => self.language.types.classes.contains(&variable.class),
            Modes::OfTypes => !self.language.is_term_class(variable.class),
            Modes::Generated => true,
        }
    }

    /// Gives all occurrences of a name one index. Until then each has its own, in `occurrences`.
    pub fn visit(
        &mut self,
        pattern: &mut Pattern,
        how: MetavariableUse,
        occurrences: &[Variable],
    ) -> Result<(), Diagnostic> {
        self.visit_under(pattern, (how, 0), occurrences)
    }

    /// `own` counts the ellipses that are inside the input or output, and so get their lengths from matching it.
    fn visit_under(
        &mut self,
        pattern: &mut Pattern,
        (how, own): (MetavariableUse, usize),
        occurrences: &[Variable],
    ) -> Result<(), Diagnostic> {
        // Where a term is matched, `plug` takes it apart.
        if let (Shape::Call(Call { callee: Callee::Plug, arguments, .. }), false) =
            (&pattern.shape, how == MetavariableUse::Builds)
        {
            let Some(&context) =
                arguments[0].as_var().filter(|var| self.language.role(var.class) == Some(Role::Contexts))
            else {
                return Err(Diagnostic::invalid("`plug` needs a context")
                    .at(arguments[0].span, "expected a metavariable for contexts, such as `E`"));
            };
            let index = self.occurs(&occurrences[context.index], how, own)?;
            pattern.shape = Shape::Plug(Var { index, ..context }, Box::new(arguments[1].clone()));
        }
        let inner = match &mut pattern.shape {
            Shape::Var(var) => {
                var.index = self.occurs(&occurrences[var.index], how, own)?;
                return Ok(());
            }
            Shape::Call(call) if how == MetavariableUse::Matches => {
                return Err(Diagnostic::invalid(format!("an input of the conclusion cannot call `{}`", call.name))
                    .at(pattern.span, "expected a pattern")
                    .note("a condition goes after `when`"));
            }
            Shape::Call(_) => (MetavariableUse::Builds, 0),
            Shape::Repeat(_) => (how, own + 1),
            _ => (how, own),
        };
        pattern.children_mut().try_for_each(|part| self.visit_under(part, inner, occurrences))
    }

    fn occurs(&mut self, occurrence: &Variable, how: MetavariableUse, own: usize) -> Result<usize, Diagnostic> {
        let (name, depth) = (occurrence.name, occurrence.ellipses.len());
        if depth > MAX_ELLIPSES {
            return Err(Diagnostic::invalid(format!("an inference rule nests `...` at most {MAX_ELLIPSES} deep"))
                .at(occurrence.span, "this is under more"));
        }
        let known = self.variables.iter().position(|known| known.name == name && name.text() != "_");
        let index = known.unwrap_or_else(|| {
            self.variables.push(occurrence.clone());
            self.states.push(VariableState::default());
            self.variables.len() - 1
        });
        let may_be_unknown = self.may_be_unknown(occurrence) || (name.text() == "_" && self.modes != Modes::Checked);
        let (variable, state) = (&mut self.variables[index], &mut self.states[index]);
        if how == MetavariableUse::Builds && !state.is_bound && !may_be_unknown {
            return Err(Diagnostic::invalid(format!("the metavariable `{name}` is not bound"))
                .at(occurrence.span, "only a type can be left unknown")
                .note("the inputs of the conclusion bind metavariables, and so do the outputs of earlier premises"));
        }
        if depth < variable.ellipses.len() {
            // An unknown that is ever used outside `...` is the same at every turn.
            if state.is_matched || !may_be_unknown {
                return Err(Diagnostic::invalid(format!("`{name}` is used under different numbers of `...`"))
                    .at(occurrence.span, "expected as many as where it is bound")
                    .at(variable.span, "bound here"));
            }
            variable.ellipses = occurrence.ellipses.clone();
        }
        state.is_bound |= matches!(how, MetavariableUse::Matches | MetavariableUse::Binds);
        state.is_matched |= how == MetavariableUse::Matches;
        if how != MetavariableUse::Builds {
            state.sized |= (1 << own) - 1;
        }
        Ok(index)
    }

    /// Says which ellipses each occurrence moves through.
    pub fn finish(mut self, mut patterns: Vec<&mut Pattern>) -> Result<Vec<Variable>, Diagnostic> {
        let mut repeats: Vec<(Span, Vec<(usize, u8)>)> = Vec::new();
        for pattern in &mut patterns {
            pattern.each_part_mut(&mut |part| {
                if let Shape::Var(var) | Shape::Plug(var, _) = &mut part.shape {
                    var.depth = self.variables[var.index].ellipses.len() as u8;
                }
            });
            pattern.each_part_mut(&mut |part| {
                if let Shape::Repeat(repeat) = &mut part.shape {
                    repeat.vars = repeat.item.vars().copied().collect();
                }
            });
            ellipsis::finish(pattern, &self.variables, &[])?;
            gather_repeats(pattern, 0, &mut repeats);
        }
        let is_sized = |states: &[VariableState], drivers: &[(usize, u8)]| {
            drivers.iter().any(|&(index, bit)| states[index].sized & bit != 0)
        };
        while let Some(at) = repeats.iter().position(|(_, drivers)| is_sized(&self.states, drivers)) {
            repeats.remove(at).1.into_iter().for_each(|(index, bit)| self.states[index].sized |= bit);
        }
        match repeats.first().filter(|_| self.modes != Modes::Generated) {
            Some(&(span, _)) => Err(Diagnostic::invalid("nothing says how often this `...` repeats")
                .at(span, "expected a metavariable that goes with one that the rule matches under `...`")),
            None => Ok(self.variables),
        }
    }
}

/// Each ellipsis, with the metavariables that it moves through. The lowest bit is for a metavariable's innermost.
fn gather_repeats(pattern: &Pattern, level: u8, found: &mut Vec<(Span, Vec<(usize, u8)>)>) {
    if let Some(repeat) = pattern.as_repeat().filter(|repeat| repeat.vars.iter().any(|var| var.name.text() != "_")) {
        let driver = |var: &Var| (var.index, 1 << (var.skip + var.depth - 1 - level));
        found.push((pattern.span, repeat.vars.iter().map(driver).collect()));
    }
    pattern.children().for_each(|part| gather_repeats(part, level + u8::from(pattern.is_repeat()), found));
}
