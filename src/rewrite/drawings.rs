//! The drawings in a run's terms, for a format that can show them.

use std::cell::RefCell;

use hashbrown::HashMap;

use crate::language::primitive::drawing::svg;
use crate::syntax::Limits;
use crate::term::Term;

/// Once so many bytes of SVG have been made, further drawings are printed as text.
const MAX_BYTES: usize = 16 << 20;
/// So is a drawing of more parts than this.
const MAX_PARTS: usize = 50_000;

#[derive(Default)]
pub struct Drawings(RefCell<DrawingTable>);

#[derive(Default)]
struct DrawingTable {
    /// By its SVG, the atom that stands for each drawing in a term.
    atoms: HashMap<String, Term>,
    /// By address. The value is kept so that its address is not used again.
    values: HashMap<usize, (Term, Term)>,
    bytes: usize,
}

impl Drawings {
    /// The atom to show in place of a value, if that is a drawing. Equal drawings have the same one.
    pub fn atom_for(&self, value: &Term, limits: &Limits) -> Option<Term> {
        let (known, address) = (&mut *self.0.borrow_mut(), value.address()?);
        if let Some((_, atom)) = known.values.get(&address) {
            return Some(atom.clone());
        }
        let limits = Limits { size: limits.size.min(MAX_PARTS), ..limits.clone() };
        let svg = (known.bytes < MAX_BYTES).then(|| svg(value, &limits))??;
        known.bytes += svg.len();
        let number = known.atoms.len() + 1;
        let atom = known.atoms.entry(svg).or_insert_with(|| Term::verbatim(&format!("⟨drawing {number}⟩"))).clone();
        known.values.insert(address, (value.clone(), atom.clone()));
        Some(atom)
    }

    /// The text of each atom, and its SVG.
    pub fn all(&self) -> Vec<(String, String)> {
        self.0.borrow().atoms.iter().map(|(svg, atom)| (atom.to_string(), svg.clone())).collect()
    }
}
