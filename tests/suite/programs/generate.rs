//! Random Scheme programs that end, print only integers, and share and change as much as they can.
//!
//! A program is grown from shapes. In a shape, `{K}` is an expression of the kind `K`, `$a` and `$b` are new names,
//! and `{K a:J}` has `$a` in scope as a variable of the kind `J`. `<K>` is a variable that is in scope.

use fastrand::Rng;

/// Few names, so that they collide, with some that steps use for other things.
const NAMES: [&str; 8] = ["a", "b", "n", "x", "t", "loop", "promise_1", "abs"];

const PRELUDE: &str = "\
(define-record-type node (make-node value next) node? (value value set-value!) (next next set-next!))
(define-syntax swap! (syntax-rules () ((_ p q) (let ((t p)) (set! p q) (set! q t)))))
(define-syntax twice (syntax-rules () ((_ e) (begin e e))))
(define-syntax counter (syntax-rules () ((_ e) (let ((n e)) (lambda () (set! n (+ n 1)) n)))))
(define (same p) p)
(define (bump! p) (set-car! p (+ (car p) 1)) (car p))
";

/// Integers, lists of two or more, vectors of two lists, records, strings, thunks, promises and parameters.
const KINDS: &str = "ILVRSFPD";

/// The first of each kind holds no expression.
fn shapes(kind: char) -> &'static [&'static str] {
    match kind {
        'I' => &[
            "1",
            "(+ {I} {I})",
            "(car {L})",
            "(cadr {L})",
            "(bump! {L})",
            "(bump! (cdr {L}))",
            "(value {R})",
            "(char->integer (string-ref {S} 0))",
            "({F})",
            "(force {P})",
            "({D})",
            "(begin {E} {I})",
            "(begin {E} {E} {I})",
            "(if (eq? {L} {L}) {I} 0)",
            "(if (eq? {R} <R>) 1 0)",
            "(if (eq? <F> <F>) 1 0)",
            "(length (or (memq <L> (list {L} {L})) '()))",
            "(twice {I})",
            "(parameterize ((<D> {I})) {I})",
            "(call/cc (lambda (k) (+ {I} (k {I}))))",
            "(guard (e ((number? e) (+ e {I}))) {E} (raise {I}))",
            "(apply + (map (lambda ($a) {I a:L}) (list {L} <L>)))",
        ],
        'L' => &[
            "(list 1 2)",
            "(list {I} {I})",
            "(cons {I} {L})",
            "(append (list {I}) {L})",
            "(map same (list {I} 2))",
            "(vector-ref {V} 1)",
            "(let (($a (list {I} 2))) (set-cdr! (cdr $a) $a) $a)",
        ],
        'V' => &["(make-vector 2 (list 3 4))", "(vector {L} {L})", "(make-vector 2 {L})"],
        'R' => &["(make-node 5 #f)", "(make-node {I} {R})", "(or (next {R}) {R})"],
        'S' => &["(make-string 2 #\\a)", "(string-copy {S})"],
        'F' => &[
            "(lambda () 6)",
            "(lambda () {I})",
            "(counter {I})",
            "(let (($a {I})) (lambda () (set! $a (+ $a 1)) {I a:I}))",
        ],
        'P' => &["(delay (begin (display 7) 7))", "(delay {I})", "(delay-force {P})", "(make-promise {I})"],
        'D' => &["(make-parameter 8)", "(make-parameter {I})", "(make-parameter 1 (lambda (n) (display n) (* n 2)))"],
        _ => &[
            "(display 9)",
            "(display {I})",
            "(set! <I> {I})",
            "(set! <L> {L})",
            "(set! <F> (lambda () 0))",
            "(swap! <L> <L>)",
            "(set-car! {L} {I})",
            "(set-cdr! {L} {L})",
            "(vector-set! {V} 1 {L})",
            "(set-value! {R} {I})",
            "(set-next! {R} {R})",
            "(string-set! {S} 0 #\\b)",
            "(do (($a 0 (+ $a 1))) ((= $a 2)) {E a:-})",
        ],
    }
}

/// Shapes for any kind `?`, which bind a variable of any kind `!`.
const BINDERS: &[&str] = &[
    "(same {?})",
    "(let (($a {!})) {? a:!})",
    "(let* (($a {!}) ($b $a)) {E a:! b:!} {? a:! b:!})",
    "((lambda ($a) {E a:!} {? a:!}) {!})",
    "(let () (define $a {! a:-}) {E a:!} {? a:!})",
    "(let () (define ($b) $a) (define $a {! a:- b:-}) {E a:! b:-} ($b) {? a:! b:-})",
    "(let (($a {!})) (define-syntax $b (syntax-rules () ((_) $a))) {E a:! b:-} ($b) {? a:! b:-})",
];

struct Generator {
    rng: Rng,
    /// Innermost last. A name of the kind `-` must not be used.
    scope: Vec<(&'static str, char)>,
}

pub fn program(seed: u64) -> String {
    let (mut generator, mut text) = (Generator { rng: Rng::with_seed(seed), scope: Vec::new() }, PRELUDE.to_owned());
    for name in ["g", "h", "i", "j"] {
        let kind = generator.kind();
        text += &format!("(define {name} {})\n", generator.expression(kind, 2));
        generator.scope.push((name, kind));
        text += &format!("{}\n(display {})\n", generator.expression('E', 2), generator.expression('I', 3));
    }
    text
}

impl Generator {
    fn kind(&mut self) -> char {
        self.rng.choice(KINDS.chars().chain("LL".chars()).collect::<Vec<_>>()).unwrap()
    }

    fn variable(&mut self, kind: char) -> Option<&'static str> {
        let is_visible = |&(at, &(name, its)): &(usize, &(&str, char))| {
            its == kind && self.scope[at + 1..].iter().all(|(other, _)| *other != name)
        };
        let visible: Vec<_> = self.scope.iter().enumerate().filter(is_visible).map(|(_, &(name, _))| name).collect();
        self.rng.choice(visible)
    }

    fn expression(&mut self, kind: char, depth: usize) -> String {
        if let Some(name) = self.variable(kind).filter(|_| depth == 0 || self.rng.u8(..3) == 0) {
            return name.to_owned();
        }
        loop {
            let shape = match self.rng.u8(..3) {
                _ if depth == 0 => shapes(kind)[0].to_owned(),
                0 if kind != 'E' => {
                    let (shape, bound) = (self.rng.choice(BINDERS).unwrap(), self.kind());
                    shape.replace('?', &kind.to_string()).replace('!', &bound.to_string())
                }
                _ => self.rng.choice(shapes(kind)).unwrap().to_string(),
            };
            if let Some(text) = self.filled(&shape, depth.saturating_sub(1)) {
                return text;
            }
        }
    }

    /// `None` if it needs a variable, and there is none.
    fn filled(&mut self, shape: &str, depth: usize) -> Option<String> {
        let names = self.rng.choose_multiple(NAMES, 2);
        let (mut text, mut rest) = (String::new(), shape);
        while let Some(start) = rest.find(['{', '<']) {
            let end = start + rest[start..].find(['}', '>']).unwrap();
            let (mut words, outer) = (rest[start + 1..end].split(' '), self.scope.len());
            let kind = words.next()?.chars().next()?;
            self.scope
                .extend(words.map(|word| (names[usize::from(word.starts_with('b'))], word.chars().nth(2).unwrap())));
            let part = if rest[start..].starts_with('<') {
                self.variable(kind)?.to_owned()
            } else {
                self.expression(kind, depth)
            };
            self.scope.truncate(outer);
            text = text + &rest[..start].replace("$a", names[0]).replace("$b", names[1]) + &part;
            rest = &rest[end + 1..];
        }
        Some(text + &rest.replace("$a", names[0]).replace("$b", names[1]))
    }
}
