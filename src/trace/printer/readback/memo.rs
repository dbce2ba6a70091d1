//! What forms have read as. A step changes little of a term, and a form reads the same while its variables hold the same.
//!
//! Only a plain reading is kept: one that hid nothing, renamed nothing, and spelled out no object that is yet to be named.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::mem::{Discriminant, discriminant, take};
use std::rc::{Rc, Weak};

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::variables::SpellingSet;
use super::{LexicalContext, Read, ReadError, Readback, Wanted};
use crate::term::{Address, CellKind, Env, Ident, Pair, Scope, Symbol, Term};
use crate::trace::framed::PrintedLayer;
use crate::trace::named::{Mention, Named, allocation};

/// A form with more variables than this is known by its whole environment. One with more mentions is not kept.
const MAX_NAMES: usize = 8;
/// All is forgotten once this many parts have been read, besides a few times those of the largest term.
const ROOM: usize = 1 << 15;

/// A frame's depth, and an index in the frame.
pub type EnvAddress = (u32, u32);
/// Stands for all variables. No frame has this depth.
pub const WHOLE_ENV: EnvAddress = (0, 0);

/// The addresses of a form and its scope, and whether it is judged.
type FormKey = (usize, usize, bool);
type EnvAddresses = SmallVec<[EnvAddress; 3]>;

#[derive(Default)]
pub struct Memo {
    pub is_on: bool,
    /// The variables that each form reads, with what keeps its addresses in use.
    variables: HashMap<FormKey, (EnvAddresses, Rc<Pair>, Scope)>,
    forms: HashMap<MemoKey, Remembered>,
    pub(super) layers: HashMap<MemoKey, (Rc<PrintedLayer>, WeakMentions)>,
    /// Whether any datum has been spelled out since it was empty.
    pub holds_data: bool,
    /// How many parts have been read since it was empty, and the most that one term has had.
    pub(super) parts_read: usize,
    pub(super) largest: usize,
    /// What it holds for: the count of top-level definitions, and whether any object has an identity.
    epoch: (u32, bool),
}

struct Remembered {
    term: Term,
    size: usize,
    free: SpellingSet,
    mentions: WeakMentions,
}

/// Mentions that keep nothing alive, since that would keep its name in use.
pub(super) struct WeakMentions(Vec<(Symbol, Weak<dyn Any>, bool)>);

/// A form, and what its variables hold.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct MemoKey(FormKey, SmallVec<[Value; 2]>);

#[derive(PartialEq, Eq, Hash)]
enum Value {
    Bits(Discriminant<Term>, u64),
    Name(Discriminant<Term>, Ident),
    Object(ByAddress),
}

/// It keeps the address from being used again, but does not keep the object's name in use.
struct ByAddress(Weak<dyn Any>);

impl PartialEq for ByAddress {
    fn eq(&self, other: &ByAddress) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl Eq for ByAddress {}

impl Hash for ByAddress {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_ptr().addr().hash(hasher);
    }
}

impl Memo {
    /// Before a term is read.
    pub fn renew(&mut self, is_on: bool, epoch: (u32, bool)) {
        if self.parts_read > ROOM + 8 * self.largest || self.epoch != epoch {
            self.forget();
        }
        (self.is_on, self.epoch) = (is_on, epoch);
    }

    pub fn forget(&mut self) {
        self.variables.clear();
        self.forms.clear();
        self.layers.clear();
        (self.parts_read, self.holds_data) = (0, false);
    }
}

impl Readback<'_, '_> {
    /// What `read` makes of a form. A form's variables are found when it is first read, and its term is kept from then on.
    #[inline]
    pub(super) fn remembered(
        &mut self,
        form: &Rc<Pair>,
        place: &LexicalContext,
        read: impl FnOnce(&mut Self) -> Result<Read, ReadError>,
    ) -> Result<Read, ReadError> {
        if !self.may_remember(&place.scope) {
            return read(self);
        }
        let (first, mentions, size, had_hole) =
            (self.variables_read.len(), self.mentions.len(), self.size, self.hole.is_some());
        let key = self.key(form, &place.scope, &place.env);
        if let Some(known) = key.as_ref().and_then(|key| self.printer.memo.forms.get(key))
            && !place.binders.may_capture(known.free)
            && self.size + known.size <= self.printer.cx.limits.size
            && known.mentions.add_to(&mut self.mentions)
        {
            (self.size, self.variables.free) = (self.size + known.size, self.variables.free | known.free);
            return Ok(known.term.clone().into());
        }
        self.variables_read.truncate(first);
        let outer = take(&mut self.variables.free);
        let read = read(self);
        let free = self.variables.free;
        self.variables.free |= outer;
        if let Ok(Read { term, hidden: None, .. }) = &read
            && self.is_plain()
        {
            self.note_variables(form, &place.scope, first);
            if let Some(key) = key.filter(|_| self.hole.is_some() == had_hole)
                && let Some(mentions) = WeakMentions::of(&self.mentions[mentions..])
            {
                self.printer
                    .memo
                    .forms
                    .insert(key, Remembered { term: term.clone(), size: self.size - size, free, mentions });
            }
        }
        read
    }

    /// Whether a form in this scope reads as it would anywhere in a step.
    pub(super) fn may_remember(&self, scope: &Scope) -> bool {
        self.is_of_a_step
            && self.printer.memo.is_on
            && self.is_delayed
            && !(self.trusts_next_form || self.names_all_cells || self.is_in_captured_context)
            && self.in_templates.is_empty()
            && scope.sugar_depth() == 0
    }

    /// Whether all that has been read so far depended only on its syntax and its variables.
    pub(super) fn is_plain(&self) -> bool {
        self.exact
            && !(self.is_passing || self.hides_anything || self.holds_library_code)
            && self.namesakes.is_empty()
            && self.variables.keep_their_names()
    }

    pub(super) fn note_variable(&mut self, scope: &Scope, address: Address) {
        self.variables_read.push((scope.depth() - address.up, address.index));
    }

    /// Leaves one of each variable that has been read since the `first`, if it is from outside the form.
    fn note_variables(&mut self, form: &Rc<Pair>, scope: &Scope, first: usize) {
        let mut variables = EnvAddresses::new();
        for variable in self.variables_read.drain(first..).filter(|&(depth, _)| depth <= scope.depth()) {
            if variable == WHOLE_ENV || variables.len() > MAX_NAMES {
                variables = smallvec![WHOLE_ENV];
                break;
            }
            variables.extend((!variables.contains(&variable)).then_some(variable));
        }
        self.variables_read.extend_from_slice(&variables);
        let key = self.form_key(form, scope);
        self.printer.memo.variables.entry(key).or_insert_with(|| (variables, form.clone(), scope.clone()));
    }

    fn form_key(&self, form: &Rc<Pair>, scope: &Scope) -> FormKey {
        (Rc::as_ptr(form).addr(), scope.identity(), self.wanted != Wanted::Any)
    }

    /// Takes the form's variables to have been read. `None` if they are not known, or one holds what may read otherwise.
    pub(super) fn key(&mut self, form: &Rc<Pair>, scope: &Scope, env: &Env) -> Option<MemoKey> {
        let form = self.form_key(form, scope);
        let (variables, ..) = self.printer.memo.variables.get(&form)?;
        self.variables_read.extend_from_slice(variables);
        let mut values = SmallVec::new();
        for &(depth, index) in variables {
            match (depth, index) {
                WHOLE_ENV => values.extend(env.top().map(|frame| object(frame.clone()))),
                _ => values.push(self.value(env.get(Address { up: scope.depth() - depth, index }))?),
            }
        }
        Some(MemoKey(form, values))
    }

    fn value(&self, term: &Term) -> Option<Value> {
        let variant = discriminant(term);
        Some(match term {
            Term::Nil | Term::False | Term::True | Term::Empty | Term::Operand(_) => Value::Bits(variant, 0),
            Term::Int(value) => Value::Bits(variant, value.cast_unsigned()),
            Term::Float(bits) | Term::Char(bits) => Value::Bits(variant, *bits),
            Term::Name(name) | Term::Symbol(name) | Term::Marker(name) | Term::Primitive(name) => {
                Value::Name(variant, *name)
            }
            Term::Cell(cell) if cell.kind.get() != CellKind::Global && !self.printer.is_named(cell) => {
                self.value(&cell.get())?
            }
            Term::Pair(list) => object(list.clone()),
            _ => object(allocation(term)?),
        })
    }
}

fn object(object: Rc<dyn Any>) -> Value {
    Value::Object(ByAddress(Rc::downgrade(&object)))
}

impl WeakMentions {
    /// One of each, if they are few and all of variables or objects.
    pub fn of(mentions: &[Mention]) -> Option<WeakMentions> {
        let mut kept: Vec<(Symbol, _, _)> = Vec::new();
        for Mention { name, named, is_delayed } in mentions {
            if kept.len() > MAX_NAMES || !matches!(named, Named::Variable(_) | Named::Object(_)) {
                return None;
            }
            let (holder, is_new) = (named.holder()?, kept.iter().all(|(other, ..)| other != name));
            kept.extend(is_new.then(|| (*name, Rc::downgrade(&holder), *is_delayed)));
        }
        Some(WeakMentions(kept))
    }

    /// Adds all of them, or else none if one is gone.
    pub fn add_to(&self, mentions: &mut Vec<Mention>) -> bool {
        let are_alive = self.0.iter().all(|(_, holder, _)| holder.strong_count() > 0);
        for &(name, ref holder, is_delayed) in self.0.iter().filter(|_| are_alive) {
            mentions.extend(holder.upgrade().and_then(Named::living_in).map(|named| Mention {
                name,
                named,
                is_delayed,
            }));
        }
        are_alive
    }
}
