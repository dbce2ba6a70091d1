# Modules, as the sugars in imports.lang load them. A file is its number and whether it is built in, or None.

_modules = _primitive("hashtable", _symbol("dict"))


class module:
    def __setattr__(self, name: str, value: Any) -> None:
        _assign(self, _attribute_key(name), value)

    def __repr__(self) -> str:
        return f"<module '{self.__name__}'>"


def _import(package: Any, name: str, file: Any, may_be_folder: bool = False) -> Any:
    loaded = _primitive("hashtable-ref", _modules, name, None)
    if loaded is None:
        if file is None and not may_be_folder:
            _refuse(f"the module `{name}`")
        loaded = _new_instance(module)
        _set_own(loaded, _symbol("__name__"), name)
        _set_own(loaded, _symbol("%is-built-in"), file is not None and file[1])
        _primitive("hashtable-set!", _modules, name, loaded)
        if file is not None:
            _load(file[0], name, loaded)
        if package is not None:
            setattr(package, name.rpartition(".")[2], loaded)
    return loaded


def _package(name: str) -> Any:
    return _primitive("hashtable-ref", _modules, name)


def _import_name(source: Any, name: str, file: Any) -> Any:
    value = _own(source, _attribute_key(name), _missing)
    if value is not _missing:
        return value
    if file is not None:
        return _import(source, f"{source.__name__}.{name}", file)
    _lacks(source, name)
    raise ImportError(f"cannot import name '{name}' from '{source.__name__}'")


def _lacks(source: Any, name: str) -> None:
    """CPython's module of that name may well have it."""
    if _own(source, _symbol("%is-built-in"), False):
        _refuse(f"`{source.__name__}.{name}`")


def _public_assignments(source: Any) -> Any:
    """What `from source import *` stands for, as a list of forms."""
    keys = [key for key in _keys_of(source) if _primitive("symbol->string", key)[0] != "_"]
    if _own(source, _symbol("__all__"), None) is not None:
        keys = [_attribute_key(name) for name in source.__all__]
    forms = [
        _primitive("list", _symbol("="), key, _primitive("list", _symbol("get-attr"), source, key)) for key in keys
    ]
    return _primitive("vector->list", forms)
