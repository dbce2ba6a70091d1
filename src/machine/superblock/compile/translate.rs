//! Evaluating an entry's paths and residual code symbolically.

use std::rc::Rc;

use super::Compiler;
use super::guard::Fails;
use crate::machine::superblock::Pace;
use crate::machine::superblock::instruction::Instruction;
use crate::machine::superblock::symbolic::{Allocation, EnvPath, SymbolicEnv, SymbolicTerm};
use crate::rewrite::{Effect, Operation, Path, Residual, ResidualEnv};
use crate::term::{Address, CellKind, Term, Variants, deeper};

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
                let env = self.env_of(closure, from);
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
            SymbolicEnv::Allocated(id) if let Allocation::Env { terms, .. } = &*self.state.allocations[id].0 => {
                terms[index as usize].clone()
            }
            SymbolicEnv::At(EnvPath::Here { up }) => SymbolicTerm::At(Path::Local(Address { up, index })),
            SymbolicEnv::At(EnvPath::Of { closure: Path::Constant(Term::Closure(closure)), up }) => {
                SymbolicTerm::At(Path::Constant(closure.env.get(Address { up, index }).clone()))
            }
            SymbolicEnv::At(EnvPath::Of { closure, up }) => {
                SymbolicTerm::At(Path::Captured(Rc::new(closure), Address { up, index }))
            }
            _ => {
                unreachable!("an environment that is made is still known by its parts")
            }
        }
    }

    fn env_of(&mut self, closure: &Path, from: &SymbolicRegisters) -> SymbolicEnv {
        let closure = self.read(closure, from);
        match self.state.allocation(&closure) {
            Some(Allocation::Closure { env, .. }) => env.clone(),
            _ => SymbolicEnv::At(EnvPath::Of { closure: self.path_to(&closure), up: 0 }),
        }
    }

    pub fn env(&mut self, env: &ResidualEnv, from: &SymbolicRegisters) -> SymbolicEnv {
        match env {
            ResidualEnv::Here { up } => self.state.up(&from.env, *up),
            ResidualEnv::Of { closure, up } => {
                let env = self.env_of(closure, from);
                self.state.up(&env, *up)
            }
            ResidualEnv::Extend(parent, terms) => {
                let parent = self.env(parent, from);
                let terms = terms.iter().map(|term| deeper(|| self.make(term, from))).collect();
                SymbolicEnv::Allocated(self.state.defer(Allocation::Env { parent, terms }))
            }
        }
    }

    pub fn make(&mut self, residual: &Residual, from: &SymbolicRegisters) -> SymbolicTerm {
        match residual {
            Residual::Read(path) => self.read(path, from),
            Residual::Close { code, env, value_class } => {
                let (code, env, class) = (code.clone(), self.env(env, from), *value_class);
                SymbolicTerm::Allocated(self.state.defer(Allocation::Closure { code, env, class, home: None }))
            }
            Residual::List { items, tail, stamp, value_class } => {
                let mut made = |item| {
                    let item = deeper(|| self.make(item, from));
                    Residual::Read(self.path_to(&item))
                };
                let (items, tail) = (items.iter().map(&mut made).collect(), self.read_path(tail, from));
                let list = Residual::List { items, tail, stamp: *stamp, value_class: *value_class };
                SymbolicTerm::At(self.result_of(Instruction::Make(list.into()), Variants::ALL))
            }
            Residual::Context => unreachable!("`can_take` refuses such an entry"),
        }
    }

    pub fn operate(&mut self, operation: &Operation, from: &SymbolicRegisters) -> Result<SymbolicTerm, Fails> {
        match operation {
            Operation::Primitive(primitive, paths) => {
                let arguments: Vec<SymbolicTerm> = paths.iter().map(|path| self.read(path, from)).collect();
                self.call(primitive, &arguments)
            }
            Operation::Make(residual) => Ok(self.make(residual, from)),
            Operation::New(name, kind, content) => {
                let cell = Allocation::Cell { name: *name, kind: *kind, content: self.make(content, from) };
                Ok(SymbolicTerm::Allocated(self.state.defer(cell)))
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
                    let (cell, content) = (self.read(cell, from), self.read(content, from));
                    if self.assign_deferred(&cell, &content, is_in_library).is_some() {
                        continue;
                    }
                    let (held, content, cell) = (content.clone(), self.path_to(&content), self.path_to(&cell));
                    self.state.knowledge.forget_cells();
                    self.state.knowledge.hold(&cell, None, held);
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

    /// Assigns a cell that has not been made, if no one can tell that from assigning it later.
    fn assign_deferred(&mut self, cell: &SymbolicTerm, content: &SymbolicTerm, is_in_library: bool) -> Option<()> {
        let (id, &Allocation::Cell { name, kind, content: ref old }) = self.state.deferred(cell)? else { return None };
        let is_a_home = matches!(self.state.deferred(old), Some((_, Allocation::Closure { home: Some(_), .. })));
        if is_a_home || !(is_in_library || self.pace == Pace::Unwatched) {
            return None;
        }
        let content = match self.state.deferred(content) {
            Some((function, Allocation::Closure { code, env, class, home: None })) if kind == CellKind::Defined => {
                let (code, env, home) = (code.clone(), env.clone(), Some((id, is_in_library)));
                self.state.allocations[function].0 = Rc::new(Allocation::Closure { code, env, class: *class, home });
                content.clone()
            }
            _ => {
                // Making the content may make the cell too. A function takes its name from a cell that is made.
                let path = self.path_to(content);
                let may_name =
                    kind == CellKind::Defined && Variants::CLOSURE.are_among(self.state.knowledge.variants(&path));
                self.state.deferred(cell).filter(|_| is_in_library || !may_name).map(|_| SymbolicTerm::At(path))?
            }
        };
        self.state.allocations[id].0 = Rc::new(Allocation::Cell { name, kind: kind.once_assigned(), content });
        Some(())
    }
}
