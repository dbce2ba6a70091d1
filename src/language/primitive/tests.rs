use super::{Primitive, explain};
use crate::syntax::Limits;
use crate::syntax::atom::atom;
use crate::term::{Symbol, Term};

fn attempt(name: &str, all: &[&Term], limits: &Limits) -> Result<Term, String> {
    let primitive = Primitive::named(name).unwrap();
    if !primitive.arity.contains(&all.len()) {
        return Err(explain(primitive, all, None));
    }
    let result = (primitive.apply)(all, limits).map_err(|refusal| explain(primitive, all, Some(refusal)))?;
    if let Some(change) = primitive.change {
        change(all);
    }
    Ok(result)
}

fn call(name: &str, all: &[&Term]) -> Term {
    attempt(name, all, &Limits::default()).unwrap()
}

fn shown(how: &str, value: &Term) -> String {
    let Term::Str(text) = call(how, &[value]) else { unreachable!() };
    text.to_string()
}

/// The data that `text` spells. It knows just enough syntax for these tests: no string holds a space or a bracket.
fn read(text: &str) -> Vec<Term> {
    fn rest<'t>(words: &mut impl Iterator<Item = &'t str>) -> Vec<Term> {
        std::iter::from_fn(|| next(words)).collect()
    }
    fn next<'t>(words: &mut impl Iterator<Item = &'t str>) -> Option<Term> {
        let label = |word: &str| [Term::symbol(Symbol::LABEL), Term::Int(word[1..2].parse().unwrap())];
        Some(match words.next()? {
            ")" => return None,
            "(" => {
                let mut items = rest(words);
                if let Some(dot) = items.iter().position(|item| item.same(&Term::name("."))) {
                    let tail = items.split_off(dot).pop()?;
                    let items = items.into_iter().map(|item| (item, crate::term::Span::NONE));
                    return Some(Term::form(items, tail, crate::term::Stamp::WRITTEN));
                }
                Term::list(items)
            }
            "#" => Term::list([Term::symbol(Symbol::VECTOR)].into_iter().chain(rest(words.next().map(|_| words)?))),
            word @ ("#0#" | "#1#") => Term::list(label(word)),
            word @ ("#0=" | "#1=") => Term::list(label(word).into_iter().chain(next(words))),
            word if word.starts_with('"') => Term::string(word.trim_matches('"')),
            word => atom(word, 1000).unwrap(),
        })
    }
    let spaced = text.replace('(', " ( ").replace(')', " ) ").replace("=#", "= #");
    rest(&mut spaced.split_whitespace()).iter().map(|syntax| call("datum", &[syntax])).collect()
}

fn answer(line: &str, limits: &Limits) -> String {
    let (name, arguments) = line.split_once(' ').unwrap_or((line, ""));
    let arguments = read(arguments);
    let result = attempt(name, &arguments.iter().collect::<Vec<_>>(), limits);
    result.map_or_else(|why| why, |value| shown("written", &value))
}

/// Each line is a primitive, its arguments, `=>`, and the result or the refusal.
fn check(cases: &str) {
    let limits = Limits { digits: 500, size: 100, ..Limits::default() };
    for (line, expected) in cases.lines().filter_map(|case| case.trim().split_once(" => ")) {
        assert_eq!(answer(line, &limits), expected, "{line}");
    }
}

#[test]
fn numbers_keep_their_exactness() {
    check(
        "+ 9223372036854775807 1 => 9223372036854775808
         - -9223372036854775808 => 9223372036854775808
         quotient -9223372036854775808 -1 => 9223372036854775808
         + 1/2 1/2 => 1
         / 6 -4 => -3/2
         - 0.0 => -0.0
         = 9007199254740993 9007199254740992.0 => #f
         < #e1e400 +inf.0 => #t
         max 3 2.0 => 3.0
         modulo -7 2.0 => 1.0
         round 5/2 => 2
         round -7/2 => -4
         exact 0.125 => 1/8
         expt -2/3 -3 => -27/8
         expt -1 99999999999999999999 => -1
         sqrt 9/4 => 3/2
         sqrt #e1e401 => 3.1622776601683794e200
         sqrt -4 => +2i
         sqrt -3-4i => 1-2i
         * 1+i 1-i => 2
         / 1+2i 3+4i => 11/25+2/25i
         / 1e300+1e300i 1e300+1e300i => 1.0+0.0i
         expt 1+i -3 => -1/4-1/4i
         magnitude 3+4i => 5
         = 1 1.0+0.0i => #t
         < 1 +i => <: expected a real number, found +i
         arithmetic-shift -5 -1 => -3",
    );
}

#[test]
fn a_table_is_a_function_of_its_keys() {
    let (equal, mut random) = (Term::name("equal"), fastrand::Rng::with_seed(1));
    let key = |number: i64| Term::data_list([Term::Int(number % 7), Term::string(number.to_string())], Term::Empty);
    let (mut table, mut model) = (Term::Empty, std::collections::BTreeMap::new());
    for value in 0..2000 {
        let number = random.i64(0..300);
        let found = call("table-ref", &[&table, &key(number), &equal, &Term::False]);
        assert!(found.same(&model.remove(&number).map_or(Term::False, Term::Int)));
        table = call("table-remove", &[&table, &key(number), &equal]);
        if random.bool() {
            table = call("table-set", &[&table, &key(number), &equal, &Term::Int(value)]);
            model.insert(number, value);
        }
    }
    let add = |table, (&number, &value)| call("table-set", &[&table, &key(number), &equal, &Term::Int(value)]);
    assert!(call("equal?", &[&table, &model.iter().fold(Term::Empty, add)]).same(&Term::True));
    assert!(call("table-count", &[&table]).same(&Term::Int(model.len() as i64)));
}

#[test]
fn a_key_that_is_compared_by_identity_may_change() {
    let opaque = call("record-type", &[&Term::name("node"), &read("(x)")[0], &Term::False, &Term::False, &Term::True]);
    let (equal, zero) = (Term::name("equal"), Term::Int(0));
    let nodes = [(); 50].map(|()| call("record", &[&opaque, &zero]));
    let table = nodes.iter().fold(Term::Empty, |table, node| call("table-set", &[&table, node, &equal, node]));
    let mut codes = std::collections::BTreeSet::new();
    for node in &nodes {
        call("record-set!", &[node, &opaque, &zero, &Term::True]);
        assert!(call("table-ref", &[&table, node, &equal, &Term::False]).same(node));
        codes.insert(call("equal-hash", &[node]).to_string());
    }
    assert_eq!(codes.len(), nodes.len());
}

#[test]
fn searches_count_characters() {
    check(
        r#"regex-search "b+" "λbbab" => (((1 . 3)))
           regex-search-all "b*" "λb" => (((0 . 0)) ((1 . 2)) ((2 . 2)))
           regex-search "c" "ab" => ()
           regex-search "*" "ab" => regex-search: the pattern is not valid"#,
    );
}

#[test]
fn cycles_end() {
    check(
        "list? #0=(1 2 . #0#) => #f
         length #0=(1 . #0#) => length: expected a list, found #0=(1 . #0#)
         memq 3 #0=(1 2 . #0#) => memq: expected a list, found #0=(1 2 . #0#)
         list-ref (a . #0=(b c d . #0#)) 3000000000000000002 => c
         equal? #0=(1 2 . #0#) (1 . #0=(2 1 2 1 . #0#)) => #t
         equal? #0=(1 2 . #0#) #0=(1 2 1 . #0#) => #f
         equal? #0=#(#0# #0#) #0=#(#0# #(#0# #0#)) => #t
         transpose ((1 2 3) #0=(a b . #0#)) => ((1 a) (2 b) (3 a))
         car (#0=#(1 #0#)) => #0=#(1 #0#)
         written (#0=(1) #0# . #(a)) => \"((1) (1) . #(a))\"
         written-shared (#0=(1) #1=(2 . #0#) #1#) => \"(#0=(1) #1=(2 . #0#) #1#)\"
         written-simple #0=(1 . #0#) => written-simple: the result is too long; --max-size raises this limit",
    );
}

#[test]
fn refusals_say_why() {
    check(
        r#"car 1 => car: expected a pair, found 1
           car 1 2 => car: expected 1 argument, given 2
           < 2 1 "a" => <: expected a number, found "a"
           / 1.5 0 => /: division by zero
           vector-ref #(1 2) 5 => vector-ref: index 5 is out of range for #(1 2)
           string-set! "ab" 0 #\c => string-set!: expected a string that is not a constant, found "ab"
           make-vector 101 => make-vector: the result is too long; --max-size raises this limit
           expt 3 1100 => expt: the result has too many digits; --max-digits raises this limit"#,
    );
}

#[test]
fn case_follows_unicode() {
    check(
        r#"string-upcase "straße" => "STRASSE"
           string-downcase "ΧΑΟΣ" => "χαος"
           string-ci=? "Straße" "STRASSE" => #t
           char-upcase #\ß => #\ß
           char-foldcase #\ς => #\σ
           digit-value #\٤ => 4
           char-numeric? #\½ => #f"#,
    );
}

#[test]
fn a_copy_may_overlap_its_source() {
    let text = call("string-copy", &[&Term::string("abcde")]);
    let vector = call("string->vector", &[&text]);
    call("string-copy!", &[&text, &Term::Int(1), &text, &Term::Int(0), &Term::Int(3)]);
    call("vector-copy!", &[&vector, &Term::Int(1), &vector, &Term::Int(0), &Term::Int(3)]);
    assert_eq!([shown("displayed", &text), shown("displayed", &vector)], ["aabce", "#(a a b c e)"]);
}

#[test]
fn records_belong_to_one_type() {
    let description = read("point (x y) #f");
    let [point, other] = [(); 2].map(|()| call("record-type", &description.iter().collect::<Vec<_>>()));
    let record = call("record", &[&point, &Term::Int(1), &Term::Int(2)]);
    assert!(call("record-of?", &[&record, &other]).same(&Term::False));
    assert!(call("eq?", &[&call("record-type-of", &[&record]), &point]).same(&Term::True));
    call("record-set!", &[&record, &point, &Term::Int(1), &record]);
    assert_eq!(shown("written", &record), "#0=#<point x: 1 y: #0#>");
}

#[test]
fn depth_needs_no_stack() {
    let syntax = (0..200_000).fold(Term::Nil, |inner, _| Term::list([inner]));
    let [a, b] = [(); 2].map(|()| call("datum", &[&syntax]));
    assert!(call("equal?", &[&a, &b]).same(&Term::True));
    assert_eq!(shown("written", &a), syntax.to_string());
}

#[test]
fn no_arguments_cause_a_panic() {
    let mut pool = read(
        r#"0 1 2 -1 -9223372036854775808 9223372036854775807 #e1e400 -1/2 -0.0 2.0 1e308 +inf.0 +nan.0 #\a "" "1é" car
           +i 1e308-0.0i #f () (1 2) (a . b) ((a . 1)) #0=(1 . #0#) #() #(1 2)"#,
    );
    let point = call("record-type", &[&Term::name("point"), &read("(x)")[0], &Term::False]);
    let made = [call("record", &[&point, &Term::Nil]), call("primitive", &[&Term::name("car")])];
    pool.extend(made.into_iter().chain([
        point,
        Term::mutable_string(vec!['a', 'b']),
        Term::mutable_bytes(vec![1, 200]),
        call("hashtable", &[&Term::name("map")]),
        call("hashtable", &[&Term::name("set"), &Term::True]),
    ]));
    let (limits, mut random) = (Limits { digits: 1000, size: 1000, ..Limits::default() }, fastrand::Rng::with_seed(1));
    for primitive in Primitive::all() {
        assert!(std::ptr::eq(primitive, Primitive::named(primitive.name).unwrap()), "two of {}", primitive.name);
        for _ in 0..3000 {
            let count = random.usize(*primitive.arity.start()..=5.min(*primitive.arity.end()));
            let all: Vec<_> = (0..count).map(|_| &pool[random.usize(..pool.len())]).collect();
            let _ = attempt(primitive.name, &all, &limits);
        }
    }
}
