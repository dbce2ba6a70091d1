//! Symbols, the marks that keep expansion hygienic, and fresh variables.

use super::{ModuleId, SugarId};
use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use hashbrown::HashMap;

/// An interned spelling. Like terms, symbols stay on the thread that made them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

#[derive(Default)]
struct SymbolTable {
    symbols: HashMap<&'static str, Symbol>,
    texts: Vec<&'static str>,
    homonyms: HashMap<(Symbol, ModuleId), Symbol>,
    written: HashMap<Symbol, Symbol>,
}

#[derive(Default)]
struct Aliases {
    numbers: HashMap<(Ident, SugarId), u32>,
    originals: Vec<(Symbol, Ident, SugarId)>,
}

thread_local! {
    static SPELLINGS: RefCell<SymbolTable> = RefCell::default();
    static ALIASES: RefCell<Aliases> = RefCell::default();
    static FRESH_COUNT: Cell<u32> = const { Cell::new(0) };
}

impl Symbol {
    const FIRST_ALIAS: u32 = 1 << 30;
    const FIRST_RESERVED: u32 = 1 << 31;
    /// Heads what `{…}` reads as.
    pub const CALL: Symbol = Symbol(u32::MAX);
    /// Heads what `!(…)` reads as.
    pub const VISIBLE: Symbol = Symbol(u32::MAX - 1);
    /// Heads what `#(…)` reads as.
    pub const VECTOR: Symbol = Symbol(u32::MAX - 2);
    /// Heads what `#0=term` reads as, before the number and the term; and `#0#`, before the number alone.
    pub const LABEL: Symbol = Symbol(u32::MAX - 3);

    pub fn new(text: &str) -> Symbol {
        SPELLINGS.with_borrow_mut(|known| {
            known.symbols.get(text).copied().unwrap_or_else(|| {
                let symbol = Symbol(known.texts.len() as u32);
                let text: &'static str = String::leak(text.to_owned());
                known.texts.push(text);
                known.symbols.insert(text, symbol);
                symbol
            })
        })
    }

    /// A symbol that is spelled as `text`, and differs from every other.
    pub fn uninterned(text: &str) -> Symbol {
        let text = Symbol::new(text).text();
        SPELLINGS.with_borrow_mut(|known| {
            known.texts.push(text);
            Symbol(known.texts.len() as u32 - 1)
        })
    }

    /// A dialect's name for its own sugar: spelled the same, and equal to no symbol that a program can write.
    /// Module 0 is the language itself, whose sugars have the plain names.
    pub fn homonym(self, dialect: ModuleId) -> Symbol {
        if dialect == 0 {
            return self;
        }
        let text = self.text();
        SPELLINGS.with_borrow_mut(|SymbolTable { texts, homonyms, written, .. }| {
            *homonyms.entry((self, dialect)).or_insert_with(|| {
                texts.push(text);
                written.insert(Symbol(texts.len() as u32 - 1), self);
                Symbol(texts.len() as u32 - 1)
            })
        })
    }

    /// The symbol that this is a homonym of, or else itself.
    pub fn as_written(self) -> Symbol {
        SPELLINGS.with_borrow(|known| known.written.get(&self).copied()).unwrap_or(self)
    }

    /// The name of an expansion's `index`th slot, which no program can spell. A sugar can see into a value slot.
    pub fn slot(index: usize, is_value_slot: bool) -> Symbol {
        Symbol(Symbol::FIRST_RESERVED + 2 * index as u32 + u32::from(is_value_slot))
    }

    /// It is the same only for equal symbols.
    pub fn number(self) -> u32 {
        self.0
    }

    pub fn is_slot(self) -> bool {
        self.0 >= Symbol::FIRST_RESERVED
    }

    pub fn is_value_slot(self) -> bool {
        self.0 % 2 == 1
    }

    #[inline]
    pub fn text(self) -> &'static str {
        SPELLINGS.with_borrow(|known| known.texts.get(self.0 as usize).copied().unwrap_or("_"))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.text())
    }
}

/// Tells a template's identifiers from its use's. The user's own carry 0.
pub type Mark = u32;

/// A name and its newest mark, in one word. The name is a symbol, or an alias: an identifier as it stands in
/// the template of a sugar that the program defined. So marks stack, and each has its sugar.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ident(u64);

impl Ident {
    /// Marks from here up are stand-ins, until the instance that carries them becomes code.
    pub const FIRST_PROVISIONAL: Mark = 1 << 31;
    /// Above every sugar's id. An alias from here up belongs to a dialect.
    const DIALECTS: SugarId = 1 << 30;

    pub fn new(symbol: Symbol, mark: Mark) -> Ident {
        Ident(u64::from(mark) << 32 | u64::from(symbol.0))
    }

    pub fn plain(symbol: Symbol) -> Ident {
        Ident::new(symbol, 0)
    }

    pub fn with_mark(self, mark: Mark) -> Ident {
        Ident::new(Symbol(self.0 as u32), mark)
    }

    /// This identifier as a template of `sugar` holds it, with no mark yet.
    pub fn in_template_of(self, sugar: SugarId) -> Ident {
        let spelling = self.symbol();
        ALIASES.with_borrow_mut(|Aliases { numbers, originals }| {
            let number = numbers.entry((self, sugar)).or_insert_with(|| {
                originals.push((spelling, self, sugar));
                originals.len() as u32 - 1
            });
            Ident::plain(Symbol(Symbol::FIRST_ALIAS + *number))
        })
    }

    /// A name as a clause of a dialect holds it: an alias, which is looked for in that dialect.
    pub fn in_dialect(name: Symbol, dialect: ModuleId) -> Ident {
        Ident::plain(name).in_template_of(Ident::DIALECTS + usize::from(dialect))
    }

    pub fn dialect(self) -> Option<ModuleId> {
        self.alias()?.2.checked_sub(Ident::DIALECTS).map(|dialect| dialect as ModuleId)
    }

    /// Another name, as if it had been written where this one was.
    pub fn respelled(self, spelling: Symbol) -> Ident {
        let unmarked = self.alias().map(|(_, original, sugar)| original.respelled(spelling).in_template_of(sugar));
        unmarked.unwrap_or(Ident::plain(spelling)).with_mark(self.mark())
    }

    /// For an alias: the identifier without its newest mark, and the sugar whose template held it.
    pub fn original(self) -> Option<(Ident, SugarId)> {
        self.alias().map(|(_, original, sugar)| (original, sugar)).filter(|&(_, sugar)| sugar < Ident::DIALECTS)
    }

    #[inline]
    fn alias(self) -> Option<(Symbol, Ident, SugarId)> {
        let number = (self.0 as u32).checked_sub(Symbol::FIRST_ALIAS).filter(|&number| number < Symbol::FIRST_ALIAS)?;
        Some(ALIASES.with_borrow(|aliases| aliases.originals[number as usize]))
    }

    /// Its spelling.
    #[inline]
    pub fn symbol(self) -> Symbol {
        self.alias().map_or(Symbol(self.0 as u32), |(spelling, ..)| spelling)
    }

    pub(super) fn digest(self) -> u16 {
        (self.0 as u32).wrapping_add(self.mark() << 9) as u16
    }

    pub fn mark(self) -> Mark {
        (self.0 >> 32) as Mark
    }

    pub fn is_provisional(self) -> bool {
        self.mark() >= Ident::FIRST_PROVISIONAL
    }
}

/// The marks in a term. It may claim a mark that is absent, never the reverse.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct MarkSet {
    residues: u32,
    greatest: Mark,
}

impl MarkSet {
    pub fn of(mark: Mark) -> MarkSet {
        if mark == 0 { MarkSet::default() } else { MarkSet { residues: 1 << (mark % 32), greatest: mark } }
    }

    pub fn union(self, other: MarkSet) -> MarkSet {
        MarkSet { residues: self.residues | other.residues, greatest: self.greatest.max(other.greatest) }
    }

    pub fn greatest(self) -> Mark {
        self.greatest
    }

    pub fn may_contain(self, mark: Mark) -> bool {
        mark == 0 || (mark <= self.greatest && self.residues & (1 << (mark % 32)) != 0)
    }

    /// The least absent mark above `floor`. Reusing marks lets an endless unrolling come back to code already seen.
    pub fn least_absent(self, floor: Mark) -> Mark {
        (floor + 1..=floor + 32).find(|&mark| !self.may_contain(mark)).unwrap_or(self.greatest + 1)
    }
}

/// A variable that differs from every other, whatever its spelling.
pub struct Fresh {
    pub symbol: Cell<Symbol>,
    /// It stands for an identifier that a sugar's template introduced.
    pub from_template: bool,
    serial: u32,
}

impl Fresh {
    pub fn new(symbol: Symbol, from_template: bool) -> Rc<Fresh> {
        let serial = Fresh::count().saturating_add(1);
        FRESH_COUNT.set(serial);
        Rc::new(Fresh { symbol: Cell::new(symbol), from_template, serial })
    }

    /// An identifier like the one that it stands for.
    pub fn hint(&self) -> Ident {
        Ident::new(self.symbol.get(), self.from_template.into())
    }

    #[inline]
    pub(super) fn count() -> u32 {
        FRESH_COUNT.get()
    }

    pub(super) fn serial(&self) -> u32 {
        self.serial
    }
}
