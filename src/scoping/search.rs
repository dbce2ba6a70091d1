//! Finding uses of a clause that expand. A name serves for most metavariables. Where the expansion takes one
//! apart, the shapes to try come from the patterns that it met.

use std::collections::VecDeque;

use super::probe::{Outcome, Probe};
use super::sketch::{Lengths, Sketch};
use crate::language::{Call, Callee, Clause, Directive, Language, Pattern, Shape};
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::SugarId;

/// The longest that an ellipsis is made, by how deeply the left side nests them.
const LONGEST: [usize; 6] = [1, 4, 3, 2, 2, 1];
const MAX_SKETCHES: usize = 128;

pub struct Evidence {
    /// The uses that expand.
    pub probes: Vec<Probe>,
    /// A use with a definition in place of each term.
    pub with_definitions: Option<Probe>,
}

/// How a sketch was arrived at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    /// It is the left side itself.
    Clause,
    /// A sugar's pattern asked for the shape.
    Pattern,
    /// Any shape that makes the use expand will do.
    Guess,
}

struct Search<'s> {
    setup: &'s Setup,
    which: (SugarId, usize),
    clause: &'s Clause,
    evidence: Evidence,
    queue: VecDeque<(Sketch, Lead)>,
    seen: Vec<String>,
}

pub fn gather(setup: &Setup, sugar: SugarId, number: usize) -> Result<Evidence, Fault> {
    let (language, clause) = (&*setup.language, &setup.sugar(sugar).clauses[number]);
    let (evidence, sketch) = (Evidence { probes: Vec::new(), with_definitions: None }, Sketch::of(language, clause));
    let seeds = (0..sketch.choices(language)).map(|choice| (sketch.clone().completed(language, choice), Lead::Clause));
    let queue = seeds.take(MAX_SKETCHES).collect();
    let mut search = Search { setup, which: (sugar, number), clause, evidence, queue, seen: Vec::new() };
    while let Some((sketch, lead)) = search.queue.pop_front() {
        setup.limits.signal.poll()?;
        if lead != Lead::Guess || !search.has_succeeded() {
            search.explore(&sketch, lead);
        }
    }
    Ok(search.evidence)
}

impl<'s> Search<'s> {
    fn has_succeeded(&self) -> bool {
        self.evidence.probes.iter().any(Probe::is_complete)
    }

    fn probe(&self, sketch: &Sketch, lengths: &Lengths) -> Probe {
        Probe::of(self.setup, self.which, sketch, lengths)
    }

    fn explore(&mut self, sketch: &Sketch, lead: Lead) {
        let depth = sketch.left.vars().map(|var| usize::from(var.depth)).max().unwrap_or(0);
        let longest = LONGEST[depth.min(LONGEST.len() - 1)];
        let mut probes = Vec::new();
        for length in usize::from(depth == 0 || lead != Lead::Clause)..=longest {
            probes.push(self.probe(sketch, &Lengths::all(length)));
            if lead != Lead::Clause && probes.last().is_some_and(|probe| probe.outcome == Outcome::Fails) {
                break;
            }
        }
        let complete = probes.iter().find(|probe| probe.is_complete());
        let guide = complete.or(probes.iter().find(|probe| probe.outcome == Outcome::Fails && probe.length > 0));
        if let Some(guide) = guide.filter(|_| lead == Lead::Clause || (complete.is_none() && !self.has_succeeded())) {
            self.refine(sketch, guide);
        }
        if lead == Lead::Clause && complete.is_none() {
            self.identify_arguments(sketch);
        }
        if let Some(probe) = complete.filter(|_| !self.has_succeeded()) {
            self.evidence.with_definitions = self.with_definitions(sketch, probe);
        }
        if complete.is_some() && probes.iter().all(|probe| probe.length < 2 || !probe.is_complete()) {
            self.lengthen_separately(sketch, longest);
        }
        self.evidence.probes.extend(probes.into_iter().filter(|probe| probe.outcome == Outcome::Expands));
    }

    /// One ellipsis may stand for an optional part, and so keep the others from growing with it.
    fn lengthen_separately(&mut self, sketch: &Sketch, longest: usize) {
        let (mut lengths, ellipses) = (Lengths::all(1), sketch.ellipses());
        for &ellipsis in ellipses.iter().filter(|_| ellipses.len() > 1) {
            lengths.exceptions.push((ellipsis, longest));
            match self.probe(sketch, &lengths) {
                probe if probe.is_complete() => self.evidence.probes.push(probe),
                _ => drop(lengths.exceptions.pop()),
            }
        }
    }

    /// Queues the sketches that give a shape to a metavariable of `sketch` that might need one.
    fn refine(&mut self, sketch: &Sketch, guide: &Probe) {
        let (setup, has_failed) = (self.setup, !guide.is_complete());
        let open = || guide.leaves.iter().filter(|(leaf, fate)| leaf.is_open && !fate.is_binder).map(|(leaf, _)| leaf);
        let mut asked: Vec<(usize, SugarId)> = Vec::new();
        // The last to be examined is the likeliest cause of a failure.
        for (position, sugar) in guide.findings.examined.iter().rev() {
            let question = open().find(|leaf| leaf.position == *position).map(|leaf| (leaf.variable, *sugar));
            asked.extend(question.filter(|question| !asked.contains(question)));
        }
        for (variable, sugar) in asked {
            let shapes = setup.sugar(sugar).clauses.iter().flat_map(|clause| operands(&clause.left));
            for shape in shapes.filter(|shape| has_failed || shape.as_list().is_some()) {
                self.enqueue(sketch, variable, shape, Lead::Pattern);
            }
        }
        if has_failed {
            let guesses = self.guesses(guide);
            for leaf in open().filter(|leaf| !leaf.source.is_inside) {
                guesses.iter().for_each(|shape| self.enqueue(sketch, leaf.variable, shape, Lead::Guess));
            }
        }
    }

    /// A metafunction may look one of its arguments up among the others, as a constructor's among a record's fields.
    fn identify_arguments(&mut self, sketch: &Sketch) {
        let parts = self.clause.rights().into_iter().flat_map(Pattern::parts);
        for call in parts.filter(|part| matches!(part.shape, Shape::Call(_))) {
            let mut arguments = call.vars().map(|var| var.index);
            let Some(sought) = arguments.next() else { continue };
            let others = arguments.filter(|&other| other != sought);
            self.queue.extend(others.map(|other| (sketch.identified(other, sought), Lead::Guess)));
        }
    }

    /// The shapes that a core form or a metafunction may have wanted, when no sugar is to blame for a failure.
    fn guesses(&self, failure: &Probe) -> Vec<&'s Pattern> {
        let language = &*self.setup.language;
        if failure.findings.has_misfit {
            return language.bindings.iter().flat_map(|binding| operands(&binding.form.pattern)).collect();
        }
        let definitions = language.definitions.iter().filter(|_| !failure.findings.was_refused);
        let calls = [self.clause].into_iter().chain(definitions).flat_map(Clause::rights).flat_map(Pattern::parts);
        let functions = calls.filter_map(|part| match part.shape {
            Shape::Call(Call { callee: Callee::Function(index), .. }) => Some(&language.functions[index]),
            _ => None,
        });
        functions.flat_map(|function| &function.clauses).flat_map(|clause| operands(&clause.left)).collect()
    }

    fn enqueue(&mut self, sketch: &Sketch, variable: usize, shape: &Pattern, lead: Lead) {
        let repeats = shape.parts().into_iter().any(|part| part.as_repeat().is_some());
        for length in [1, 0].into_iter().take(1 + usize::from(repeats)) {
            if self.seen.len() == MAX_SKETCHES {
                return;
            }
            let refined = sketch.refined(variable, shape, length).completed(&self.setup.language, 0);
            let outline = refined.left.spelled(&|var| format!("{{{}}}", var.class));
            if !self.seen.contains(&outline) {
                self.seen.push(outline);
                self.queue.push_back((refined, lead));
            }
        }
    }

    fn with_definitions(&self, sketch: &Sketch, probe: &Probe) -> Option<Probe> {
        let definition = simplest_definition(&self.setup.language)?;
        let wholes = probe.leaves.iter().filter(|(leaf, _)| leaf.is_open && !leaf.source.is_inside);
        let terms = wholes.filter(|(_, fate)| fate.is_term() && !fate.is_assigned);
        let sketch = terms.fold(sketch.clone(), |sketch, (leaf, _)| sketch.refined(leaf.variable, definition, 1));
        Some(self.probe(&sketch, &Lengths::all(probe.length))).filter(|probe| probe.outcome != Outcome::Elsewhere)
    }
}

/// The lists and the literals within a left side, apart from its head.
fn operands(left: &Pattern) -> impl Iterator<Item = &Pattern> {
    let has_a_head = left.as_list().and_then(|list| list.items.first()).is_some_and(|head| head.as_name().is_some());
    let parts = left.children().skip(has_a_head.into()).flat_map(Pattern::parts);
    parts.filter(|part| matches!(part.shape, Shape::List(_) | Shape::Literal(_)))
}

/// The left side of the first `definition` that just declares variables.
fn simplest_definition(language: &Language) -> Option<&Pattern> {
    let declares = |clause: &&Clause| {
        matches!(clause.right[0].shape, Shape::Call(Call { callee: Callee::Directive(Directive::Variables), .. }))
    };
    language.definitions.iter().find(declares).map(|clause| &clause.left)
}
