# Running the examples in docstrings.

import sys
from io import StringIO

from _examples import DONT_ACCEPT_BLANKLINE as DONT_ACCEPT_BLANKLINE
from _examples import DONT_ACCEPT_TRUE_FOR_1 as DONT_ACCEPT_TRUE_FOR_1
from _examples import ELLIPSIS as ELLIPSIS
from _examples import IGNORE_EXCEPTION_DETAIL as IGNORE_EXCEPTION_DETAIL
from _examples import NORMALIZE_WHITESPACE as NORMALIZE_WHITESPACE
from _examples import SKIP as SKIP
from _examples import Example, examples_in
from _namedtuple import namedtuple

TestResults = namedtuple("TestResults", "failed attempted")

_RULE = "*" * 70

# All docstrings share one module, since each new variable makes the machine forget what it has planned.
_mirror = _Mirror({}, {})


def _gather(item: Any, name: str, home: str, found: dict[str, str], seen: set[int]) -> None:
    """Adds the docstrings of a module, a class or a function, and of all that it defines."""
    if id(item) in seen:
        return
    seen.add(id(item))
    found[name] = item.__doc__ if isinstance(item.__doc__, str) else ""
    members = _variables_of(item) if _type(item) is module else _members_of(item) if _is_class(item) else {}
    for key, member in members.items():
        if _is_class(item) and isinstance(member, (staticmethod, classmethod)):
            member = member.__func__
        if _is_class(member) or _primitive("procedure?", member) or _is_wrapper(member):
            if member.__module__ == home:
                _gather(member, f"{name}.{key}", home, found, seen)
        elif _is_class(item) and isinstance(member, property) and key not in getattr(item, "_fields", ()):
            _gather(member, f"{name}.{key}", home, found, seen)


def _is_wrapper(value: Any) -> bool:
    return _is_instance(value) and _own(value, _symbol("__wrapped__"), None) is not None


def _outcome(example: Example, name: str) -> tuple[str, Any]:
    """What an example prints, and the exception that it raises or None."""
    caught, earlier, sys.stdout = None, sys.stdout, StringIO()
    captured: Any = sys.stdout
    try:
        forms = _parsed_text(name, example.source)
        if _displayed[0] is not _missing and "_" in _names_in(example.source) and "_" not in _mirror.inner:
            _mirror.outer["_"] = _displayed[0]
        _mirror.run(example.source, lambda number: [_run_at_prompt(form, number) for form in forms])
    except BaseException as error:
        caught = error
    finally:
        sys.stdout = earlier
    text = captured.getvalue()
    return text if text[-1:] in "\n" else text + "\n", caught


def _indented(text: str) -> str:
    return "".join([line if line == "\n" else "    " + line for line in text.splitlines(True)])


def _place(example: Example, name: str, home: Any) -> str:
    """The example's line is found by its text, after the definitions that its name goes through."""
    if home is None:
        return f"Line {example.line + 1}, in {name}"
    path, text = _source_of(_own(home, _symbol("%file"), None)[0])
    lines, at = [line.strip() for line in text.split("\n")], 0
    for part in name.removeprefix(home.__name__).split(".")[1:]:
        starts = tuple(f"{word} {part}{end}" for word in ("def", "class") for end in "(: ")
        at = next((later for later in range(at, len(lines)) if lines[later].startswith(starts)), at)
    at = next((later for later in range(at, len(lines)) if '"""' in lines[later] or "'" * 3 in lines[later]), at)
    return f'File "{path}", line {at + example.line + 1}, in {name}'


def _complaint(example: Example, printed: str, error: Any) -> str:
    if error is not None:
        trace = f"Traceback (most recent call last):\n  ...\n{_exception_line(error)}\n"
        if example.exception is None:
            return "Exception raised:\n" + _indented(trace)
        printed += trace
    printed = "".join([line if line.strip(" \n") else "<BLANKLINE>\n" for line in printed.splitlines(True)])
    expected = f"Expected:\n{_indented(example.want)}" if example.want else "Expected nothing\n"
    return expected + (f"Got:\n{_indented(printed)}" if printed else "Got nothing\n")


def _tried(docstring: str, name: str, names: Any, home: Any, flags: int, verbose: Any) -> tuple[int, int]:
    """How many of a docstring's examples fail, and how many there are."""
    examples = [one for one in examples_in(docstring, name, flags) if not one.flags & SKIP]
    if examples:
        _mirror.outer, _mirror.inner = dict(names), {}
        _mirror.names |= dict.fromkeys(names)
    failed = 0
    for number, example in enumerate(examples):
        if verbose:
            expected = f"Expecting:\n{_indented(example.want)}" if example.want else "Expecting nothing\n"
            print(f"Trying:\n{_indented(example.source)}{expected}", end="")
        printed, error = _outcome(example, f"<doctest {name}[{number}]>")
        if not example.accepts(printed, error):
            failed += 1
            print(_RULE, _place(example, name, home), "Failed example:", sep="\n")
            print(_indented(example.source), _complaint(example, printed, error), sep="", end="")
        elif verbose:
            print("ok")
    return failed, len(examples)


def _summarise(results: dict[str, tuple[int, int]], total: Any, verbose: Any) -> None:
    empty = [name for name, (_, tried) in results.items() if not tried]
    passed = [f" {tried:3} tests in {name}" for name, (failed, tried) in results.items() if tried and not failed]
    failing = [f" {failed:3} of {tried:3} in {name}" for name, (failed, tried) in results.items() if failed]
    if verbose and empty:
        print(f"{len(empty)} items had no tests:", *empty, sep="\n    ")
    if verbose and passed:
        print(f"{len(passed)} items passed all tests:", *passed, sep="\n")
    if failing:
        print(_RULE, f"{len(failing)} items had failures:", *failing, sep="\n")
    if verbose:
        print(f"{total.attempted} tests in {len(results)} items.")
        print(f"{total.attempted - total.failed} passed and {total.failed} failed.")
    if failing or verbose:
        print(f"***Test Failed*** {total.failed} failures." if failing else "Test passed.")


def testmod(
    m: Any = None,
    name: Any = None,
    globs: Any = None,
    verbose: Any = None,
    report: bool = True,
    optionflags: int = 0,
    extraglobs: Any = None,
    raise_on_error: bool = False,
    exclude_empty: bool = False,
) -> Any:
    home = _main_module() if m is None else m
    if raise_on_error or "__test__" in _variables_of(home):
        _refuse("`raise_on_error` or `__test__` in `doctest`")
    verbose = "-v" in sys.argv if verbose is None else verbose
    docstrings: dict[str, str] = {}
    _gather(home, name or home.__name__, home.__name__, docstrings, set())
    names = (_variables_of(home) if globs is None else globs) | (extraglobs or {})
    names = {"__file__": home.__file__} | names
    results = {
        key: _tried(docstrings[key], key, names, home, optionflags, verbose)
        for key in sorted(docstrings)
        if docstrings[key] or not exclude_empty
    }
    total = TestResults(sum([one[0] for one in results.values()]), sum([one[1] for one in results.values()]))
    if report:
        _summarise(results, total, verbose)
    return total


def run_docstring_examples(
    f: Any, globs: Any, verbose: bool = False, name: str = "NoName", optionflags: int = 0
) -> None:
    if verbose:
        print("Finding tests in", name)
    _tried(f if isinstance(f, str) else f.__doc__ or "", name, dict(globs.items()), None, optionflags, verbose)
