//! Residual code: how to read or build a match's result again, without matching.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::language::primitive::Primitive;
use crate::term::{Address, Blame, ClassId, Closure, Code, Context, Env, Pair, Span, Stamp, Term, deeper};

/// All that residual code may read.
pub struct Registers<'r> {
    pub env: &'r Env,
    /// The form's evaluated operands, then the results of its operations.
    pub operands: &'r [Term],
    pub context: &'r Context,
    pub blame: Blame,
}

/// How to read a term that already exists.
#[derive(Clone)]
#[repr(u8)]
pub enum Path {
    Constant(Term),
    Operand(usize),
    Local(Address),
    Head(Rc<Path>),
    Tail(Rc<Path>),
    /// A variable of the closure at that path.
    Captured(Rc<Path>, Address),
}

pub enum Residual {
    Read(Path),
    Close {
        code: Rc<Code>,
        env: ResidualEnv,
        value_class: Option<ClassId>,
    },
    List {
        items: Vec<Residual>,
        tail: Path,
        stamp: Stamp,
        value_class: Option<ClassId>,
    },
    /// The whole evaluation context.
    Context,
}

pub enum ResidualEnv {
    Here { up: u32 },
    Of { closure: Path, up: u32 },
    Extend(Box<ResidualEnv>, Box<[Residual]>),
}

/// A term to evaluate next.
pub enum Target {
    /// Code that is not `shared` can be reached only once, so nothing need be kept about it.
    Code {
        code: Rc<Code>,
        env: ResidualEnv,
        shared: bool,
    },
    Term(Residual),
}

/// Effects wait until their rule is certain to fire.
#[derive(Clone)]
pub enum Effect {
    Set {
        cell: Path,
        content: Path,
    },
    Print(Vec<Path>),
    Remark(Vec<Path>),
    Change(&'static Primitive, Box<[Path]>),
    /// With the place to blame, as `where` gave it.
    Error(Option<Path>, Vec<Path>),
}

impl Effect {
    /// Visits the paths of its arguments, in order.
    #[inline]
    pub fn each_path<'e>(&'e self, visit: impl FnMut(&'e Path)) {
        match self {
            Effect::Set { cell, content } => [cell, content].into_iter().for_each(visit),
            Effect::Print(paths) | Effect::Remark(paths) => paths.iter().for_each(visit),
            Effect::Change(_, paths) => paths.iter().for_each(visit),
            Effect::Error(place, paths) => place.iter().chain(paths).for_each(visit),
        }
    }
}

static CHECKED: &str = "a path is followed only under the checks that made it";

impl Path {
    #[inline(always)]
    pub fn get<'r>(&'r self, registers: &Registers<'r>) -> &'r Term {
        match self {
            Path::Operand(index) => &registers.operands[*index],
            Path::Local(address) => registers.env.get(*address),
            Path::Constant(term) => term,
            _ => self.get_inside(registers),
        }
    }

    fn get_inside<'r>(&'r self, registers: &Registers<'r>) -> &'r Term {
        match self {
            Path::Head(list) => &list.get(registers).as_pair().expect(CHECKED).head,
            Path::Tail(list) => &list.get(registers).as_pair().expect(CHECKED).tail,
            Path::Captured(closure, address) => closure.env(registers).get(*address),
            _ => self.get(registers),
        }
    }

    #[inline]
    pub fn env<'r>(&'r self, registers: &Registers<'r>) -> &'r Env {
        match self.get(registers) {
            Term::Closure(closure) => &closure.env,
            _ => unreachable!("{CHECKED}"),
        }
    }

    pub fn same(&self, other: &Path) -> bool {
        match (self, other) {
            (Path::Constant(a), Path::Constant(b)) => a.same(b),
            (Path::Operand(a), Path::Operand(b)) => a == b,
            (Path::Local(a), Path::Local(b)) => a == b,
            (Path::Head(a), Path::Head(b)) | (Path::Tail(a), Path::Tail(b)) => a.same(b),
            (Path::Captured(a, x), Path::Captured(b, y)) => x == y && a.same(b),
            _ => false,
        }
    }
}

/// Hands `work` the terms at some paths. Each small count has its own arm, so that they need no loop.
#[inline(always)]
pub fn with_terms<'p, T>(
    paths: &'p [Path],
    read: impl Fn(&'p Path) -> &'p Term,
    work: impl FnOnce(&[&Term]) -> T,
) -> T {
    #[inline(never)]
    fn read_all<'p>(paths: &'p [Path], read: impl Fn(&'p Path) -> &'p Term) -> SmallVec<[&'p Term; 8]> {
        paths.iter().map(read).collect()
    }
    match paths {
        [a] => work(&[read(a)]),
        [a, b] => work(&[read(a), read(b)]),
        [a, b, c] => work(&[read(a), read(b), read(c)]),
        [a, b, c, d] => work(&[read(a), read(b), read(c), read(d)]),
        _ => work(&read_all(paths, read)),
    }
}

impl Residual {
    pub fn constant(term: Term) -> Residual {
        Residual::Read(Path::Constant(term))
    }

    #[inline(always)]
    pub fn make(&self, registers: &Registers) -> Term {
        match self {
            Residual::Read(path) => path.get(registers).duplicate(),
            _ => self.build(registers),
        }
    }

    fn build(&self, registers: &Registers) -> Term {
        match self {
            Residual::Read(path) => path.get(registers).clone(),
            Residual::Close { code, env, value_class } => {
                let env = if let ResidualEnv::Extend(..) = env {
                    deeper(|| env.make(registers))
                } else {
                    env.make(registers)
                };
                Term::Closure(Rc::new(Closure::new(code.clone(), env, *value_class)))
            }
            Residual::List { items, tail, stamp, value_class } => {
                items.iter().enumerate().rev().fold(tail.get(registers).clone(), |tail, (index, item)| {
                    let cell = Pair::new(
                        deeper(|| item.make(registers)),
                        Span::NONE,
                        tail,
                        Stamp { tag: if index == 0 { stamp.tag } else { 0 }, ..*stamp },
                    );
                    Term::Pair(Rc::new(cell.into_value(value_class.filter(|_| index == 0))))
                })
            }
            Residual::Context => Term::Context(registers.context.clone()),
        }
    }
}

impl ResidualEnv {
    #[inline(always)]
    pub fn is_here(&self) -> bool {
        matches!(self, ResidualEnv::Here { up: 0 })
    }

    #[inline(always)]
    pub fn make(&self, registers: &Registers) -> Env {
        match self {
            ResidualEnv::Here { up } => registers.env.up(*up).clone(),
            ResidualEnv::Of { closure, up } => closure.env(registers).up(*up).clone(),
            ResidualEnv::Extend(parent, terms) => parent.extended(terms, registers),
        }
    }

    #[inline(never)]
    fn extended(&self, terms: &[Residual], registers: &Registers) -> Env {
        self.make(registers).extend_by(terms, |term| term.make(registers))
    }
}

impl Drop for Residual {
    fn drop(&mut self) {
        match self {
            Residual::List { items, .. } => crate::term::release(std::mem::take(items)),
            Residual::Close { env, .. } => crate::term::release(std::mem::replace(env, ResidualEnv::Here { up: 0 })),
            Residual::Read(_) | Residual::Context => {}
        }
    }
}
