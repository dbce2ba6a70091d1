# The built-in descriptors, and bound methods.


class method:
    def __init__(self, function: Any, owner: Any) -> None:
        self.__func__ = function
        self.__self__ = owner

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return self(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.__func__, name)

    def __eq__(self, other: Any) -> bool:
        return _type(other) is method and self.__func__ is other.__func__ and self.__self__ is other.__self__

    def __hash__(self) -> int:
        return hash(self.__func__)

    def __repr__(self) -> str:
        if _primitive("procedure?", self.__func__) and _module_of(self.__func__) == 0:
            return (
                f"<built-in method {self.__name__} of {_type_name(self.__self__)} object at {hex(id(self.__self__))}>"
            )
        return f"<bound method {_function_name(self.__func__, [self.__self__])} of {self.__self__!r}>"


class staticmethod:
    def __init__(self, function: Any) -> None:
        self.__func__ = function

    def __get__(self, owner: Any, cls: Any = None) -> Any:
        return self.__func__

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return self.__func__(*arguments, **keywords)


class classmethod:
    def __init__(self, function: Any) -> None:
        self.__func__ = function

    def __get__(self, owner: Any, cls: Any = None) -> Any:
        return method(self.__func__, _type(owner) if cls is None else cls)


class property:
    def __init__(self, fget: Any = None, fset: Any = None, fdel: Any = None, doc: Any = None) -> None:
        self.fget, self.fset, self.fdel = fget, fset, fdel
        self.__doc__ = (
            _docstring_of(fget) if doc is None and _primitive("procedure?", fget) and not _is_built_in(fget) else doc
        )
        # The rules call these directly.
        _set_own(self, _symbol("%getter"), fget)
        _set_own(self, _symbol("%setter"), fset)

    def __set_name__(self, cls: Any, name: str) -> None:
        _set_own(self, _symbol("%name"), name)

    def __get__(self, owner: Any, cls: Any = None) -> Any:
        return self if owner is None else _accessor(self, self.fget, owner, "getter")(owner)

    def __set__(self, owner: Any, value: Any) -> None:
        _accessor(self, self.fset, owner, "setter")(owner, value)

    def __delete__(self, owner: Any) -> None:
        _accessor(self, self.fdel, owner, "deleter")(owner)

    def getter(self, function: Any) -> Any:
        return _type(self)(function, self.fset, self.fdel)

    def setter(self, function: Any) -> Any:
        return _type(self)(self.fget, function, self.fdel)

    def deleter(self, function: Any) -> Any:
        return _type(self)(self.fget, self.fset, function)


def _accessor(descriptor: Any, function: Any, owner: Any, role: str) -> Any:
    if function is None:
        name = _own(descriptor, _symbol("%name"), None) or descriptor.fget.__name__
        raise AttributeError(f"property '{name}' of '{_type_name(owner)}' object has no {role}")
    return function
