//! From a case's paths and recipes, which are read at its own site, to terms as a route holds them.

use std::rc::Rc;

use super::compose::Composer;
use super::forecast::{Extension, Held, HeldEnv, NewCell};
use super::instruction::{EnvPath, Instruction};
use super::knowledge::Fails;
use crate::rewrite::{Effect, EnvRecipe, Operation, Path, Recipe, Test};
use crate::term::{Address, Term, Variants, deeper};

/// What a case's paths start from.
#[derive(Clone)]
pub struct Reading {
    pub env: HeldEnv,
    pub operands: Vec<Held>,
}

impl Composer<'_> {
    pub fn read(&mut self, path: &Path, reading: &Reading) -> Held {
        let mut whole = |path: &Path| Rc::new(self.read_path(path, reading));
        match path {
            Path::Constant(_) => Held::At(path.clone()),
            Path::Operand(index) => reading.operands[*index].clone(),
            Path::Head(list) => Held::At(Path::Head(whole(list))),
            Path::Tail(list) => Held::At(Path::Tail(whole(list))),
            Path::Local(address) => self.variable(&reading.env, *address),
            Path::Captured(closure, address) => {
                let env = HeldEnv::At(EnvPath::Of { closure: self.read_path(closure, reading), up: 0 });
                self.variable(&env, *address)
            }
        }
    }

    fn read_path(&mut self, path: &Path, reading: &Reading) -> Path {
        let term = self.read(path, reading);
        self.path_to(&term)
    }

    fn variable(&self, env: &HeldEnv, Address { up, index }: Address) -> Held {
        match self.forecast.up(env, up) {
            HeldEnv::Extended(env) => self.forecast.envs[env].0.terms[index as usize].clone(),
            HeldEnv::At(EnvPath::Here { up }) => Held::At(Path::Local(Address { up, index })),
            HeldEnv::At(EnvPath::Of { closure: Path::Constant(Term::Closure(closure)), up }) => {
                Held::At(Path::Constant(closure.env.get(Address { up, index }).clone()))
            }
            HeldEnv::At(EnvPath::Of { closure, up }) => {
                Held::At(Path::Captured(Rc::new(closure), Address { up, index }))
            }
            HeldEnv::At(EnvPath::Made(_)) => unreachable!("an environment that is made is still known by its parts"),
        }
    }

    pub fn env(&mut self, env: &EnvRecipe, reading: &Reading) -> HeldEnv {
        match env {
            EnvRecipe::Here { up } => self.forecast.up(&reading.env, *up),
            EnvRecipe::Of { closure, up } => {
                HeldEnv::At(EnvPath::Of { closure: self.read_path(closure, reading), up: *up })
            }
            EnvRecipe::Extend(parent, terms) => {
                let parent = self.env(parent, reading);
                let terms = terms.iter().map(|term| deeper(|| self.make(term, reading))).collect();
                self.forecast.envs.push((Rc::new(Extension { parent, terms }), None));
                HeldEnv::Extended(self.forecast.envs.len() - 1)
            }
        }
    }

    pub fn make(&mut self, recipe: &Recipe, reading: &Reading) -> Held {
        let (path, shape) = match recipe {
            Recipe::Read(path) => return self.read(path, reading),
            Recipe::Close { code, env, value_class } => {
                let env = self.env(env, reading);
                let instruction = Instruction::Close(code.clone(), self.path_to_env(&env), *value_class);
                (self.result_of(instruction, Variants::CLOSURE), Some(Test::Code(code.clone(), *value_class)))
            }
            Recipe::List { items, tail, stamp, value_class } => {
                let mut made = |item| {
                    let item = deeper(|| self.make(item, reading));
                    Recipe::Read(self.path_to(&item))
                };
                let (items, tail) = (items.iter().map(&mut made).collect(), self.read_path(tail, reading));
                let list = Recipe::List { items, tail, stamp: *stamp, value_class: *value_class };
                (self.result_of(Instruction::Make(list), Variants::ALL), None)
            }
            Recipe::Context => unreachable!("such a case is not taken"),
        };
        shape.into_iter().for_each(|shape| self.forecast.knowledge.pass(&path, shape));
        Held::At(path)
    }

    pub fn operate(&mut self, operation: &Operation, reading: &Reading) -> Result<Held, Fails> {
        match operation {
            Operation::Primitive(primitive, paths) => {
                let arguments: Vec<Held> = paths.iter().map(|path| self.read(path, reading)).collect();
                self.call(primitive, &arguments)
            }
            Operation::Make(recipe) => Ok(self.make(recipe, reading)),
            Operation::New(name, kind, content) => {
                let cell = NewCell { name: *name, kind: *kind, content: self.make(content, reading) };
                self.forecast.cells.push((Rc::new(cell), None));
                Ok(Held::Cell(self.forecast.cells.len() - 1))
            }
            Operation::Fresh(name) => {
                let instruction = Instruction::Let(Operation::Fresh(*name), self.turning());
                Ok(Held::At(self.result_of(instruction, Variants::FRESH)))
            }
            Operation::Where | Operation::Plug(..) | Operation::Replace { .. } => {
                unreachable!("such a case is not taken")
            }
        }
    }

    pub fn perform(&mut self, effects: &[Effect], is_in_library: bool, reading: &Reading) {
        for effect in effects {
            let mut all = |paths: &[Path]| paths.iter().map(|path| self.read_path(path, reading)).collect::<Vec<_>>();
            let effect = match effect {
                Effect::Set { cell, content } => {
                    let (cell, content) = (self.read_path(cell, reading), self.read_path(content, reading));
                    self.forecast.knowledge.forget_cells();
                    self.forecast.knowledge.hold(&cell, None, Held::At(content.clone()));
                    Effect::Set { cell, content }
                }
                Effect::Change(primitive, paths) => {
                    let paths = all(paths).into();
                    self.forecast.knowledge.forget_data();
                    Effect::Change(primitive, paths)
                }
                Effect::Print(paths) => Effect::Print(all(paths)),
                Effect::Remark(paths) => Effect::Remark(all(paths)),
                Effect::Error(..) => unreachable!("such a case is not taken"),
            };
            self.emit(Instruction::Perform { effect, is_in_library });
        }
    }

    /// Makes the term, if it has been put off.
    pub fn path_to(&mut self, term: &Held) -> Path {
        match term {
            Held::At(path) => path.clone(),
            Held::Is(path, variants) => match self.forecast.knowledge.variants(path) {
                possible if possible.are_among(*variants) => Path::Constant(Term::True),
                possible if possible.are_among(!*variants) => Path::Constant(Term::False),
                _ => self.result_of(Instruction::Is(path.clone(), *variants), Variants::BOOLEAN),
            },
            &Held::Cell(index) => Path::Operand(self.forecast.cells[index].1.unwrap_or_else(|| {
                let cell = self.forecast.cells[index].0.clone();
                let instruction = Instruction::New(cell.name, cell.kind, self.path_to(&cell.content));
                let path = self.result_of(instruction, Variants::CELL);
                self.forecast.knowledge.hold(&path, None, cell.content.clone());
                *self.forecast.cells[index].1.insert(self.forecast.made_operands - 1)
            })),
        }
    }

    /// Makes the environment, if it has been put off.
    pub fn path_to_env(&mut self, env: &HeldEnv) -> EnvPath {
        let &HeldEnv::Extended(index) = env else {
            let HeldEnv::At(path) = env else { unreachable!() };
            return path.clone();
        };
        EnvPath::Made(self.forecast.envs[index].1.unwrap_or_else(|| {
            let extension = self.forecast.envs[index].0.clone();
            let parent = deeper(|| self.path_to_env(&extension.parent));
            let terms = extension.terms.iter().map(|term| self.path_to(term)).collect();
            self.emit(Instruction::Extend(parent, terms));
            self.forecast.made_envs += 1;
            *self.forecast.envs[index].1.insert(self.forecast.made_envs - 1)
        }))
    }
}
