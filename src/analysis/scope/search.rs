//! Finding uses of a clause that expand. A name serves for most metavariables. Where the expansion takes one
//! apart, the shapes to try come from the patterns that it met.

use std::collections::VecDeque;

use super::probe::{Probe, ProbeResult};
use super::sketch::{Lengths, Sketch};
use crate::analysis::add_new;
use crate::language::{Call, Callee, Clause, Directive, Language, Pattern, Shape};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::SugarId;

/// The longest that an ellipsis is made, by how deeply the left side nests them.
const LONGEST: [usize; 6] = [1, 4, 3, 2, 2, 1];
const MAX_SKETCHES: usize = 96;

#[derive(Default)]
pub struct Evidence {
    /// The uses that expand.
    pub probes: Vec<Probe>,
    /// A use with a definition in place of each term.
    pub with_definitions: Option<Probe>,
}

struct SampleSearch<'s> {
    cx: &'s GlobalContext,
    which: (SugarId, usize),
    clause: &'s Clause,
    evidence: Evidence,
    /// Sketches with a shape that some sugar's pattern asked for.
    queue: VecDeque<Sketch>,
    /// The outlines of the refined sketches so far.
    seen: Vec<String>,
}

pub fn gather(cx: &GlobalContext, sugar: SugarId, number: usize) -> Result<Evidence, Diagnostic> {
    let (language, clause) = (&*cx.language, &cx.sugar(sugar).clauses[number]);
    let (evidence, queue, seen) = Default::default();
    let mut search = SampleSearch { cx, which: (sugar, number), clause, evidence, queue, seen };
    let (left, mut first) = (Sketch::of(language, clause), None);
    for choice in 0..left.choices(language) {
        let sketch = left.clone().completed(language, choice);
        if let Some(guide) = search.explore(&sketch, true)? {
            search.refine(&sketch, &guide);
            first.get_or_insert((sketch, guide));
        }
    }
    while let Some(sketch) = search.queue.pop_front() {
        if let Some(failure) = search.explore(&sketch, false)?.filter(|_| !search.has_succeeded()) {
            search.refine(&sketch, &failure);
        }
    }
    if let Some((sketch, failure)) = first.filter(|_| !search.has_succeeded()) {
        search.guess(&sketch, &failure)?;
    }
    Ok(search.evidence)
}

impl<'s> SampleSearch<'s> {
    fn has_succeeded(&self) -> bool {
        self.evidence.probes.iter().any(Probe::is_complete)
    }

    fn probe(&self, sketch: &Sketch, lengths: &Lengths) -> Probe {
        Probe::of(self.cx, self.which, sketch, lengths)
    }

    /// Keeps the uses of a sketch that expand. Gives the first of them, or else the first that fails.
    fn explore(&mut self, sketch: &Sketch, is_left_side: bool) -> Result<Option<Probe>, Diagnostic> {
        self.cx.limits.signal.poll()?;
        let depth = sketch.left.vars().map(|var| usize::from(var.depth)).max().unwrap_or(0);
        let (longest, is_first) = (LONGEST[depth.min(LONGEST.len() - 1)], !self.has_succeeded());
        // Longer uses only tell how far a binder reaches, and a further shape matters only for binders of its own.
        let is_telling = |probe: &Probe| if is_left_side || is_first { probe.binds() } else { probe.binds_inside() };
        let mut probes: Vec<Probe> = Vec::new();
        for length in 1..=longest {
            let probe = self.probe(sketch, &Lengths::all(length));
            let goes_on = match probe.outcome {
                ProbeResult::Elsewhere => true,
                ProbeResult::Expands => is_telling(&probe) || (is_left_side && length == 1),
                ProbeResult::Fails => is_left_side && length < 3,
            };
            probes.push(probe);
            if !goes_on {
                break;
            }
        }
        let Some(complete) = probes.iter().find(|probe| probe.is_complete()).cloned() else {
            return Ok(probes.into_iter().find(|probe| probe.outcome == ProbeResult::Fails));
        };
        probes.retain(Probe::is_complete);
        let is_only_short = probes.iter().all(|probe| probe.length == 1);
        self.evidence.probes.extend(probes);
        if is_first {
            self.evidence.with_definitions = self.with_definitions(sketch, &complete);
        }
        if depth > 0 && is_telling(&complete) {
            self.keep(self.probe(sketch, &Lengths::all(0)));
            if is_only_short {
                self.lengthen_separately(sketch, longest);
            }
        }
        Ok(Some(complete))
    }

    /// Adds a probe to the evidence if it expands, and says whether it did.
    fn keep(&mut self, probe: Probe) -> bool {
        let expands = probe.outcome == ProbeResult::Expands;
        self.evidence.probes.extend(expands.then_some(probe));
        expands
    }

    /// One ellipsis may stand for an optional part, and so keep the others from growing with it.
    fn lengthen_separately(&mut self, sketch: &Sketch, longest: usize) {
        let (mut lengths, ellipses) = (Lengths::all(1), sketch.ellipses());
        for &ellipsis in ellipses.iter().filter(|_| ellipses.len() > 1) {
            lengths.exceptions.push((ellipsis, longest));
            if !self.keep(self.probe(sketch, &lengths)) {
                lengths.exceptions.pop();
            }
        }
    }

    /// Queues the sketches that give a metavariable one of the shapes that a sugar looked for in it.
    fn refine(&mut self, sketch: &Sketch, guide: &Probe) {
        let cx = self.cx;
        let mut asked: Vec<(usize, SugarId)> = Vec::new();
        // The last to be examined is the likeliest cause of a failure.
        for (position, sugar) in guide.findings.examined.iter().rev() {
            let leaf = guide.shapeable_leaves().find(|leaf| leaf.position == *position);
            asked.extend(leaf.map(|leaf| (leaf.variable, *sugar)).filter(|question| !asked.contains(question)));
        }
        for (variable, sugar) in asked {
            let shapes = cx.sugar(sugar).clauses.iter().flat_map(|clause| operands(&clause.left));
            for shape in shapes.filter(|shape| !guide.is_complete() || shape.as_list().is_some()) {
                let sketches = self.new_sketches(sketch, variable, shape);
                self.queue.extend(sketches);
            }
        }
    }

    /// When no sugar's pattern explains a failure, takes the first change that makes the use expand.
    fn guess(&mut self, sketch: &Sketch, failure: &Probe) -> Result<(), Diagnostic> {
        for identified in self.with_arguments_identified(sketch) {
            if self.explore(&identified, false)?.is_some_and(|probe| probe.is_complete()) {
                return Ok(());
            }
        }
        self.seen.clear();
        let shapes = self.guessed_shapes(failure);
        for (leaf, shape) in failure.shapeable_leaves().flat_map(|leaf| shapes.iter().map(move |shape| (leaf, shape))) {
            for refined in self.new_sketches(sketch, leaf.variable, shape) {
                if self.explore(&refined, false)?.is_some_and(|probe| probe.is_complete()) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// A metafunction may look one of its arguments up among the others, as a constructor's among a record's fields.
    fn with_arguments_identified(&self, sketch: &Sketch) -> Vec<Sketch> {
        let mut sketches = Vec::new();
        for (_, call) in self.clause.calls() {
            let mut arguments = call.vars().map(|var| var.index);
            let Some(sought) = arguments.next() else { continue };
            sketches.extend(arguments.filter(|&other| other != sought).map(|other| sketch.identified(other, sought)));
        }
        sketches
    }

    /// The shapes that a core form or a metafunction may have wanted.
    fn guessed_shapes(&self, failure: &Probe) -> Vec<&'s Pattern> {
        let language = &*self.cx.language;
        if failure.findings.has_misfit {
            return language.bindings.iter().flat_map(|binding| operands(&binding.form.pattern)).collect();
        }
        let definitions = language.definitions.iter().filter(|_| !failure.findings.was_refused);
        let calls = [self.clause].into_iter().chain(definitions).flat_map(Clause::calls);
        let functions = calls.filter_map(|(call, _)| match call.callee {
            Callee::Function(index) => Some(&language.functions[index]),
            _ => None,
        });
        functions.flat_map(|function| &function.clauses).flat_map(|clause| operands(&clause.left)).collect()
    }

    /// The refinements of a sketch that put `shape` in place of a metavariable, but for those already seen.
    fn new_sketches(&mut self, sketch: &Sketch, variable: usize, shape: &Pattern) -> Vec<Sketch> {
        let mut sketches = Vec::new();
        for length in [1, 0].into_iter().take(1 + shape.nesting()) {
            if self.seen.len() == MAX_SKETCHES {
                break;
            }
            let refined = sketch.refined(variable, shape, length).completed(&self.cx.language, 0);
            // Every metavariable that is left becomes a name, whatever its class.
            if add_new(&mut self.seen, refined.left.spelled(&|_| "{}".to_owned())) {
                sketches.push(refined);
            }
        }
        sketches
    }

    fn with_definitions(&self, sketch: &Sketch, probe: &Probe) -> Option<Probe> {
        let definition = simplest_definition(&self.cx.language)?;
        let wholes = probe.leaves.iter().filter(|(leaf, _)| leaf.is_open && !leaf.source.is_inside);
        let terms = wholes.filter(|(_, occurs)| occurs.is_term() && !occurs.is_assigned);
        let sketch = terms.fold(sketch.clone(), |sketch, (leaf, _)| sketch.refined(leaf.variable, definition, 1));
        Some(self.probe(&sketch, &Lengths::all(probe.length))).filter(|probe| probe.outcome != ProbeResult::Elsewhere)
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
