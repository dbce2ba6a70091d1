//! The examples at the end of each command's `--help`. The tests run them all.

macro_rules! examples {
    ($($name:ident: $($line:literal)*;)*) => {
        $(pub const $name: &str = concat!("Examples:", $("\n  ", $line),*);)*
    };
}

examples! {
    STEP:
        "treacle step -e '(let ((x (+ 1 2))) (* x x))'"
        "treacle step homework.scm"
        "treacle step --lang bool --show mixed -e '(And (Or #t #f) #f)'"
        "treacle step --format latex homework.scm > trace.tex"
        "treacle step --format dot --lang resugaring -e '(+ (amb 1 2) (amb 2 1))' > tree.dot";
    RUN:
        "treacle run homework.scm"
        "treacle run -e '(map + (list 1 2) (list 10 20))'"
        "treacle run --lang imp --stats -e '(for i from 1 to 3 (print i))'";
    RULES:
        "treacle rules let and"
        "treacle rules --lang lambda --standalone Or1"
        "treacle rules --lang typed --scope --types --format latex Let foreach > rules.tex"
        "treacle rules --lang lambda --format dot Xor > xor.dot";
    TYPE:
        "treacle type --lang typed -e '(λ x (And (iszero x) #t))'"
        "treacle type --lang typed -e '(comprehension (* x x) (x <- (list 1 2)))'";
    EXPAND:
        "treacle expand homework.scm"
        "treacle expand --lang lambda --steps -e '(Nand #t (Not #f))'"
        "treacle expand --only cond -e '(cond ((and #t #f) 1) (else 2))'";
    CHECK:
        "treacle check homework.scm"
        "treacle check --lang my.lang"
        "treacle check --lang my.lang --random 100";
    COMPARE:
        "treacle compare --lang bool -e '(And (Or #t #f) (Not #f))'"
        "treacle compare --lang lambda --format csv -e '(Sum 1 2 3)'";
    EXPORT:
        "treacle export --to redex --lang lambda > lambda.rkt"
        "treacle export --to redex --lang my.lang > my.rkt";
    LANGS:
        "treacle langs";
    COMPLETIONS:
        "treacle completions bash > treacle.bash"
        "treacle completions zsh > _treacle"
        "treacle completions fish > treacle.fish";
    REPL:
        "treacle repl"
        "treacle repl homework.scm"
        "treacle repl my.lang";
}
