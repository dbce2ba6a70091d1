# Objects that record their calls, and putting them in the place of others for a while.

import sys
from functools import wraps

DEFAULT = object()


class _Anything:
    def __eq__(self, other: Any) -> bool:
        return True

    def __repr__(self) -> str:
        return "<ANY>"


ANY = _Anything()


class call:
    def __init__(self, /, *args: Any, **kwargs: Any) -> None:
        self.args, self.kwargs = args, kwargs

    def __getitem__(self, at: Any) -> Any:
        return (self.args, self.kwargs)[at]

    def __eq__(self, other: Any) -> bool:
        return (
            (other.args, other.kwargs) == self[:] if isinstance(other, call) else _refuse("this comparison of a call")
        )

    def __repr__(self) -> str:
        named = [f"{name}={value!r}" for name, value in self.kwargs.items()]
        return f"call({', '.join([*map(repr, self.args), *named])})"


class Mock:
    def __init__(self, *, side_effect: Any = None, return_value: Any = DEFAULT, **attributes: Any) -> None:
        self.side_effect = side_effect
        self.call_args_list: list[call] = []
        if return_value is not DEFAULT:
            self.return_value = return_value
        for name, value in attributes.items():
            if name in ("spec", "spec_set", "autospec", "wraps") or "." in name:
                _refuse(f"`{name}` for a mock")
            if name != "name":
                setattr(self, name, value)

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("__"):
            _refuse(f"a mock's `{name}`")
        is_series = name == "side_effect" and _is_iterable(value) and not callable(value)
        object.__setattr__(self, name, iter(value) if is_series else value)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name.startswith("assert") or name in ("mock_calls", "method_calls", "configure_mock", "attach_mock"):
            _refuse(f"a mock's `{name}`")
        setattr(self, name, _type(self)())
        return getattr(self, name)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        self.call_args_list.append(call(*args, **kwargs))
        effect, result = self.side_effect, DEFAULT
        if _is_error(effect):
            raise effect
        if effect is not None:
            result = effect(*args, **kwargs) if callable(effect) else next(effect)
            if not callable(effect) and _is_error(result):
                raise result
        return self.return_value if result is DEFAULT else result

    call_count = property(lambda self: len(self.call_args_list))
    called = property(lambda self: self.call_count > 0)
    call_args = property(lambda self: self.call_args_list[-1] if self.called else None)

    def reset_mock(self) -> None:
        self.call_args_list = []
        for child in _vars(self).values():
            if isinstance(child, Mock) and child is not self:
                child.reset_mock()

    def _expect(self, holds: bool, expected: Any) -> None:
        if not holds:
            raise AssertionError(f"Expected {expected}. Calls: {self.call_args_list}.")

    def assert_called(self) -> None:
        self._expect(self.called, "a call")

    def assert_not_called(self) -> None:
        self._expect(not self.called, "no call")

    def assert_called_once(self) -> None:
        self._expect(self.call_count == 1, "one call")

    def assert_called_with(self, /, *args: Any, **kwargs: Any) -> None:
        self._expect(self.call_args_list[-1:] == [call(*args, **kwargs)], call(*args, **kwargs))

    def assert_called_once_with(self, /, *args: Any, **kwargs: Any) -> None:
        self._expect(self.call_args_list == [call(*args, **kwargs)], call(*args, **kwargs))

    def assert_any_call(self, /, *args: Any, **kwargs: Any) -> None:
        self.assert_has_calls([call(*args, **kwargs)])

    def assert_has_calls(self, calls: Any, any_order: bool = False) -> None:
        made, calls = self.call_args_list, _listed(calls)
        if any_order:
            self._expect(all(made.count(one) >= calls.count(one) for one in calls), calls)
        else:
            self._expect(any(made[at : at + len(calls)] == calls for at in range(len(made) + 1)), calls)


class MagicMock(Mock):
    __len__ = __iter__ = __contains__ = __getitem__ = __setitem__ = __enter__ = __exit__ = __int__ = __float__ = (
        _unsupported("a special method of `MagicMock`")
    )

    def __bool__(self) -> bool:
        return True


def _is_error(value: Any) -> bool:
    return isinstance(value, BaseException) or (_is_class(value) and issubclass(value, BaseException))


class _Patch:
    def __init__(self, find: Any, name: str, new: Any, new_callable: Any, options: Any) -> None:
        self._find, self._name, self._new = find, name, new
        self._make = lambda: (new_callable or MagicMock)(**options)

    def start(self) -> Any:
        owner = self._owner = self._find()
        self._earlier = getattr(owner, self._name) if _type(owner) is module else _vars(owner).get(self._name, _missing)
        new = self._make() if self._new is DEFAULT else self._new
        setattr(owner, self._name, new)
        return new

    def stop(self, *exception: Any) -> None:
        if self._earlier is _missing:
            delattr(self._owner, self._name)
        else:
            setattr(self._owner, self._name, self._earlier)

    __enter__, __exit__ = start, stop

    def __call__(self, function: Any) -> Any:
        if _is_class(function):
            _refuse("`patch` on a class")
        # The mock of the innermost decorator is the first argument.
        plain, patches = getattr(function, "_patched", (function, []))

        @wraps(plain)
        def patched(*args: Any, **kwargs: Any) -> Any:
            started = [(one, one.start()) for one in [*patches, self]]
            try:
                return plain(*args, *[new for one, new in started if one._new is DEFAULT], **kwargs)
            finally:
                for one, _ in started[::-1]:
                    one.stop()

        setattr(patched, "_patched", (plain, [*patches, self]))  # noqa: B010
        return patched


def _at_path(path: str) -> Any:
    first, *rest = path.split(".")
    found = sys.modules[first] if first in sys.modules else __import__(first)
    for name in rest:
        found = getattr(found, name)
    return found


class _Patcher:
    def __call__(self, target: str, new: Any = DEFAULT, *, new_callable: Any = None, **options: Any) -> _Patch:
        path, _, name = target.rpartition(".")
        return _Patch(lambda: _at_path(path), name, new, new_callable, options)

    def object(
        self, target: Any, attribute: str, new: Any = DEFAULT, *, new_callable: Any = None, **options: Any
    ) -> Any:
        return _Patch(lambda: target, attribute, new, new_callable, options)

    dict = multiple = stopall = _unsupported("patch.dict, multiple or stopall")


patch = _Patcher()
