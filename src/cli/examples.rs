//! The examples at the end of `--help`. The tests run them all.

const EXAMPLES: &str = "\
step -e '(let ((x (+ 1 2))) (* x x))'
step homework.scm
step homework.scm --show calls --skip map -e '(map abs (list -1 2))'
step --lang bool --show mixed -e '(And (Or #t #f) #f)'
step --format latex homework.scm > trace.tex
step --format dot --lang resugaring -e '(+ (amb 1 2) (amb 2 1))' > tree.dot
run homework.scm
run -e '(map + (list 1 2) (list 10 20))'
run --lang imp --stats -e '(for i from 1 to 3 (print i))'
rules let and
rules --lang lambda --standalone Or1
rules --lang typed --scope --types --format latex Let foreach > rules.tex
rules --lang lambda --format dot Xor > xor.dot
type --lang typed -e '(λ x (And (iszero x) #t))'
type --lang typed -e '(comprehension (* x x) (x <- (list 1 2)))'
derive --lang typed -e '(Let x 1 (And (iszero x) #t))'
derive --lang typed -e '((-> Top Nat) <: (-> Nat Top))'
derive --lang typed --format latex -e '(λ x (succ x))' > derivation.tex
expand homework.scm
expand --format html homework.scm > expansions.html
expand --lang lambda --steps -e '(Nand #t (Not #f))'
expand --only cond -e '(cond ((and #t #f) 1) (else 2))'
check homework.scm
check --lang my.lang
check --lang my.lang --random 100
compare --lang bool -e '(And (Or #t #f) (Not #f))'
compare --lang lambda --format csv -e '(Sum 1 2 3)'
export --to redex --lang lambda > lambda.rkt
export --to latex --lang my.lang > my.tex
langs
completions bash > treacle.bash
completions zsh > _treacle
completions fish > treacle.fish
repl
repl homework.scm
repl my.lang";

/// Ends a command's help with the examples that start with its name.
pub fn with_examples(command: clap::Command) -> clap::Command {
    let own = EXAMPLES.lines().filter(|line| line.split(' ').next() == Some(command.get_name()));
    let examples: String = own.map(|line| format!("\n  treacle {line}")).collect();
    command.after_help(format!("Examples:{examples}"))
}
