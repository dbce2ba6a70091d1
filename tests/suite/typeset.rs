//! The `latex` and `dot` formats, and what helps a newcomer at the command line.

mod help;
mod tools;

use std::fs;

use crate::support::{Run, treacle, treacle_in};

/// Each of these would be a command, a comment or an entity, if it were written as it is.
const STRINGS: [&str; 9] =
    [r"\\input{a}", "^^5cinput", "</script>", r"\\N", "100%", "&lt;", r"\\end{document}", "$#_~'`", r#"\"];x->y"#];

const HOSTILE: &str = r#"language hostile
extends typed
class s ::= string
values v ::= s
terms e ::= (say e)
contexts E ::= (say E)
rule \input%&lt^^5c (say v) --> v  where _ = {print v}
type text s : Unit
sugar (|\\N^^5c%| e_$) = (if e_$ "\\input{a}&lt;" "é中😀\x0;")
"#;

fn strings() -> String {
    format!("(list {})", STRINGS.map(|text| format!("(say \"{text}\")")).join(" "))
}

fn in_hostile_language(arguments: &str, program: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("hostile.lang"), HOSTILE).unwrap();
    treacle_in(folder.path(), &format!("{arguments} --lang hostile.lang"), program)
}

/// What is between `\begin{document}` and `\end{document}`.
fn body(document: &str) -> &str {
    document.split_once("\\begin{document}\n").unwrap().1.strip_suffix("\\end{document}\n").unwrap().trim()
}

#[test]
fn a_trace_has_rule_names_and_marks_each_redex() {
    let run = treacle("step --lang bool --format latex -e '(And (Not #f) #t) #f'", "").ends_with(0);
    let expected = r"\begin{treacle}
\trTerm{(And \trRedex{(Not \#f)} \#t)}
\trStep{Not}{\trRedex{(And \#t \#t)}}
\trStep{And}{\#t}
\end{treacle}

\begin{treacle}
\trTerm{\#f}
\end{treacle}";
    assert_eq!(body(&run.out), expected);
}

#[test]
fn a_trace_has_the_store_the_output_and_how_it_ended() {
    let run =
        treacle("step --lang imp --format latex -e '(var n 1 (print n) (print (quotient n 0)))'", "").ends_with(1);
    for part in [r"\trStore{~~n \trSign{2}{\mapsto} 1}", r"\trPrints{prints}{", r"\trFault{error: division by zero}"] {
        assert!(body(&run.out).contains(part), "{part}\n{}", run.out);
    }
    let run = treacle("step --lang lambda --format latex --max-steps 3 -e '(Odd 9)'", "").ends_with(3);
    assert!(body(&run.out).contains(r"\trFault{stopped after 3 steps"), "{}", run.out);
}

#[test]
fn a_tree_has_branches_in_latex_and_merged_states_in_dot() {
    let program = "--lang resugaring -e '(begin (amb 1 2) (+ 3 (amb 4 (amb))))'";
    let latex = treacle(&format!("step --format latex {program}"), "").ends_with(0).out;
    for part in [r"\trStep{amb}{\trPass{}\trLast{}", r"\trAside{no outcome}", r"\trAside{as above}"] {
        assert!(body(&latex).contains(part), "{part}");
    }
    let dot = treacle(&format!("step --format dot {program}"), "").ends_with(0).out;
    let merged: Vec<&str> = dot.lines().filter(|line| line.contains(r#"[label="(+ 3 (amb 4 (amb)))"]"#)).collect();
    assert_eq!(merged.len(), 1);
    assert_eq!(dot.matches(&format!("-> {} ", merged[0].split_whitespace().next().unwrap())).count(), 2);
}

#[test]
fn a_graph_has_each_form_apart_and_its_ending() {
    let run = treacle("step --lang lambda --format dot -e '(+ 1 2) (first (list))'", "").ends_with(1);
    let statements: Vec<&str> = run.out.lines().skip_while(|line| !line.starts_with("  n1")).map(str::trim).collect();
    let expected = [
        r#"n1 [label="(+ 1 2)"];"#,
        r#"n2 [label="3"];"#,
        r#"n1 -> n2 [label=" add"];"#,
        "n2 [peripheries=2];",
        r#"n3 [label="(first (list))"];"#,
        r#"n4 [label="error: stuck at (first (list))", style=solid, color=firebrick, fontcolor=firebrick];"#,
        "n3 -> n4 [style=dotted];",
        "}",
    ];
    assert_eq!(statements, expected);
}

#[test]
fn rules_set_their_metavariables_and_not_a_templates_own_names() {
    let run = treacle("rules --lang lambda --format latex Or1", "").ends_with(0);
    assert!(body(&run.out).contains(r"\trGrammar{\trMeta{E}{}}{(Or1 \trMeta{E}{} \trMeta{e}{2})}"));
    assert!(body(&run.out).contains(r"(let ((x \trMeta{v}{1})) (if x x \trMeta{e}{2}))"));
}

#[test]
fn several_kinds_of_rule_make_one_document() {
    let run = treacle("rules --lang typed --format latex --standalone --scope --types Let", "").ends_with(0);
    let headings: Vec<&str> = run.out.lines().filter_map(|line| line.strip_prefix(r"\trHeading")).collect();
    assert_eq!(headings, ["{Standalone rules}", "{Scope rules}", "{Type rules}"]);
    assert!(body(&run.out).contains(r"\trInfer{Let}"));
    assert_eq!(treacle("rules --lang bool --format latex --types", "").ends_with(2).out, "");
    assert!(treacle("rules --format dot --scope", "").ends_with(2).err.contains("cannot be used with"));
}

#[test]
fn a_users_text_brings_no_command_into_latex() {
    let program = format!("{} (|\\\\N^^5c%| #f)", strings());
    for arguments in [
        "step --show mixed --format latex -",
        "rules --format latex",
        "rules --standalone --scope --types --format latex",
    ] {
        let document = in_hostile_language(arguments, &program).ends_with(0).out;
        let text = body(&document).replace("\\%", "").replace("%\n", "");
        assert!(text.bytes().all(|byte| byte == b'\n' || (b' '..=b'~').contains(&byte)), "{arguments}");
        assert!(
            ["\\input", "\\N", "^^", "%", "\\end{document}"].iter().all(|command| !text.contains(command)),
            "{text}"
        );
        assert_eq!(text.matches('{').count(), text.matches('}').count());
    }
}

#[test]
fn a_users_text_is_escaped_in_dot() {
    let graph = in_hostile_language("step --format dot -e '(say \"\\\\N&lt;\")'", "").ends_with(0).out;
    assert!(graph.contains(r#"[label="(say \"\\\\N&amp;lt;\")"]"#), "{graph}");
    assert!(graph.contains(r"\\input%&amp;lt^^5c"), "{graph}");
}
