//! The derived type rules against the core's, on generated programs; and programs too deep for a stack.

use fastrand::Rng;

use crate::support::{Run, treacle};

/// Each way to make a term: its type, and its text. In the text, `<T>` is a term of type `T`, `<T|x:U>` is one that may
/// use `x` too, and `A` and `B` are any two types.
const FORMS: [(&str, &str); 52] = [
    ("Bool", "(And <Bool> <Bool>)"),
    ("Bool", "(Or <Bool> <Bool>)"),
    ("Bool", "(Not <Bool>)"),
    ("Bool", "(Nand <Bool> <Bool>)"),
    ("Bool", "(Xor <Bool> <Bool>)"),
    ("Bool", "(Any <Bool> <Bool> <Bool>)"),
    ("Bool", "(isnil <(List B)>)"),
    ("Nat", "(+ <Nat> <Nat>)"),
    ("Unit", "(unless <Bool> <Unit>)"),
    ("A", "(if <Bool> <A> <A>)"),
    ("A", "(ifzero <Nat> <A> <A>)"),
    ("A", "(sametype <A> <A>)"),
    ("A", "(Cond (<Bool> <A>) (<Bool> <A>) (else <A>))"),
    ("A", "(Let x <B> <A|x:B>)"),
    ("A", "(Let both <B> <A|both:B>)"),
    ("A", "(Let* ((x <B>) (items <A|x:B>)) <A|x:B|items:A>)"),
    ("A", "(letrec f (λ y <A|y:B>) <A|f:(-> B A)>)"),
    ("A", "(letrec f : (-> B A) (λ y <A|y:B|f:(-> B A)>) (f <B|f:(-> B A)>))"),
    ("A", "(let-pair x y <(Pair A B)> <A|x:A|y:B>)"),
    ("A", "(force (thunk <A>))"),
    ("A", "(<(-> B A)> <B>)"),
    ("A", "(try <A> (λ (y) <A|y:Nat>))"),
    ("A", "(head <(List A)>)"),
    ("A", "(case <(Sum B A)> (x <A|x:B>) (y <A|y:A>))"),
    ("A", "(proj (tuple <B> <A>) 1)"),
    ("A", "(get (record (x <A>) (y <B>)) x)"),
    ("A", "((λ x (get x y)) (record (x <B>) (y <A>)))"),
    ("A", "(match (variant y <B>) (x x <A|x:Nat>) (y y <A|y:B>))"),
    ("A", "(upcast <A> A)"),
    ("A", "(get (upcast (record (x <B>) (y <A>)) (Record (y A))) y)"),
    ("A", "(new-type (wrap unwrap) of A as X in (unwrap (wrap <A>)))"),
    ("A", "(new-type (wrap unwrap) of B as X in (Let x (wrap <B>) <A|x:hidden>))"),
    ("(-> A B)", "(λ x <B|x:A>)"),
    ("(-> A B)", "(λ (y : A) <B|y:A>)"),
    ("(-> Unit B)", "(thunk <B>)"),
    ("(-> A Nat)", "(λret x (if <Bool|x:A> (return <Nat|x:A>) <Nat|x:A>))"),
    ("(Pair A B)", "(pair <A> <B>)"),
    ("(Sum A B)", "(inl <A>)"),
    ("(Sum A B)", "(inr <B>)"),
    ("(Sum A B)", "(sum-map <(Sum A Nat)> x <B|x:Nat>)"),
    ("(List A)", "nil"),
    ("(List A)", "(list <A> <A>)"),
    ("(List A)", "(cons <A> <(List A)>)"),
    ("(List A)", "(foreach x <(List B)> <A|x:B>)"),
    ("(List A)", "(foreach y <(List A)> (if <Bool|y:A> (break unit) y))"),
    ("(List A)", "(comprehension <A|x:B> (x <- <(List B)>) <Bool|x:B>)"),
    ("(List A)", "(comprehension <A|y:B> <Bool> (y = <B>))"),
    ("Bool", "#t"),
    ("Bool", "#f"),
    ("Nat", "0"),
    ("Nat", "2"),
    ("Unit", "unit"),
];

#[derive(Clone, PartialEq)]
struct Type(String);

impl Type {
    fn random(rng: &mut Rng, depth: u32) -> Type {
        let shapes = ["Bool", "Nat", "Unit", "(-> A B)", "(Pair A B)", "(Sum A B)", "(List A)"];
        match shapes[rng.usize(..if depth == 0 { 3 } else { shapes.len() })] {
            shape if depth == 0 => Type(shape.to_owned()),
            shape => Type(fill(shape, &[Type::random(rng, depth - 1), Type::random(rng, depth - 1)])),
        }
    }

    /// The head and the parts of a compound type.
    fn parts(&self) -> Vec<Type> {
        let (mut open, inner) = (0, self.0.strip_prefix('(').map_or("", |rest| &rest[..rest.len() - 1]));
        let separates = |c: char| {
            open += i32::from(c == '(') - i32::from(c == ')');
            c == ' ' && open == 0
        };
        inner.split(separates).map(|part| Type(part.to_owned())).collect()
    }

    /// Whether this is an instance of a shape, with `A` and `B` set to make it so.
    fn is_a(&self, shape: &str, types: &mut [Type; 2]) -> bool {
        let (parts, shapes) = (self.parts(), Type(shape.to_owned()).parts());
        match ["A", "B"].iter().position(|letter| *letter == shape) {
            Some(letter) => {
                types[letter] = self.clone();
                true
            }
            None if shapes.len() == 1 => self.0 == shape,
            None => {
                parts.len() == shapes.len() && parts.iter().zip(&shapes).all(|(part, shape)| part.is_a(&shape.0, types))
            }
        }
    }
}

/// Replaces the words `A` and `B`.
fn fill(text: &str, [a, b]: &[Type; 2]) -> String {
    let words = text.split_inclusive(|c: char| !c.is_alphanumeric());
    let filled = words.map(|word| match word.trim_end_matches(|c: char| !c.is_alphanumeric()) {
        "A" => word.replacen('A', &a.0, 1),
        "B" => word.replacen('B', &b.0, 1),
        _ => word.to_owned(),
    });
    filled.collect()
}

struct Generator {
    rng: Rng,
    /// How many more parts are to be given a type at random, instead of the one that they need.
    slips: u32,
}

impl Generator {
    fn term(&mut self, wanted: &Type, scope: &[(String, Type)], depth: u32) -> String {
        if self.slips > 0 && self.rng.u32(..5) == 0 {
            self.slips -= 1;
            let other = Type::random(&mut self.rng, 1);
            return self.term(&other, scope, depth);
        }
        let visible =
            |name: &String| scope.iter().rfind(|(bound, _)| bound == name).is_some_and(|(_, of)| of == wanted);
        let variables: Vec<&String> = scope.iter().map(|(name, _)| name).filter(|name| visible(name)).collect();
        if let Some(variable) = self.rng.choice(variables).filter(|_| depth == 0 || self.rng.bool()) {
            return variable.clone();
        }
        loop {
            let (shape, text) = FORMS[self.rng.usize(..FORMS.len())];
            let mut types = [Type::random(&mut self.rng, 1), Type::random(&mut self.rng, 0)];
            let is_smallest =
                !text.contains('<') || ["(λ x", "(pair", "(inl"].iter().any(|start| text.starts_with(start));
            if wanted.is_a(shape, &mut types) && (depth > 0 || is_smallest) {
                return self.with_parts(&fill(text, &types), scope, depth.saturating_sub(1));
            }
        }
    }

    fn with_parts(&mut self, text: &str, scope: &[(String, Type)], depth: u32) -> String {
        let text = text.replace("->", "→").replace("<-", "←");
        let pieces = text.split(['<', '>']).map(|piece| piece.replace('→', "->").replace('←', "<-"));
        let mut term = String::new();
        for (index, piece) in pieces.enumerate() {
            let mut fields = piece.split('|');
            let wanted = Type(fields.next().unwrap().to_owned());
            let bound =
                fields.map(|field| field.split_once(':').unwrap()).map(|(x, t)| (x.to_owned(), Type(t.to_owned())));
            let inner: Vec<_> = scope.iter().cloned().chain(bound).collect();
            term += &if index % 2 == 0 { wanted.0 } else { self.term(&wanted, &inner, depth) };
        }
        term
    }
}

fn typed(command: &str, program: &str) -> Run {
    treacle(&format!("{command} --lang typed -"), program)
}

#[test]
fn a_program_has_a_type_exactly_when_its_desugaring_does() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..200 {
        let mut generator = Generator { rng: Rng::with_seed(seed), slips: seed as u32 % 2 };
        let wanted = Type::random(&mut generator.rng, 1);
        let program = generator.term(&wanted, &[], 3);
        let desugared = typed("expand", &program).ends_with(0).out;
        let (surface, core) = (typed("type", &program), typed("type", &desugared));
        assert_eq!((surface.status, &surface.out), (core.status, &core.out), "{program}\n{}{}", surface.err, core.err);
        if seed % 2 == 0 {
            let ascribed = typed("type", &format!("(as {program} {})", wanted.0));
            assert_eq!(ascribed.out.trim_end(), wanted.0, "{program}\n{}", ascribed.err);
        }
        if surface.status == Some(0) {
            let run = typed("run --max-steps 2000", &program);
            let ends_well = matches!(run.status, Some(0 | 3)) || run.err.contains("uncaught exception");
            assert!(ends_well, "{program}\n{}", run.err);
            accepted += 1;
        } else {
            assert_eq!(surface.status, Some(1), "{program}\n{}", surface.err);
            rejected += 1;
        }
    }
    assert!(accepted >= 100 && rejected >= 40, "{accepted} programs had a type, and {rejected} had none");
}

#[test]
fn deep_and_wide_programs_are_checked() {
    const SIZE: usize = 100_000;
    let nested = |open: &str, inner: &str, close: &str| open.repeat(SIZE) + inner + &close.repeat(SIZE);
    let type_of = |program: String| typed("type", &program).ends_with(0).out;
    assert_eq!(type_of(nested("(Not ", "#t", ")")), "Bool\n");
    assert_eq!(type_of(format!("(Let y 1 {})", nested("(Let x y ", "x", ")"))), "Nat\n");
    assert_eq!(type_of(format!("(Any {})", "#t ".repeat(SIZE))), "Bool\n");
    assert_eq!(type_of(nested("(thunk ", "nil", ")")), nested("(-> Unit ", "(List t1)", ")") + "\n");
    assert!(typed("type", &format!("(Not {})", nested("(list ", "1", ")"))).ends_with(1).err.len() < 2000);
}
