//! Random Scheme programs that end, whose expressions are all integers, and whose names collide as often as they can.
//!
//! A program is grown from shapes. In a shape, `$a` to `$c` are distinct names from `NAMES`, `$p` to `$r` are names
//! used nowhere else, and `{…}` is an expression. Between the braces are the names that come into scope there: `a` for
//! a variable, or `a:KIND` with a kind from `uses`. A shape is only chosen where none of its words is shadowed.

use fastrand::Rng;

/// Plain names, the temporaries of the derived forms, keywords, and procedures that the derived forms call.
const NAMES: &str = "x y t x y t key loop value result if let lambda begin define else => or cond quote unquote set! \
                     + car cons list memv values append";

const PURE: &[&str] = &[
    "(+ {} {})",
    "(- {} {})",
    "(if (< {} {}) {} {})",
    "(or (and (odd? {}) {}) {})",
    "(cond ((odd? {}) {}) ((and (odd? {}) {}) => (lambda ($a) {a})) (else {}))",
    "(case (modulo {} 3) ((0 $a) {}) ((1) => (lambda ($a) {a})) (else {}))",
    "(when (number? {}) {})",
    "((lambda ($a $b) {a b}) {} {})",
    "((lambda ($a . $b) (+ (car $b) {a b:hidden})) {} {})",
    "(let (($a {})) {a})",
    "(let (($a {}) ($b {})) {a b})",
    "(let* (($a {}) ($b {a}) ($a {a b})) {a b})",
    "(let (($a (lambda ($b) {b}))) {a:1})",
    "(let-values ((($a $b) (values {} {})) (($c) {})) {a b c})",
    "(letrec (($a (lambda ($b) {a:hidden b}))) {a:1})",
    "(let $a (($p 2) ($b {})) (if (= $p 0) $b ($a (- $p 1) {a:hidden b p:fixed})))",
    "(do (($p 0 (+ $p 1)) ($a {} {a p:fixed})) ((= $p 2) {a}))",
    "(let () (define $a {a:hidden b:hidden}) (define ($b $c) {a b:hidden c}) {a b:1})",
    "(apply + (map (lambda ($a) {a}) (list {} {})))",
    "(apply + (cdr (quasiquote ($a (unquote {}) (unquote-splicing (list {}))))))",
    "(if (eq? (quote $a) (car (quote (x)))) {} {})",
    "(let-syntax (($a (syntax-rules () ((_ $p) {p:fixed})))) {a:1})",
    "(let-syntax (($a (syntax-rules () ((_ $p $q) {p:fixed q:fixed})))) {a:2})",
    "(let-syntax (($a (syntax-rules () ((_ $p $q $r) (let (($p {q:fixed})) {r:fixed}))))) {a:binder})",
    "(let () (define-syntax $a (syntax-rules () ((_ $p) {a:hidden p:fixed}))) {a:1})",
    "(let () (define-syntax $p (syntax-rules () ((_ $q) (begin (define $a 7) (define ($q) $a))))) ($p $b) {b:0})",
];

const EFFECTS: &[&str] = &[
    "(begin (display {}) (display #\\space) {})",
    "(begin (write (quote $a)) {})",
    "(call/cc (lambda ($a) {a:1}))",
    "(let (($p 0) ($q #f)) (call/cc (lambda ($a) (set! $q $a))) (set! $p (+ $p 1)) {} (if (< $p 2) ($q 0) {}))",
    "(guard ($a ((odd? $a) {a}) (else {a})) (+ {} (if (odd? {}) (raise {}) 0)))",
];

/// Each defines `$s`, and is given with the kind of that name.
const DEFINITIONS: &[(&str, &str)] = &[
    ("1", "(define ($s $a) {a})"),
    ("2", "(define ($s $a $b) {a b})"),
    ("2", "(define-syntax $s (syntax-rules () ((_ $p $q) {p:fixed q:fixed})))"),
    ("2", "(define-syntax $s (syntax-rules () ((_ $p $q) (let (($a $p)) (+ $q {a q:fixed})))))"),
    ("any", "(define-syntax $s (syntax-rules () ((_ $p ... $q) (+ (- $p {p:fixed}) ... {q:fixed}))))"),
    ("any", "(define-syntax $s (syntax-rules () ((_) {}) ((_ $p . $q) (let (($a $p)) (- ($s . $q) {a p:fixed})))))"),
    ("binder", "(define-syntax $s (syntax-rules () ((_ $p $q $r) (let (($a $q)) (let (($p {a})) (+ $r {a}))))))"),
    ("binder", "(define-syntax $s (syntax-rules () ((_ $p $q $r) ((lambda ($p $a) (- $r {a})) $q {}))))"),
];

pub struct Program {
    pub definitions: String,
    pub term: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effects {
    None,
    All,
}

pub fn program(seed: u64, effects: Effects) -> Program {
    let scope = vec![("x".to_owned(), "variable".to_owned()), ("t".to_owned(), "variable".to_owned())];
    let mut generator = Generator { random: Rng::with_seed(seed), effects, scope, unique: 0 };
    let mut definitions = "(define x 10)\n(define t 20)\n".to_owned();
    for _ in 0..3 {
        let (kind, shape) = DEFINITIONS[generator.random.usize(..DEFINITIONS.len())];
        let name = generator.unique_name('s');
        definitions += &(generator.fill(&shape.replace("$s", &name), 1) + "\n");
        generator.scope.push((name, kind.to_owned()));
    }
    Program { definitions, term: generator.expression(3) }
}

/// The shapes in which a name of this kind, written `@`, is used.
fn uses(kind: &str, effects: Effects) -> &'static [&'static str] {
    match kind {
        "variable" if effects == Effects::All => &["@", "(begin (set! @ {}) {})"],
        "variable" | "fixed" => &["@"],
        "0" => &["(@)"],
        "1" => &["(@ {})"],
        "2" => &["(@ {} {})"],
        "any" => &["(@ {})", "(@ {} {} {})"],
        "binder" => &["(@ $a {} {a})"],
        "hidden" => &[],
        _ => panic!("there is no kind {kind}"),
    }
}

fn has_word(shape: &str, word: &str) -> bool {
    shape.split([' ', '(', ')']).any(|found| found == word)
}

struct Generator {
    random: Rng,
    effects: Effects,
    /// Names and their kinds, innermost last.
    scope: Vec<(String, String)>,
    unique: usize,
}

impl Generator {
    fn expression(&mut self, depth: usize) -> String {
        let is_usable = |shape: &&str| {
            (depth > 0 || !shape.contains('{')) && !self.scope.iter().any(|(name, _)| has_word(shape, name))
        };
        let mut choices = Vec::new();
        if depth > 0 && self.random.u8(..5) < 3 {
            let effects = if self.effects == Effects::All { EFFECTS } else { &[] };
            choices.extend([PURE, effects, effects].concat().into_iter().filter(is_usable).map(str::to_owned));
        } else if depth > 0 || self.random.u8(..4) > 0 {
            for (index, (name, kind)) in self.scope.iter().enumerate() {
                if self.scope[index + 1..].iter().all(|(inner, _)| inner != name) {
                    let shapes = uses(kind, self.effects).iter().copied().filter(is_usable);
                    choices.extend(
                        shapes.filter(|&shape| depth < 2 || shape != "@").map(|shape| shape.replace('@', name)),
                    );
                }
            }
        }
        match self.random.choice(choices) {
            Some(shape) => self.fill(&shape, depth.saturating_sub(1)),
            None => self.random.u8(..10).to_string(),
        }
    }

    fn fill(&mut self, shape: &str, depth: usize) -> String {
        let names = self.names_for(shape);
        let name_of = |letter: &str| names.iter().find(|(found, _)| letter.starts_with(*found)).unwrap().1.clone();
        let (mut text, mut rest) = (String::new(), shape);
        while let Some(start) = rest.find(['$', '{']) {
            text += &rest[..start];
            if let Some(letter) = rest[start..].strip_prefix('$') {
                text += &name_of(letter);
                rest = &letter[1..];
                continue;
            }
            let (bound, after) = rest[start + 1..].split_once('}').unwrap();
            let outside = self.scope.len();
            for entry in bound.split_whitespace() {
                let kind = entry.get(2..).unwrap_or("variable");
                self.scope.push((name_of(entry), kind.to_owned()));
            }
            text += &self.expression(depth);
            self.scope.truncate(outside);
            rest = after;
        }
        text + rest
    }

    fn names_for(&mut self, shape: &str) -> Vec<(char, String)> {
        let mut names: Vec<(char, String)> = "pqr".chars().map(|letter| (letter, self.unique_name(letter))).collect();
        for letter in "abc".chars() {
            let is_free = |name: &&str| !has_word(shape, name) && names.iter().all(|(_, taken)| taken != name);
            let candidates: Vec<&str> = NAMES.split_whitespace().filter(is_free).collect();
            names.push((letter, self.random.choice(candidates).unwrap().to_owned()));
        }
        names
    }

    fn unique_name(&mut self, letter: char) -> String {
        self.unique += 1;
        format!("{letter}{}", self.unique)
    }
}
