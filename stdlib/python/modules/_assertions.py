# The assertions of `unittest.TestCase`.


class _Raises:
    def __init__(self, case: Any, expected: Any, pattern: Any, msg: Any = None) -> None:
        self._case, self._expected, self._pattern, self._message = case, expected, pattern, msg

    def __enter__(self) -> Any:
        return self

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        name = getattr(self._expected, "__name__", self._expected)
        self._case._check(error is not None, self._message, "{} not raised", name)
        if not isinstance(error, self._expected):
            return False
        self.exception = error
        if self._pattern is not None:
            holds = _searched(self._pattern, str(error))
            self._case._check(holds, self._message, '"{}" does not match "{}"', self._pattern, error)
        return True


def _searched(pattern: Any, text: str) -> bool:
    import re

    return re.search(pattern, text) is not None


def _raising(case: Any, expected: Any, pattern: Any, arguments: Any, keywords: Any) -> Any:
    if not arguments:
        return _Raises(case, expected, pattern, **keywords)
    with _Raises(case, expected, pattern):
        arguments[0](*arguments[1:], **keywords)


def _relation(holds: Any, complaint: str) -> Any:
    return lambda self, first, second, msg=None: self._check(holds(first, second), msg, complaint, first, second)


def _equality_of(cls: Any) -> Any:
    return _relation(lambda a, b: isinstance(a, cls) and isinstance(b, cls) and a == b, "{!r} != {!r}")


def _is_near(first: Any, second: Any, places: Any, delta: Any) -> bool:
    if first == second:
        return True
    if places is not None and delta is not None:
        raise TypeError("specify delta or places not both")
    gap = abs(first - second)
    return round(gap, 7 if places is None else places) == 0 if delta is None else gap <= delta


def _have_same_items(first: Any, second: Any) -> bool:
    rest = _listed(second)
    for item in first:
        if item not in rest:
            return False
        rest.remove(item)
    return not rest


class Assertions:
    failureException = AssertionError
    longMessage = True
    maxDiff = 640

    def _check(self, holds: Any, message: Any, complaint: str, *values: Any) -> None:
        if not holds:
            standard = complaint.format(*values)
            self.fail(standard if message is None else f"{standard} : {message}" if self.longMessage else message)

    def fail(self, msg: Any = None) -> NoReturn:
        raise self.failureException(msg)

    def assertTrue(self, expr: Any, msg: Any = None) -> None:
        self._check(expr, msg, "{!r} is not true", expr)

    def assertFalse(self, expr: Any, msg: Any = None) -> None:
        self._check(not expr, msg, "{!r} is not false", expr)

    def assertIsNone(self, obj: Any, msg: Any = None) -> None:
        self._check(obj is None, msg, "{!r} is not None", obj)

    def assertIsNotNone(self, obj: Any, msg: Any = None) -> None:
        self._check(obj is not None, msg, "unexpectedly None")

    def assertRaises(self, expected_exception: Any, /, *args: Any, **kwargs: Any) -> Any:
        return _raising(self, expected_exception, None, args, kwargs)

    def assertRaisesRegex(self, expected_exception: Any, expected_regex: Any, /, *args: Any, **kwargs: Any) -> Any:
        return _raising(self, expected_exception, expected_regex, args, kwargs)

    def assertAlmostEqual(
        self, first: Any, second: Any, places: Any = None, msg: Any = None, delta: Any = None
    ) -> None:
        margin = f"{7 if places is None else places} places" if delta is None else f"{delta!r} delta"
        self._check(_is_near(first, second, places, delta), msg, "{!r} != {!r} within {}", first, second, margin)

    def assertNotAlmostEqual(
        self, first: Any, second: Any, places: Any = None, msg: Any = None, delta: Any = None
    ) -> None:
        self._check(not _is_near(first, second, places, delta), msg, "{!r} == {!r}, nearly", first, second)

    assertEqual = assertEquals = _relation(lambda a, b: a == b, "{!r} != {!r}")
    assertNotEqual = assertNotEquals = _relation(lambda a, b: a != b, "{!r} == {!r}")
    assertIs = _relation(lambda a, b: a is b, "{!r} is not {!r}")
    assertIsNot = _relation(lambda a, b: a is not b, "unexpectedly identical: {!r}")
    assertIn = _relation(lambda a, b: a in b, "{!r} not found in {!r}")
    assertNotIn = _relation(lambda a, b: a not in b, "{!r} unexpectedly found in {!r}")
    assertIsInstance = _relation(isinstance, "{!r} is not an instance of {!r}")
    assertNotIsInstance = _relation(lambda a, b: not isinstance(a, b), "{!r} is an instance of {!r}")
    assertLess = _relation(lambda a, b: a < b, "{!r} not less than {!r}")
    assertLessEqual = _relation(lambda a, b: a <= b, "{!r} not less than or equal to {!r}")
    assertGreater = _relation(lambda a, b: a > b, "{!r} not greater than {!r}")
    assertGreaterEqual = _relation(lambda a, b: a >= b, "{!r} not greater than or equal to {!r}")
    assertRegex = assertRegexpMatches = _relation(
        lambda a, b: _searched(b, a), "Regex didn't match: {1!r} not found in {0!r}"
    )
    assertNotRegex = _relation(lambda a, b: not _searched(b, a), "Regex matched: {1!r} found in {0!r}")
    assertCountEqual = _relation(_have_same_items, "Element counts were not equal: {!r} and {!r}")
    assertSequenceEqual = _relation(lambda a, b: len(a) == len(b) and _listed(a) == _listed(b), "{!r} != {!r}")
    assertListEqual = _equality_of(list)
    assertTupleEqual = _equality_of(tuple)
    assertDictEqual = _equality_of(dict)
    assertSetEqual = _equality_of((set, frozenset))
    assertMultiLineEqual = _equality_of(str)
    assert_ = assertTrue
    assertAlmostEquals = assertAlmostEqual
    assertRaisesRegexp = assertRaisesRegex
