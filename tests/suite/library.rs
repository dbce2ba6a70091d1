use treacle::{Engine, Language, View};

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
