//! Any text as ASCII that TeX sets as that text, in the fonts that every installation has.

/// Characters that mathematics has, in one column of code.
const NARROW: &str = "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota κ\\kappa \
    λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho ς\\varsigma σ\\sigma τ\\tau υ\\upsilon φ\\varphi χ\\chi ψ\\psi \
    ω\\omega ℓ\\ell ·\\cdot •\\bullet ∘\\circ ′{}' ∀\\forall ∃\\exists ∅\\emptyset ¬\\neg ⟨\\langle ⟩\\rangle ⋆\\star \
    ↑\\uparrow ↓\\downarrow †\\dagger ∂\\partial °{}^\\circ ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 \
    ¹{}^1 ²{}^2 ³{}^3";
/// And in two.
const WIDE: &str = "Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon Φ\\Phi Ψ\\Psi Ω\\Omega \
    →\\rightarrow ←\\leftarrow ↔\\leftrightarrow ⇒\\Rightarrow ⇐\\Leftarrow ⇔\\Leftrightarrow ↦\\mapsto ⇓\\Downarrow \
    ≤\\leq ≥\\geq ≠\\neq ≡\\equiv ≈\\approx ×\\times ÷\\div ±\\pm −- ∧\\wedge ∨\\vee ∩\\cap ∪\\cup ∈\\in ∉\\notin \
    ⊂\\subset ⊆\\subseteq ⊢\\vdash ⊤\\top ⊥\\bot ⊕\\oplus ⊗\\otimes ∞\\infty √\\surd ⟦[\\![ ⟧]\\!] \
    ⋯{\\cdot}{\\cdot}{\\cdot} …{.}{.}{.}";

/// Each accent, the letters that have it, and the same letters without.
const ACCENTS: [(&str, &str, &str); 10] = [
    ("'", "áćéíĺńóŕśúýźÁĆÉÍĹŃÓŔŚÚÝŹ", "aceilnorsuyzACEILNORSUYZ"),
    ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("^", "âĉêĝĥîôŝûŵŷÂĈÊĜĤÎÔŜÛŴŶ", "aceghiosuwyACEGHIOSUWY"),
    ("\"", "äëïöüÿÄËÏÖÜŸ", "aeiouyAEIOUY"),
    ("~", "ãĩñõũÃĨÑÕŨ", "ainouAINOU"),
    ("=", "āēīōūĀĒĪŌŪ", "aeiouAEIOU"),
    ("v", "čěňřšžČĎĚŇŘŠŤŽ", "cenrszCDENRSTZ"),
    ("u", "ăğŭĂĞŬ", "aguAGU"),
    ("r", "åůÅŮ", "auAU"),
    ("c", "çşţÇŞŢ", "cstCST"),
];
/// The characters of the typewriter font that are not at their own code.
const SLOTS: [(char, u8); 12] = [
    ('\'', 13),
    ('¡', 14),
    ('¿', 15),
    ('ı', 16),
    ('`', 18),
    ('ß', 25),
    ('æ', 26),
    ('œ', 27),
    ('ø', 28),
    ('Æ', 29),
    ('Œ', 30),
    ('Ø', 31),
];

/// A word may be broken after this many characters.
const LONGEST_WORD: usize = 30;

/// A character in the typewriter font, and how many columns it takes. One that no font has is shown by its number.
pub fn character(c: char) -> (String, usize) {
    let sign = |table: &'static str| table.split(' ').find_map(|entry| entry.strip_prefix(c));
    let accented = |&(accent, letters, bases): &(&str, &str, &str)| {
        let base = bases.chars().nth(letters.chars().position(|letter| letter == c)?)?;
        Some(format!("\\{accent}{{{}{base}}}", if base == 'i' { "\\" } else { "" }))
    };
    match c {
        '#' | '%' | '&' => (format!("\\{c}"), 1),
        '\\' | '{' | '}' | '$' | '^' | '_' | '~' | '"' => (format!("\\symbol{{{}}}", u32::from(c)), 1),
        _ if let Some((_, slot)) = SLOTS.iter().find(|(known, _)| *known == c) => (format!("\\symbol{{{slot}}}"), 1),
        ' ' | '\u{a0}' => ("~".to_owned(), 1),
        _ if c.is_ascii_graphic() => (c.into(), 1),
        _ if let Some(letter) = ACCENTS.iter().find_map(accented) => (letter, 1),
        _ if let Some(sign) = sign(NARROW) => (format!("\\trSign{{1}}{{{sign}}}"), 1),
        _ if let Some(sign) = sign(WIDE) => (format!("\\trSign{{2}}{{{sign}}}"), 2),
        _ => (format!("\\trUnicode{{{:04X}}}", u32::from(c)), 4),
    }
}

pub fn width(text: &str) -> usize {
    text.chars().map(|c| character(c).1).sum()
}

/// Code that TeX may break at a space, or in a very long word.
pub fn code(text: &str) -> String {
    spelled(text, |c| character(c).0)
}

/// Words for any font. What only the typewriter font has is set in that.
pub fn words(text: &str) -> String {
    spelled(text, |c| match c {
        '-' => "{-}".to_owned(),
        _ if c.is_ascii_alphanumeric() || ".,:;()[]+=*/!?'".contains(c) => c.into(),
        _ => format!("\\trCode{{{}}}", character(c).0),
    })
}

/// A sentence, with code between backquotes.
pub fn prose(text: &str) -> String {
    let part = |(place, part)| if place % 2 == 0 { words(part) } else { format!("\\trCode{{{}}}", code(part)) };
    text.split('`').enumerate().map(part).collect()
}

fn spelled(text: &str, spell: impl Fn(char) -> String) -> String {
    let (mut spelling, mut in_word, mut previous) = (String::new(), 0, None);
    for c in text.chars() {
        if c == ' ' && previous != Some(' ') {
            spelling.push(' ');
            in_word = 0;
        } else {
            if in_word >= LONGEST_WORD {
                spelling += "\\allowbreak%\n";
                in_word = 0;
            }
            spelling += &spell(c);
            in_word += character(c).1;
        }
        previous = Some(c);
    }
    spelling
}
