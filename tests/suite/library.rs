use treacle::{
    BranchEnd, Engine, Error, ErrorKind, Evaluation, Host, Language, Location, OutputSyntax, Progress, Session, Step,
    View,
};

#[test]
fn a_language_from_text_runs_on_both_engines() {
    let language = Language::parse("mine.lang", "language mine extends lambda sugar (Double e) = (* 2 e)").unwrap();
    for engine in [Engine::Lazy, Engine::Eager] {
        assert_eq!(language.run("(Double (Double 3)) (Not #t)", engine).unwrap(), ["12", "#f"]);
    }
    assert_eq!(language.step("(Double (+ 1 2))", Engine::Lazy, View::Core).unwrap(), ["(* 2 (+ 1 2))", "(* 2 3)", "6"]);
}

#[test]
fn a_nondeterministic_run_gives_every_outcome() {
    let language = Language::built_in("resugaring").unwrap();
    assert_eq!(language.run("(+ (amb 1 2) (amb 1 2))", Engine::Lazy).unwrap(), ["2", "3", "4"]);
}

#[test]
fn errors_are_located() {
    let fault = Language::parse("mine.lang", "language mine\nextends bool\nsugar (F e) = e2").err().unwrap();
    assert!(fault.to_string().contains("mine.lang:3:15"), "{fault}");
    let stuck = Language::built_in("lambda").unwrap().run("(+ 1 #t)", Engine::Lazy).unwrap_err();
    assert!(stuck.to_string().contains("stuck at (+ 1 #t)"), "{stuck}");
}

#[test]
fn an_endless_trace_stops() {
    let endless =
        Language::built_in("lambda").unwrap().step("((λ (x) (x x)) (λ (x) (x x)))", Engine::Lazy, View::Surface);
    assert!(endless.unwrap_err().to_string().contains("10000 steps"));
}

#[test]
fn a_run_stops_at_the_limit_that_was_set() {
    let language = Language::built_in("lambda").unwrap().with_max_steps(50);
    assert_eq!(language.run("(Odd 3)", Engine::Lazy).unwrap(), ["#t"]);
    assert!(language.run("(Odd 300)", Engine::Lazy).unwrap_err().to_string().contains("50 steps"));
}

fn session(language: &str) -> Session {
    Session::new(&Language::built_in(language).unwrap()).unwrap()
}

fn steps(evaluation: Evaluation) -> impl Iterator<Item = Step> {
    evaluation.filter_map(|progress| if let Progress::Step(step) = progress.unwrap() { Some(step) } else { None })
}

fn value(session: &mut Session, program: &str) -> Result<String, Error> {
    match session.run("test", program)?.last().unwrap()? {
        Progress::Value(value) => Ok(value.unwrap_or_default()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_step_has_its_rule_redex_source_store_and_output() {
    let mut session = session("imp");
    let all: Vec<Step> = steps(session.step("a.tr", "(var é 1\n  (print (+ é 2)))").unwrap()).collect();
    let rules: Vec<_> = all.iter().map(|step| step.rule.as_deref().unwrap_or("")).collect();
    assert_eq!(rules, ["", "var", "read", "add", "print"]);
    assert_eq!(all[1].store, [("é".to_owned(), "1".to_owned())]);
    assert_eq!(&all[1].term[all[1].redex.clone().unwrap()], "é");
    assert_eq!(all[2].source, Some(Location { name: "a.tr".to_owned(), start: (2, 10), end: (2, 17) }));
    assert_eq!((&*all[4].output, &all[4].redex), ("3\n", &None));
}

#[test]
fn a_session_runs_no_further_than_it_is_asked() {
    let mut session = session("scheme");
    let endless = "(define n 0) (define (count) (set! n (+ n 1)) (count)) (count)";
    let third = steps(session.step("test", endless).unwrap()).find(|step| step.store.iter().any(|cell| cell.1 == "3"));
    assert!(third.is_some());
    assert_eq!(value(&mut session, "n").unwrap(), "3");
}

#[test]
fn sessions_of_one_language_share_nothing() {
    let language = Language::built_in("scheme").unwrap();
    let [mut one, mut other] = [(); 2].map(|()| Session::new(&language).unwrap());
    value(&mut one, "(define x 1)").unwrap();
    one.declare("more", "sugar (twice e) = (+ e e)").unwrap();
    assert_eq!(value(&mut one, "(twice x)").unwrap(), "2");
    assert_eq!(value(&mut other, "x").unwrap_err().kind, ErrorKind::Raised);
    let fault = one.declare("faulty", "sugar (F e) = e2").unwrap_err();
    assert_eq!((fault.kind, &*fault.labels[0].location.name), (ErrorKind::Invalid, "faulty"));
}

#[test]
fn an_error_is_the_last_item() {
    let mut session = session("scheme");
    let items: Vec<_> = session.run("test", "(display 1) (car '()) (display 2)").unwrap().collect();
    assert!(matches!(&items[..], [Ok(Progress::Output(one)), Ok(Progress::Value(None)), Err(_)] if one == "1"));
}

#[test]
fn branches_name_what_they_follow() {
    let mut session = session("resugaring");
    let last = session.step("test", "(+ 1 (amb 1 2))").unwrap().last();
    let Some(Ok(Progress::Branches(branches))) = last else { panic!("{last:?}") };
    let terms: Vec<_> = branches.iter().map(|branch| (branch.from, &*branch.step.as_ref().unwrap().term)).collect();
    assert_eq!(terms, [(None, "(+ 1 1)"), (Some(0), "2"), (None, "(+ 1 2)"), (Some(2), "3")]);
    assert!(matches!(&branches[3].end, Some(BranchEnd::Value(Some(value))) if value == "3"));
}

#[test]
fn another_thread_can_stop_a_run() {
    let mut session = session("scheme");
    let interrupt = session.interrupter();
    let endless = session.run("test", "(let loop () (loop))").unwrap();
    std::thread::spawn(interrupt);
    assert_eq!(endless.last().unwrap().unwrap_err().kind, ErrorKind::Interrupted);
    assert_eq!(value(&mut session, "1").unwrap(), "1");
}

#[test]
fn files_are_read_only_as_the_caller_allows() {
    let (mut session, program) = (session("scheme"), "(include \"tests/cases/programs/fact.scm\")");
    assert_eq!(value(&mut session, program).unwrap_err().kind, ErrorKind::Invalid);
    assert_eq!(value(&mut session, "(file-exists? \"Cargo.toml\")").unwrap(), "#f");
    assert_eq!(value(&mut session, "(open-input-file \"Cargo.toml\")").unwrap_err().kind, ErrorKind::Raised);
    struct OneFile;
    impl Host for OneFile {
        fn read_file(&self, _: &std::path::Path) -> Result<Vec<u8>, String> {
            Ok(b"42".into())
        }
    }
    session.set_host(OneFile);
    assert_eq!(value(&mut session, "(read (open-input-file \"any\"))").unwrap(), "42");
    assert_eq!(value(&mut session, program).unwrap(), "42");
}

#[test]
fn a_session_chooses_what_to_step() {
    let mut session = session("scheme");
    let terms = |session: &mut Session| -> Vec<String> {
        steps(session.step("test", "(- (sq 3) (- 2 1))").unwrap()).map(|step| step.term).collect()
    };
    session.set_skipped(&["sq"]);
    assert_eq!(session.step("test", "1").err().unwrap().kind, ErrorKind::Invalid);
    value(&mut session, "(define (sq n) (* n n))").unwrap();
    assert_eq!(terms(&mut session), ["(- (sq 3) (- 2 1))", "(- 9 (- 2 1))", "(- 9 1)", "8"]);
    session.set_skipped(&[]);
    session.set_only(&["sq"]);
    let inside = terms(&mut session).join("\n");
    assert!(inside.contains("(* 3 3)") && !inside.contains("(- 9 1)"), "{inside}");
}

#[test]
fn the_view_of_calls_has_levels_and_results() {
    let mut session = session("scheme");
    session.set_view(View::Calls);
    let all = steps(session.step("test", "(define (f n) (if (= n 0) 5 (+ 1 (f 0)))) (f 1)").unwrap());
    let outline: Vec<_> = all.map(|step| step.outline.map(|at| (step.term, at.level, at.is_result)).unwrap()).collect();
    let expected = [("(f 1)", 0, false), ("(f 0)", 1, false), ("5", 1, true), ("6", 0, true)];
    assert_eq!(outline, expected.map(|(term, level, is_result)| (term.to_owned(), level, is_result)));
}

#[test]
fn a_dialect_is_a_built_in_language() {
    assert_eq!(Language::built_in("racket").unwrap().run("(list 1)", Engine::Lazy).unwrap(), ["'(1)"]);
}

#[test]
fn a_session_prints_in_the_languages_syntax_or_as_s_expressions() {
    let language = Language::parse("infix.lang", include_str!("../cases/languages/infix.lang")).unwrap();
    let mut session = Session::new(&language).unwrap();
    for (syntax, term, redex) in
        [(OutputSyntax::Own, "(1 + 2) * 3", 1..6), (OutputSyntax::Sexp, "(* (+ 1 2) 3)", 3..10)]
    {
        session.set_output_syntax(syntax);
        let Some(Ok(Progress::Step(step))) = session.step("sum", "((1+2))*3").unwrap().next() else { panic!() };
        assert_eq!((&*step.term, step.redex), (term, Some(redex)));
    }
}
