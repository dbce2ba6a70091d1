# Test cases, and running them. The report goes to standard error, with no tracebacks.

import sys
import time

from _assertions import Assertions


class SkipTest(Exception):
    pass


def skip(reason: Any) -> Any:
    def mark(test: Any) -> Any:
        test.__unittest_skip_why__ = reason if isinstance(reason, str) else ""
        return test

    return mark if isinstance(reason, str) else mark(reason)


def skipIf(condition: Any, reason: str) -> Any:
    return skip(reason) if condition else lambda test: test


def skipUnless(condition: Any, reason: str) -> Any:
    return skipIf(not condition, reason)


def expectedFailure(test_item: Any) -> Any:
    test_item.__unittest_expecting_failure__ = True
    return test_item


class TestResult:
    def __init__(self, stream: Any = None, descriptions: Any = None, verbosity: int = 0) -> None:
        self.testsRun = 0
        self.failures: list[Any] = []
        self.errors: list[Any] = []
        self.skipped: list[Any] = []
        self.expectedFailures: list[Any] = []
        self.unexpectedSuccesses: list[Any] = []
        self._stream, self._verbosity = stream, verbosity

    def __init_subclass__(cls) -> None:
        _refuse("a class that extends `TestResult`")

    def wasSuccessful(self) -> bool:
        return not (self.failures or self.errors or self.unexpectedSuccesses)

    def _note(self, mark: str, word: str) -> None:
        if self._verbosity:
            self._stream.write(mark if self._verbosity == 1 else word + "\n")

    def _record(self, test: Any, error: Any) -> None:
        if isinstance(error, SkipTest):
            self.skipped.append((test, str(error)))
            self._note("s", f"skipped {str(error)!r}")
        elif isinstance(error, AssertionError):
            self.failures.append((test, _exception_line(error) + "\n"))
            self._note("F", "FAIL")
        else:
            self.errors.append((test, _exception_line(error) + "\n"))
            self._note("E", "ERROR")

    def _survives(self, test: Any, action: Any) -> bool:
        try:
            action()
        except BaseException as error:
            self._record(test, error)
            return False
        return True

    def __repr__(self) -> str:
        name = "result.TestResult" if self._stream is None else "runner.TextTestResult"
        return f"<unittest.{name} run={self.testsRun} errors={len(self.errors)} failures={len(self.failures)}>"


class _SubTest:
    def __init__(self, case: Any, label: str) -> None:
        self._case, self._label = case, label

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        if error is None or self._case._result is None:
            return False
        self._case._result._record(self, error)
        self._case._has_passed = False
        return True

    def __str__(self) -> str:
        return f"{self._case} {self._label}"


class TestCase(Assertions):
    _result: Any = None

    def __init__(self, methodName: str = "runTest") -> None:
        if methodName != "runTest" and not hasattr(self, methodName):
            raise ValueError(f"no such test method in {_type(self)}: {methodName}")
        self._testMethodName = methodName
        self._cleanups: list[Any] = []

    def setUp(self) -> None:
        pass

    tearDown = setUp

    @classmethod
    def setUpClass(cls) -> None:
        pass

    tearDownClass = setUpClass

    def addCleanup(self, function: Any, /, *args: Any, **kwargs: Any) -> None:
        self._cleanups.append(lambda: function(*args, **kwargs))

    def skipTest(self, reason: str) -> NoReturn:
        raise SkipTest(reason)

    def subTest(self, msg: Any = None, **params: Any) -> Any:
        shown = ", ".join([f"{name}={value!r}" for name, value in params.items()])
        return _SubTest(self, " ".join(([] if msg is None else [f"[{msg}]"]) + ([f"({shown})"] if shown else [])))

    def id(self) -> str:
        return f"{_qualified_name(_type(self))}.{self._testMethodName}"

    def shortDescription(self) -> Any:
        return (getattr(self, self._testMethodName).__doc__ or "").strip().partition("\n")[0].strip() or None

    def countTestCases(self) -> int:
        return 1

    def __str__(self) -> str:
        return f"{self._testMethodName} ({self.id()})"

    def __repr__(self) -> str:
        return f"<{_qualified_name(_type(self))} testMethod={self._testMethodName}>"

    def run(self, result: Any = None) -> Any:
        result = self._result = TestResult() if result is None else result
        result.testsRun += 1
        if result._verbosity > 1:
            result._stream.write("\n".join(filter(None, [str(self), self.shortDescription()])) + " ... ")
        test = getattr(self, self._testMethodName)
        reason = getattr(self, "__unittest_skip_why__", getattr(test, "__unittest_skip_why__", None))
        if reason is not None:
            result._record(self, SkipTest(reason))
            return result
        should_fail, trial = hasattr(test, "__unittest_expecting_failure__"), TestResult()
        self._has_passed = result._survives(self, self.setUp)
        if self._has_passed:
            survives = trial._survives(self, test) or True if should_fail else result._survives(self, test)
            self._has_passed = result._survives(self, self.tearDown) and survives and self._has_passed
        while self._cleanups:
            self._has_passed = result._survives(self, self._cleanups.pop()) and self._has_passed
        if self._has_passed and not should_fail:
            result._note(".", "ok")
        elif self._has_passed and trial.wasSuccessful():
            result.unexpectedSuccesses.append(self)
            result._note("u", "unexpected success")
        elif self._has_passed:
            result.expectedFailures += trial.failures + trial.errors
            result._note("x", "expected failure")
        return result

    def __getattr__(self, name: str) -> Any:
        if name in "addClassCleanup addTypeEqualityFunc assertLogs assertNoLogs assertWarns debug enterContext".split():
            _refuse(f"`TestCase.{name}`")
        raise AttributeError(f"'{_type_name(self)}' object has no attribute '{name}'")


class TestSuite:
    def __init__(self, tests: Any = ()) -> None:
        self._tests = _listed(tests)

    def addTest(self, test: Any) -> None:
        self._tests.append(test)

    def addTests(self, tests: Any) -> None:
        self._tests.extend(tests)

    def __iter__(self) -> Any:
        return iter(self._tests)

    def _cases(self) -> list[Any]:
        return [case for test in self._tests for case in (test._cases() if isinstance(test, TestSuite) else [test])]

    def countTestCases(self) -> int:
        return len(self._cases())

    def run(self, result: Any) -> Any:
        cases = self._cases()
        while cases:
            cls = _type(cases[0])
            count = next((at for at, case in enumerate(cases) if _type(case) is not cls), len(cases))
            is_skipped = hasattr(cls, "__unittest_skip_why__")
            if is_skipped or result._survives(f"setUpClass ({_qualified_name(cls)})", cls.setUpClass):
                for case in cases[:count]:
                    case.run(result)
                if not is_skipped:
                    result._survives(f"tearDownClass ({_qualified_name(cls)})", cls.tearDownClass)
            cases = cases[count:]
        return result


class TestLoader:
    def getTestCaseNames(self, testCaseClass: Any) -> list[str]:
        names = {name for cls in testCaseClass.__mro__ for name in _members_of(cls) if name[:4] == "test"}
        return sorted([name for name in names if callable(getattr(testCaseClass, name))])

    def loadTestsFromTestCase(self, testCaseClass: Any) -> TestSuite:
        names = self.getTestCaseNames(testCaseClass) or ["runTest"] * hasattr(testCaseClass, "runTest")
        return TestSuite(map(testCaseClass, names))

    def loadTestsFromModule(self, module: Any) -> TestSuite:
        variables = _variables_of(module)
        for name in ("load_tests", "setUpModule", "tearDownModule"):
            if name in variables:
                _refuse(f"`{name}`")
        classes = [variables[name] for name in sorted(variables) if _is_class(variables[name])]
        return TestSuite([self.loadTestsFromTestCase(cls) for cls in classes if issubclass(cls, TestCase)])

    discover = loadTestsFromName = loadTestsFromNames = _unsupported("TestLoader.discover or loadTestsFromName")


defaultTestLoader = TestLoader()
makeSuite = defaultTestLoader.loadTestsFromTestCase


class TextTestRunner:
    def __init__(self, stream: Any = None, descriptions: bool = True, verbosity: int = 1, **options: Any) -> None:
        if any(options.values()):
            _refuse(f"`{', '.join(options)}` in `unittest`")
        self.stream, self.verbosity = sys.stderr if stream is None else stream, verbosity

    def run(self, test: Any) -> TestResult:
        result, start = TestResult(self.stream, None, self.verbosity), time.perf_counter()
        test.run(result)
        lines = [""] if self.verbosity else []
        for word, faults in (("ERROR", result.errors), ("FAIL", result.failures)):
            for case, message in faults:
                lines += ["=" * 70, f"{word}: {case}", "-" * 70, message]
        counts = {
            "failures": result.failures,
            "errors": result.errors,
            "skipped": result.skipped,
            "expected failures": result.expectedFailures,
            "unexpected successes": result.unexpectedSuccesses,
        }
        details = ", ".join([f"{name}={len(cases)}" for name, cases in counts.items() if cases])
        lines += ["-" * 70, f"Ran {_counted(result.testsRun, 'test')} in {time.perf_counter() - start:.3f}s", ""]
        lines += [("OK" if result.wasSuccessful() else "FAILED") + (f" ({details})" if details else ""), ""]
        self.stream.write("\n".join(lines))
        return result


class TestProgram:
    def __init__(
        self,
        module: Any = "__main__",
        *,
        argv: Any = None,
        testRunner: Any = TextTestRunner,
        exit: bool = True,
        verbosity: int = 1,
        **options: Any,
    ) -> None:
        for word in (sys.argv if argv is None else argv)[1:]:
            levels = {"-v": 2, "--verbose": 2, "-q": 0, "--quiet": 0}
            verbosity = levels[word] if word in levels else _refuse(f"the argument `{word}` of `unittest`")
        runner = testRunner(verbosity=verbosity, **options) if _is_class(testRunner) else testRunner
        self.result = runner.run(
            TestLoader().loadTestsFromModule(sys.modules[module] if _type(module) is str else module)
        )
        if exit:
            sys.exit(not self.result.wasSuccessful())


main = TestProgram
