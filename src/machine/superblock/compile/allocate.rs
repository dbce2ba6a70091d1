//! Making what was deferred, once something needs it.

use super::Compiler;
use crate::machine::superblock::instruction::Instruction;
use crate::machine::superblock::symbolic::{Allocation, AllocationId, EnvPath, SymbolicEnv, SymbolicTerm};
use crate::rewrite::{Effect, Path, Test};
use crate::term::{Term, Variants, deeper};

/// A function that is to be assigned to its home: the two allocations, and whether a library defined it.
type Definition = (AllocationId, AllocationId, bool);

impl Compiler<'_> {
    pub fn path_to(&mut self, term: &SymbolicTerm) -> Path {
        match term {
            SymbolicTerm::At(path) => path.clone(),
            SymbolicTerm::Is(path, variants) => match self.state.knowledge.variants(path) {
                possible if possible.are_among(*variants) => Path::Constant(Term::True),
                possible if possible.are_among(!*variants) => Path::Constant(Term::False),
                _ => self.result_of(Instruction::Is(path.clone(), *variants), Variants::BOOLEAN),
            },
            SymbolicTerm::Allocated(id) => Path::Operand(self.allocate(*id)),
        }
    }

    pub fn path_to_env(&mut self, env: &SymbolicEnv) -> EnvPath {
        match env {
            SymbolicEnv::At(path) => path.clone(),
            SymbolicEnv::Allocated(id) => EnvPath::Made(self.allocate(*id)),
        }
    }

    /// Gives its index among the operands or the environments. A function may be in its own environment, so each
    /// definition is carried out last.
    pub fn allocate(&mut self, id: AllocationId) -> usize {
        let mut definitions = Vec::new();
        let index = self.allocate_with(id, &mut definitions);
        while let Some((home, function, is_in_library)) = definitions.pop() {
            let [cell, content] = [home, function].map(|id| Path::Operand(self.allocate_with(id, &mut definitions)));
            self.state.knowledge.hold(&cell, None, SymbolicTerm::Allocated(function));
            self.emit(Instruction::Perform { effect: Effect::Set { cell, content }, is_in_library });
        }
        index
    }

    fn allocate_with(&mut self, id: AllocationId, definitions: &mut Vec<Definition>) -> usize {
        let (allocation, made) = self.state.allocations[id].clone();
        if let Some(index) = made {
            return index;
        }
        let instruction = match &*allocation {
            Allocation::Env { parent, terms } => {
                let parent = self.part_of_env(parent, definitions);
                Instruction::Extend(parent, terms.iter().map(|term| self.part(term, definitions)).collect())
            }
            Allocation::Cell { name, kind, content } => match self.state.deferred(content) {
                Some((function, &Allocation::Closure { home: Some((home, is_in_library)), .. })) if home == id => {
                    definitions.push((home, function, is_in_library));
                    Instruction::New(*name, *kind, Path::Constant(Term::Nil))
                }
                _ => Instruction::New(*name, *kind, self.part(content, definitions)),
            },
            Allocation::Closure { code, env, class, home } => {
                if let Some((home, _)) = home {
                    self.allocate_with(*home, definitions);
                }
                Instruction::Close(code.clone(), self.part_of_env(env, definitions), *class)
            }
            Allocation::Pair([first, second]) => {
                Instruction::Cons(self.part(first, definitions), self.part(second, definitions))
            }
        };
        if let Allocation::Env { .. } = *allocation {
            self.emit(instruction);
            self.state.made_envs += 1;
            return *self.state.allocations[id].1.insert(self.state.made_envs - 1);
        }
        let (index, is_empty) =
            (self.state.made_operands, matches!(instruction, Instruction::New(.., Path::Constant(Term::Nil))));
        let result = self.result_of(instruction, allocation.variant());
        let knowledge = &mut self.state.knowledge;
        match &*allocation {
            Allocation::Cell { content, .. } if !is_empty => knowledge.hold(&result, None, content.clone()),
            Allocation::Closure { code, class, .. } => knowledge.pass(&result, Test::Code(code.clone(), *class)),
            Allocation::Pair(parts) => (0..2).for_each(|at| knowledge.hold(&result, Some(at), parts[at].clone())),
            _ => {}
        }
        *self.state.allocations[id].1.insert(index)
    }

    fn part(&mut self, term: &SymbolicTerm, definitions: &mut Vec<Definition>) -> Path {
        let SymbolicTerm::Allocated(id) = *term else { return self.path_to(term) };
        Path::Operand(deeper(|| self.allocate_with(id, definitions)))
    }

    fn part_of_env(&mut self, env: &SymbolicEnv, definitions: &mut Vec<Definition>) -> EnvPath {
        let SymbolicEnv::Allocated(id) = *env else { return self.path_to_env(env) };
        EnvPath::Made(deeper(|| self.allocate_with(id, definitions)))
    }
}
