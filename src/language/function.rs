//! A metafunction as a judgment, so that the search can call it on terms with unknowns, and run it backwards.

use super::judgment::{Antecedent, AntecedentKind, FormPart, InferenceRule, Judgment, JudgmentKind, MAX_ELLIPSES};
use super::{Call, Callee, Clause, Function, Language, List, Pattern, Premise, Shape, Var, Variable};
use crate::syntax::Diagnostic;
use crate::term::{Span, Symbol, Term};

impl Function {
    /// Its clauses as rules. The last metavariable of each holds the result until the clause is certain.
    pub fn as_judgment(&self, language: &Language) -> Result<&Judgment, Diagnostic> {
        let judgment = self.judgment.get_or_init(|| {
            let position = Var::new(self.name, Language::ANY);
            let rules =
                self.clauses.iter().map(|clause| as_rule(language, self.name, clause)).collect::<Option<_>>()?;
            let form = vec![FormPart::Input(position), FormPart::Output(position)];
            Some(Judgment { rules, ..Judgment::new(form, JudgmentKind::Function, None) })
        });
        judgment.as_ref().ok_or_else(|| {
            Diagnostic::invalid(format!(
                "a judgment cannot call `{}`, which mentions a sugar or nests `...` more than {MAX_ELLIPSES} deep",
                self.name
            ))
        })
    }
}

fn as_rule(language: &Language, name: Symbol, clause: &Clause) -> Option<InferenceRule> {
    let list = |items| Pattern::from(Shape::List(List { items, ..List::default() }));
    let premise = |kind, arguments: &[&Pattern]| {
        let parts = [list(Vec::new())].into_iter().chain(arguments.iter().map(|&argument| argument.clone()));
        Antecedent { kind, parts: list(parts.collect()), is_circular: false, is_reread: false }
    };
    let (mut equal, mut premises, mut variables) = (clause.equal.clone(), Vec::new(), clause.variables.clone());
    for &index in &clause.fresh {
        let Variable { name, class, .. } = variables[index];
        let arguments = vec![Pattern::from(Shape::Literal(Term::symbol(name)))];
        let fresh = Pattern::from(Shape::Call(Call { name, callee: Callee::Fresh, arguments, sealed: false }));
        premises.push(premise(
            AntecedentKind::Equal,
            &[&Pattern::from(Shape::Var(Var { index, ..Var::new(name, class) })), &fresh],
        ));
    }
    for one in &clause.premises {
        premises.push(match one {
            Premise::When(condition) => premise(AntecedentKind::Condition, &[condition]),
            Premise::Where { pattern, equal: more, term } => {
                equal.extend(more);
                match &term.shape {
                    Shape::Call(Call {
                        callee: callee @ (Callee::Judgment(index) | Callee::NoDerivation(index)),
                        arguments,
                        ..
                    }) => {
                        let (mut inputs, mut outputs) = (arguments.iter(), pattern.children());
                        let next = |(_, is_output)| if is_output { outputs.next() } else { inputs.next() };
                        let arguments: Vec<&Pattern> =
                            language.judgments[*index].positions().filter_map(next).collect();
                        let is_wanted = matches!(callee, Callee::Judgment(_));
                        premise(
                            if is_wanted { AntecedentKind::Holds(*index) } else { AntecedentKind::Fails(*index) },
                            &arguments,
                        )
                    }
                    _ => premise(AntecedentKind::Equal, &[pattern, term]),
                }
            }
        });
    }
    let mut conclusion = vec![clause.left.clone(), clause.right[0].clone()];
    for pattern in conclusion.iter_mut().chain(premises.iter_mut().map(|one| &mut one.parts)) {
        let merge =
            |var: &mut Var| var.index = equal.iter().find(|pair| pair.1 == var.index).map_or(var.index, |pair| pair.0);
        pattern.each_part_mut(&mut |part| match &mut part.shape {
            Shape::Var(var) | Shape::Plug(var, _) => merge(var),
            Shape::Repeat(repeat) => repeat.vars.iter_mut().for_each(merge),
            _ => {}
        });
        let is_a_use = |part: &&Pattern| {
            part.as_list().and_then(List::head_name).is_some_and(|head| language.sugar_named.contains_key(&head))
        };
        (pattern.nesting() <= MAX_ELLIPSES && !pattern.parts().iter().any(is_a_use)).then_some(())?;
    }
    let matched = variables.len();
    variables.push(Variable {
        name,
        class: Language::ANY,
        ellipses: Vec::new(),
        span: Span::NONE,
        pinned: false,
        is_term: false,
    });
    Some(InferenceRule { name, unit: 0, variables, matched, conclusion, defines: Vec::new(), premises })
}
