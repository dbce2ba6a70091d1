//! `export --to redex`.

mod racket;

use std::fs;

use crate::support::{Run, built_in_languages, has_a_library, treacle, treacle_in};

/// Names and strings that would be code, if they were written into Racket as they are.
const ODD_NAMES: &str = r#"language odd
extends lambda
terms    e ::= (echo e)
rule \echo (echo e) --> e
sugar (Quote e) =
  (list e |a b| |\x29; \x28;exit 7| |#;| ",(exit 7)\n\"" #\) hole in-hole {literal ...} unquote any_1)
sugar (|left\n\x28;exit 7\x29;| e) = (list #!eof e)
"#;

/// The export of `lambda` with these declarations added.
fn with(declarations: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("more.lang"), declarations).unwrap();
    treacle_in(folder.path(), "export --to redex --lang lambda --load more.lang", "").ends_with(0)
}

/// The text with its line breaks, indentation and comment marks taken for single spaces.
fn flat(text: &str) -> String {
    text.split_whitespace().filter(|word| *word != ";;").collect::<Vec<_>>().join(" ")
}

#[test]
fn a_module_has_the_derived_contexts_and_rules() {
    let run = treacle("export --to redex --lang lambda", "").ends_with(0);
    assert_eq!(run.err, "");
    for part in [
        ";; Derived for the sugars:\n",
        "(Flip e E) (Flip E v)",
        r#"(==> (And v_1 e_2) (if v_1 e_2 #f) "And")"#,
        r#"(==> (Or1 v_1 e_2) (let ((x v_1)) (if x x e_2)) "Or1" (fresh x))"#,
        r#"(==> ((λ (x ..._1) e) v ..._1) (subst e (x v) ...) "beta")"#,
        "[(scope (Let id e_1 e_2)) (Let (binder id) (part e_1) (part e_2 id))]",
    ] {
        assert!(run.out.contains(part), "{part}");
    }
}

#[test]
fn every_built_in_language_without_a_library_exports_the_same_each_time() {
    for name in built_in_languages().into_iter().filter(|name| !has_a_library(name)) {
        let [first, second] =
            [(); 2].map(|()| treacle(&format!("export --to redex --lang {name}"), "").ends_with(0).out);
        assert!(first.starts_with("#lang racket/base\n") && first == second, "{name}");
    }
}

#[test]
fn scheme_is_refused_with_reasons() {
    let run = treacle("export --to redex", "").ends_with(2);
    assert_eq!(run.out, "");
    for reason in ["its programs make definitions", "it has a prelude", "stdlib/scheme/core.lang:"] {
        assert!(run.err.contains(reason), "{}", run.err);
    }
}

#[test]
fn what_redex_cannot_say_is_located_in_a_warning_and_in_the_module() {
    let cases = [
        ("sugar (T 3) = 0\nsugar (T e) = (+ e 1)", "2:7", "the sugar `T` is left out: which clause applies depends"),
        (
            "sugar (T x) = (+ x 0)\nsugar (T e) = (+ e 1)",
            "2:7",
            "the sugar `T` is left out: which clause applies depends",
        ),
        ("sugar (T x e) = (list e (let ((x 1)) e))", "1:12", "`e` is only sometimes under a binder"),
        ("sugar (T x) = (let ((x x)) x)", "1:10", "`x` is both a binder and a reference"),
        ("sugar (T) = {capture it}", "1:13", "`T` expands sooner than in Treacle: it refers to `it`"),
        ("sugar (J) = {capture it}\nsugar (T e) = (+ e (J))", "2:21", "would refer to the user's `it`"),
        ("sugar (T e) = 1 when {number? e}\nsugar (T e) = 2", "1:22", "it examines a term as it was written"),
        ("sugar (W e) = (let (({capture it} 1)) e)\nsugar (T e) = (W e)", "2:16", "would capture the user's `it`"),
        ("sugar (C (e1 e2)) = (list (e1 e2))\nsugar (T e) = (C e)", "2:7", "`T` expands sooner than in Treacle"),
        (
            "sugar (T (e1 ...) (e2 ...)) = (list (list e1 e2) ...)",
            "1:7",
            "`T` expands sooner than in Treacle: no one schema",
        ),
        ("sugar (T . e) = 1", "1:7", "neither dotted lists nor vectors"),
        ("sugar (T e) = (list e {source})", "1:23", "`T` has \"?\" for its source"),
        (
            "terms e ::= (r e)\nrule r (r v) --> {vector v}",
            "2:18",
            "the rule `r` is left out: the export has no counterpart",
        ),
        (
            "terms e ::= (r e)\nrule r (r v) --> {f v}\nfunction {f v} = {print v}",
            "3:18",
            "the metafunction `f` is left out",
        ),
        ("terms e ::= (r e e)\ncontexts E ::= (r E e) | (r e E)", "2:26", "Redex may take a step by either"),
    ];
    for (declarations, place, message) in cases {
        let run = with(declarations);
        for text in [flat(&run.err), flat(&run.out)] {
            assert!(
                text.contains(message) && text.contains(&format!("more.lang:{place}")),
                "{declarations}\n{}",
                run.err
            );
        }
    }
}

#[test]
fn a_sugar_with_no_one_schema_is_split_by_length() {
    let module = treacle("export --to redex --lang control", "").ends_with(0).out;
    assert!(flat(&module).contains("(Generate E e ...)") && module.contains("(==> (Generate) "));
}

#[test]
fn an_argument_that_becomes_a_label_is_not_substituted_into() {
    let module = treacle("export --to redex --lang tests/redex/awkward.lang", "").ends_with(0).out;
    assert!(module.contains("[(scope (Label e_1 e_2)) (Label e_1 (part e_2))]"));
}

#[test]
fn no_name_starts_a_line_of_code() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("odd.lang"), ODD_NAMES).unwrap();
    let module = treacle_in(folder.path(), "export --to redex --lang odd.lang", "").ends_with(0).out;
    assert!(module.contains("exit 7") && !module.contains("\n(exit 7)"));
}
