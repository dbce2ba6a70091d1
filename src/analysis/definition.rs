//! A language's own declarations, as the values that derived rules are, so that one document can set them all.

use super::{Derived, Formula, FormulaKind, Reduction};
use crate::language::judgment::{Antecedent, AntecedentKind, InferenceRule, Judgment, JudgmentKind};
use crate::language::{Call, Callee, Clause, Language, List, Pattern, Premise, Production, Rule, Shape, Var, Whole};
use crate::syntax::declaration::{Declaration, Role};
use crate::term::{Span, Symbol, Term};

/// Under a heading, groups of entries that belong together.
pub struct Section {
    pub heading: String,
    pub groups: Vec<Vec<Derived>>,
}

/// The grammar, the binding forms, the rules, the metafunctions, the judgments and the sugars. Some may be empty.
pub fn declared_sections(language: &Language) -> Vec<Section> {
    let section = |heading: &str, groups| Section { heading: heading.to_owned(), groups };
    let equations = |clauses: &[Clause], head: Option<(Symbol, usize)>| {
        let equation = |clause| {
            let Reduction { left, right, premises } = reduction(clause);
            let call = |(name, index)| call(name, Callee::Function(index), left.children().cloned().collect());
            Derived::Equation(Reduction { left: head.map_or_else(|| left.clone(), call), right, premises })
        };
        clauses.iter().map(equation).collect()
    };
    let functions =
        language.functions.iter().enumerate().map(|(at, one)| equations(&one.clauses, Some((one.name, at))));
    let mut sections = vec![
        section("Grammar", vec![grammar(language)]),
        section("Binding", vec![bindings(language)]),
        section("Reduction", vec![language.rules.iter().flat_map(|rule| reductions(language, rule)).collect()]),
        section("Metafunctions", functions.collect()),
    ];
    for judgment in language.judgments.iter().filter(|one| one.is_declared_by_rules()) {
        let rules = judgment.rules.iter().map(|rule| inference_rule(language, judgment, rule)).collect();
        sections.push(section(&format!("The judgment {}", judgment.declared()), vec![rules]));
    }
    sections.push(section("Sugars", language.sugars.iter().map(|sugar| equations(&sugar.clauses, None)).collect()));
    sections
}

fn declarations(language: &Language) -> impl Iterator<Item = &Declaration> {
    language.units.iter().flat_map(|unit| unit.declarations.iter().map(|(declaration, _)| declaration))
}

fn grammar(language: &Language) -> Vec<Derived> {
    let mut classes = Vec::new();
    for declaration in declarations(language) {
        let Declaration::Grammar(grammar) = declaration else { continue };
        let name = grammar.name.0;
        let alternatives = match language.classes.iter().find(|class| class.name == name) {
            Some(class) => class.declared.iter().map(with_exceptions).collect(),
            // Loading resolves a class that only renames a built-in one.
            None => grammar.alternatives.iter().map(|one| vec![literal(one.pattern.0.clone())]).collect(),
        };
        let class = Derived::Class(name, alternatives);
        classes.extend((grammar.role != Role::Display && !classes.contains(&class)).then_some(class));
    }
    classes
}

fn with_exceptions(production: &Production) -> Vec<Pattern> {
    [production].into_iter().chain(&production.except).map(|one| one.pattern.clone()).collect()
}

fn bindings(language: &Language) -> Vec<Derived> {
    let loaded =
        |span: Span| language.bindings.iter().chain(&language.types.bindings).find(|one| one.form.pattern.span == span);
    let binding = |declaration: &Declaration| {
        let Declaration::Binding(written) = declaration else { return None };
        Some(Derived::Binding(loaded(written.form.1)?.form.pattern.clone(), written.claims.clone()))
    };
    declarations(language).filter_map(binding).collect()
}

fn reduction(clause: &Clause) -> Reduction {
    Reduction { left: clause.left.clone(), right: clause.right[0].clone(), premises: clause.premises.clone() }
}

/// A reduction for each of the rule's results.
fn reductions(language: &Language, Rule { name, clause, whole, .. }: &Rule) -> Vec<Derived> {
    let mut left = clause.left.clone();
    if let &Whole::AtFocus(index) = whole {
        let context = &clause.variables[index];
        left = Pattern { shape: Shape::Plug(Var::new(context.name, context.class), Box::new(left)), span: Span::NONE };
    }
    let premises: Vec<Premise> = clause.premises.iter().map(|premise| as_written(language, premise)).collect();
    let rule = |right: &Pattern| {
        Derived::Rule(*name, Reduction { left: left.clone(), right: right.clone(), premises: premises.clone() })
    };
    clause.right.iter().map(rule).collect()
}

/// A judgment among a rule's premises is loaded as a call that gives its outputs.
fn as_written(language: &Language, premise: &Premise) -> Premise {
    let Premise::Where { pattern, term: Pattern { shape: Shape::Call(asked), .. }, .. } = premise else {
        return premise.clone();
    };
    let Some(index) = asked.callee.judgment() else { return premise.clone() };
    let pattern = pattern
        .children()
        .find(|_| matches!(asked.callee, Callee::Derivations(_)))
        .map_or(pattern, Pattern::unrepeated);
    let (judgment, mut inputs, mut outputs) = (&language.judgments[index], asked.arguments.iter(), pattern.children());
    let arguments =
        judgment.positions().filter_map(|(_, is_output)| if is_output { outputs.next() } else { inputs.next() });
    let items = judgment.filled(arguments.cloned(), word);
    let instance = Pattern { shape: Shape::List(List { items, ..Default::default() }), span: Span::NONE };
    Premise::When(match asked.callee {
        Callee::NoDerivation(_) => call(Symbol::new("not"), asked.callee, vec![instance]),
        Callee::Derivations(_) => call(Symbol::new("all"), asked.callee, vec![instance]),
        _ => instance,
    })
}

fn inference_rule(language: &Language, judgment: &Judgment, rule: &InferenceRule) -> Derived {
    let premises = rule.premises.iter().map(|premise| antecedent(language, premise)).collect();
    Derived::TypeRule { name: rule.name, premises, conclusion: instance(judgment, &rule.conclusion) }
}

fn instance(judgment: &Judgment, arguments: &[Pattern]) -> Formula {
    match judgment.kind {
        JudgmentKind::Typing => statement(FormulaKind::Has, arguments.to_vec()),
        JudgmentKind::Subtyping => statement(FormulaKind::Below, arguments.to_vec()),
        _ => statement(FormulaKind::Holds, judgment.filled(arguments.to_vec(), word)),
    }
}

fn antecedent(language: &Language, premise: &Antecedent) -> Formula {
    let (arguments, sign) = (premise.arguments().to_vec(), |text| word(Symbol::new(text)));
    let bare = match premise.kind {
        AntecedentKind::Holds(index) => instance(&language.judgments[index], &arguments),
        AntecedentKind::Fails(index) => {
            statement(FormulaKind::Holds, [vec![sign("¬")], language.judgments[index].filled(arguments, word)].concat())
        }
        AntecedentKind::Condition => statement(FormulaKind::Holds, arguments),
        AntecedentKind::Equal => statement(FormulaKind::Equal, arguments),
        AntecedentKind::Differ => {
            statement(FormulaKind::Holds, vec![arguments[0].clone(), sign("≠"), arguments[1].clone()])
        }
    };
    Formula { assumptions: premise.assumptions().to_vec(), is_repeated: premise.is_repeated(), ..bare }
}

fn statement(kind: FormulaKind, sides: Vec<Pattern>) -> Formula {
    Formula { kind, assumptions: Vec::new(), sides, is_repeated: false }
}

fn call(name: Symbol, callee: Callee, arguments: Vec<Pattern>) -> Pattern {
    Pattern { shape: Shape::Call(Call { name, callee, arguments, sealed: false }), span: Span::NONE }
}

fn word(name: Symbol) -> Pattern {
    literal(Term::symbol(name))
}

fn literal(atom: Term) -> Pattern {
    Pattern { shape: Shape::Literal(atom), span: Span::NONE }
}
