# Shallow and deep copies.


def _is_atom(value: Any) -> bool:
    if isinstance(value, (type, range, slice, complex, property)) or _type_name(value) in ("function", "method"):
        return True
    if _type_name(value) in ("generator", "module"):
        raise TypeError(f"cannot pickle '{_type_name(value)}' object")
    return not _primitive("record?", value) and not _primitive("vector?", value) and not _primitive("hashtable?", value)


def _copied_by(value: Any, inner: Any, remember: Any) -> Any:
    """A new object of the same class. `inner` copies each part, and `remember` is given the object first."""
    raw, cls = _raw(value), _type(value)
    base: Any = _type(raw)
    if base in (tuple, frozenset):
        parts = [inner(item) for item in raw]
        if raw is value and all(new is old for new, old in zip(parts, raw)):
            return value
        result = remember(base.__new__(cls, parts))
    elif base in (list, dict, set):
        result = remember(base.__new__(cls))
        filling = [(inner(key), inner(item)) for key, item in raw.items()] if base is dict else map(inner, raw)
        base.__init__(_raw(result), filling)
    else:
        result = remember(object.__new__(cls) if raw is value else base.__new__(cls, raw))
    if raw is not value or base not in (tuple, frozenset, list, dict, set):
        for name, attribute in _vars(value).items():
            object.__setattr__(result, name, inner(attribute))
    return result


def copy(x: Any) -> Any:
    if _is_atom(x):
        return x
    if _type(x) in (list, dict, set):
        return x.copy()
    method = _special(x, "__copy__")
    return _copied_by(x, lambda part: part, lambda result: result) if method is _missing else method(x)


def deepcopy(x: Any, memo: Any = None) -> Any:
    if _primitive("real?", x) or _primitive("string?", x) or _is_atom(x):
        return x
    memo, key = {} if memo is None else memo, id(x)
    if key in memo:
        return memo[key]
    method = _special(x, "__deepcopy__")
    if method is not _missing:
        return memo.setdefault(key, method(x, memo))
    return _copied_by(x, lambda part: deepcopy(part, memo), lambda result: memo.setdefault(key, result))
