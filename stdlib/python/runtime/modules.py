# Modules, as the sugars in imports.lang load them. A file is its number and whether it is built in, or None.

_modules = _primitive("hashtable", _symbol("dict"))

_modules_by_number = _primitive("hashtable", _symbol("dict"))


class module:
    __doc__ = property(lambda self: _module_variable(_number_of(self), "__doc__"))

    def __setattr__(self, name: str, value: Any) -> None:
        _set_variable(self, name, value)

    def __delattr__(self, name: str) -> None:
        getattr(self, name)
        _set_variable(self, name, _missing)

    def __repr__(self) -> str:
        return f"<module '{self.__name__}'>"


def _new_module_object(name: str, number: int, file: Any) -> Any:
    made = _new_instance(module)
    _set_own(made, _symbol("__name__"), name)
    _set_own(made, _symbol("%number"), number)
    _set_own(made, _symbol("%file"), file)
    _primitive("hashtable-set!", _modules_by_number, number, made)
    return made


def _number_of(source: Any) -> int:
    return _own(source, _symbol("%number"), None)


def _module_numbered(number: int) -> Any:
    """The program's own module has an object only once it is asked for."""
    known = _primitive("hashtable-ref", _modules_by_number, number, None)
    return _new_module_object("__main__", number, (False, False)) if known is None else known


def _main_module() -> Any:
    return _module_numbered(_main_number())


def _is_library(source: Any) -> bool:
    file = _own(source, _symbol("%file"), None)
    return file is not None and file[1]


def _import(package: Any, name: str, file: Any, may_be_folder: bool = False) -> Any:
    loaded = _primitive("hashtable-ref", _modules, name, None)
    if loaded is None:
        if name == "__main__":
            return _main_module()
        if file is None and not may_be_folder:
            if name in _REMOVED.split():
                raise ModuleNotFoundError(f"No module named {name!r}")
            _refuse(f"the module `{name}`")
        number = _new_module()
        loaded = _new_module_object(name, number, file)
        _primitive("hashtable-set!", _modules, name, loaded)
        if file is not None:
            _run_module(loaded, number, file[0])
        if package is not None:
            _assign(package, _attribute_key(name.rpartition(".")[2]), loaded)
    return loaded


def _run_module(loaded: Any, number: int, file: int) -> None:
    name = loaded.__name__
    _declare(number, _symbol("__name__"), loaded)
    _assign(loaded, _symbol("__name__"), name)
    try:
        _run(_forms_in(file), number)
    except BaseException:
        del _modules[name]
        raise
    _publish(number, loaded)


def _package(name: str) -> Any:
    return _primitive("hashtable-ref", _modules, name)


def _set_variable(owner: Any, name: str, value: Any) -> None:
    key = _attribute_key(name)
    if _is_library(owner) and _variable(owner, _symbol("_on_assignment")) is not _missing:
        owner._on_assignment(name, value)
        return
    if _variable(owner, key) is _missing:
        _declare(_number_of(owner), key, owner)
    _assign(owner, key, value)


def _late_attribute(source: Any, key: Any) -> Any:
    """One that the module did not have when its file ended, or `_missing`."""
    name = _primitive("symbol->string", key)
    if name == "__doc__" or name == "__file__":
        return _module_variable(_number_of(source), name)
    if not _is_library(source):
        _publish(_number_of(source), source)
    value, hook = _variable(source, key), _variable(source, _symbol("__getattr__"))
    return hook(name) if value is _missing and hook is not _missing else value


def _kept(home: str, name: str, value: Any) -> Any:
    """For a module that makes a thing only when it is first asked for, to be quick to import."""
    _set_own(_package(home), _attribute_key(name), value)
    return value


def _module_variable(number: int, name: str) -> Any:
    """Its `__file__` or its `__doc__`."""
    file = _own(_module_numbered(number), _symbol("%file"), None)
    if file is None or file[1]:
        _refuse(f"this module's `{name}`")
    path, text = _source_of(file[0])
    if name == "__file__":
        return path
    forms = _forms_of(path, text)
    return _literal(forms[0], number) if forms else None


def _import_name(source: Any, name: str, file: Any) -> Any:
    value = _variable(source, _attribute_key(name))
    if value is _missing and file is not None:
        return _import(source, f"{source.__name__}.{name}", file)
    value = _late_attribute(source, _attribute_key(name)) if value is _missing else value
    if value is _missing:
        _lacks(source, name)
        raise ImportError(f"cannot import name '{name}' from '{source.__name__}'")
    return value


# What other versions of Python have. A program for several versions asks for these, and expects an error.
_REMOVED = """ConfigParser Queue StringIO __builtin__ cPickle cStringIO psyco sets collections.Callable
    collections.Iterable collections.Iterator collections.Mapping collections.MutableMapping collections.MutableSet
    collections.Sequence fractions.gcd itertools.ifilter itertools.ifilterfalse itertools.imap itertools.izip
    itertools.izip_longest string.letters string.lowercase string.maketrans string.uppercase sys.maxint time.clock
    itertools.batched collections.Hashable"""


def _lacks(source: Any, name: str) -> None:
    """CPython's module of that name may well have it."""
    if f"{source.__name__}.{name}" in _REMOVED.split():
        return
    if _is_library(source) and not (name.startswith("__") and name != "__all__"):
        _refuse(f"`{source.__name__}.{name}`")


def _public_assignments(source: Any) -> Any:
    """What `from source import *` stands for, as a list of forms."""
    names = _variable(source, _symbol("__all__"))
    if names is _missing:
        names = [name for name in _variables_of(source) if name[0] != "_"]
    keys = [_attribute_key(name) for name in names]
    forms = [
        _primitive("list", _symbol("="), key, _primitive("list", _symbol("get-attr"), source, key)) for key in keys
    ]
    return _primitive("vector->list", forms)


def _variables_of(source: Any) -> dict[str, Any]:
    if not _is_library(source):
        _publish(_number_of(source), source)
    elif _variable(source, _symbol("_LATE")) is not _missing:
        for name in source._LATE:
            getattr(source, name)
    pairs = [(_primitive("symbol->string", key), _variable(source, key)) for key in _keys_of(source)]
    return {name: value for name, value in pairs if value is not _missing}
