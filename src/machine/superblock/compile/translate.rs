//! Evaluating an entry's paths and residual code symbolically.

use std::rc::Rc;

use super::Compiler;
use super::guard::Fails;
use crate::machine::superblock::instruction::Instruction;
use crate::machine::superblock::symbolic::{EnvPath, Extension, NewCell, SymbolicEnv, SymbolicTerm};
use crate::rewrite::{Effect, Operation, Path, Residual, ResidualEnv, Test};
use crate::term::{Address, Term, Variants, deeper};

/// What an entry's paths start from.
#[derive(Clone)]
pub struct SymbolicRegisters {
    pub env: SymbolicEnv,
    pub operands: Vec<SymbolicTerm>,
}

impl Compiler<'_> {
    pub fn read(&mut self, path: &Path, from: &SymbolicRegisters) -> SymbolicTerm {
        let mut whole = |path: &Path| Rc::new(self.read_path(path, from));
        match path {
            Path::Constant(_) => SymbolicTerm::At(path.clone()),
            Path::Operand(index) => from.operands[*index].clone(),
            Path::Head(list) => SymbolicTerm::At(Path::Head(whole(list))),
            Path::Tail(list) => SymbolicTerm::At(Path::Tail(whole(list))),
            Path::Local(address) => self.variable(&from.env, *address),
            Path::Captured(closure, address) => {
                let env = SymbolicEnv::At(EnvPath::Of { closure: self.read_path(closure, from), up: 0 });
                self.variable(&env, *address)
            }
        }
    }

    pub fn read_path(&mut self, path: &Path, from: &SymbolicRegisters) -> Path {
        let term = self.read(path, from);
        self.path_to(&term)
    }

    fn variable(&self, env: &SymbolicEnv, Address { up, index }: Address) -> SymbolicTerm {
        match self.state.up(env, up) {
            SymbolicEnv::Extended(env) => self.state.envs[env].0.terms[index as usize].clone(),
            SymbolicEnv::At(EnvPath::Here { up }) => SymbolicTerm::At(Path::Local(Address { up, index })),
            SymbolicEnv::At(EnvPath::Of { closure: Path::Constant(Term::Closure(closure)), up }) => {
                SymbolicTerm::At(Path::Constant(closure.env.get(Address { up, index }).clone()))
            }
            SymbolicEnv::At(EnvPath::Of { closure, up }) => {
                SymbolicTerm::At(Path::Captured(Rc::new(closure), Address { up, index }))
            }
            SymbolicEnv::At(EnvPath::Made(_)) => {
                unreachable!("an environment that is made is still known by its parts")
            }
        }
    }

    pub fn env(&mut self, env: &ResidualEnv, from: &SymbolicRegisters) -> SymbolicEnv {
        match env {
            ResidualEnv::Here { up } => self.state.up(&from.env, *up),
            ResidualEnv::Of { closure, up } => {
                SymbolicEnv::At(EnvPath::Of { closure: self.read_path(closure, from), up: *up })
            }
            ResidualEnv::Extend(parent, terms) => {
                let parent = self.env(parent, from);
                let terms = terms.iter().map(|term| deeper(|| self.make(term, from))).collect();
                self.state.envs.push((Rc::new(Extension { parent, terms }), None));
                SymbolicEnv::Extended(self.state.envs.len() - 1)
            }
        }
    }

    pub fn make(&mut self, residual: &Residual, from: &SymbolicRegisters) -> SymbolicTerm {
        let (path, shape) = match residual {
            Residual::Read(path) => return self.read(path, from),
            Residual::Close { code, env, value_class } => {
                let env = self.env(env, from);
                let instruction = Instruction::Close(code.clone(), self.path_to_env(&env), *value_class);
                (self.result_of(instruction, Variants::CLOSURE), Some(Test::Code(code.clone(), *value_class)))
            }
            Residual::List { items, tail, stamp, value_class } => {
                let mut made = |item| {
                    let item = deeper(|| self.make(item, from));
                    Residual::Read(self.path_to(&item))
                };
                let (items, tail) = (items.iter().map(&mut made).collect(), self.read_path(tail, from));
                let list = Residual::List { items, tail, stamp: *stamp, value_class: *value_class };
                (self.result_of(Instruction::Make(list.into()), Variants::ALL), None)
            }
            Residual::Context => unreachable!("`can_take` refuses such an entry"),
        };
        shape.into_iter().for_each(|shape| self.state.knowledge.pass(&path, shape));
        SymbolicTerm::At(path)
    }

    pub fn operate(&mut self, operation: &Operation, from: &SymbolicRegisters) -> Result<SymbolicTerm, Fails> {
        match operation {
            Operation::Primitive(primitive, paths) => {
                let arguments: Vec<SymbolicTerm> = paths.iter().map(|path| self.read(path, from)).collect();
                self.call(primitive, &arguments)
            }
            Operation::Make(residual) => Ok(self.make(residual, from)),
            Operation::New(name, kind, content) => {
                let cell = NewCell { name: *name, kind: *kind, content: self.make(content, from) };
                self.state.cells.push((Rc::new(cell), None));
                Ok(SymbolicTerm::Cell(self.state.cells.len() - 1))
            }
            Operation::Fresh(name) => Ok(SymbolicTerm::At(self.result_of(Instruction::Fresh(*name), Variants::FRESH))),
            Operation::Where => {
                Ok(SymbolicTerm::At(self.result_of(Instruction::Where(self.state.blame), Variants::INT)))
            }
            Operation::Plug(..) | Operation::Replace { .. } => {
                unreachable!("`can_take` refuses such an entry")
            }
        }
    }

    pub fn perform(&mut self, effects: &[Effect], is_in_library: bool, from: &SymbolicRegisters) {
        for effect in effects {
            let mut all = |paths: &[Path]| paths.iter().map(|path| self.read_path(path, from)).collect::<Vec<_>>();
            let effect = match effect {
                Effect::Set { cell, content } => {
                    let content = self.read_path(content, from);
                    // No one watches a library's variables, so one that is not allocated yet need not be.
                    if let SymbolicTerm::Cell(index) = self.read(cell, from)
                        && let (cell, None) = &mut self.state.cells[index]
                        && is_in_library
                    {
                        let (name, content) = (cell.name, SymbolicTerm::At(content));
                        *cell = Rc::new(NewCell { name, kind: cell.kind.once_assigned(), content });
                        continue;
                    }
                    let cell = self.read_path(cell, from);
                    self.state.knowledge.forget_cells();
                    self.state.knowledge.hold(&cell, None, SymbolicTerm::At(content.clone()));
                    Effect::Set { cell, content }
                }
                Effect::Change(primitive, paths) => {
                    let paths = all(paths).into();
                    self.state.knowledge.forget_data();
                    Effect::Change(primitive, paths)
                }
                Effect::Print(paths) => Effect::Print(all(paths)),
                Effect::Remark(paths) => Effect::Remark(all(paths)),
                Effect::Error(..) => unreachable!("`can_take` refuses such an entry"),
            };
            self.emit(Instruction::Perform { effect, is_in_library });
        }
    }

    /// Makes the term, if that was deferred.
    pub fn path_to(&mut self, term: &SymbolicTerm) -> Path {
        match term {
            SymbolicTerm::At(path) => path.clone(),
            SymbolicTerm::Is(path, variants) => match self.state.knowledge.variants(path) {
                possible if possible.are_among(*variants) => Path::Constant(Term::True),
                possible if possible.are_among(!*variants) => Path::Constant(Term::False),
                _ => self.result_of(Instruction::Is(path.clone(), *variants), Variants::BOOLEAN),
            },
            &SymbolicTerm::Cell(index) => Path::Operand(self.state.cells[index].1.unwrap_or_else(|| {
                let cell = self.state.cells[index].0.clone();
                let instruction = Instruction::New(cell.name, cell.kind, self.path_to(&cell.content));
                let path = self.result_of(instruction, Variants::CELL);
                self.state.knowledge.hold(&path, None, cell.content.clone());
                *self.state.cells[index].1.insert(self.state.made_operands - 1)
            })),
        }
    }

    /// Makes the environment, if that was deferred.
    pub fn path_to_env(&mut self, env: &SymbolicEnv) -> EnvPath {
        let &SymbolicEnv::Extended(index) = env else {
            let SymbolicEnv::At(path) = env else { unreachable!() };
            return path.clone();
        };
        EnvPath::Made(self.state.envs[index].1.unwrap_or_else(|| {
            let extension = self.state.envs[index].0.clone();
            let parent = deeper(|| self.path_to_env(&extension.parent));
            let terms = extension.terms.iter().map(|term| self.path_to(term)).collect();
            self.emit(Instruction::Extend(parent, terms));
            self.state.made_envs += 1;
            *self.state.envs[index].1.insert(self.state.made_envs - 1)
        }))
    }
}
