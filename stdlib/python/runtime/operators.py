# Operators and subscripts, by their special methods. A key is a method's symbol.


def _truth(value: Any) -> bool:
    if _primitive("boolean?", value):
        return value
    member = _special(value, "__bool__")
    if member is _missing:
        return value is not None and (_special(value, "__len__") is _missing or len(value) > 0)
    truth = member(value)
    if not _primitive("boolean?", truth):
        raise TypeError(f"__bool__ should return bool, returned {_type_name(truth)}")
    return truth


def _try_method(owner: Any, key: Any, other: Any) -> Any:
    member = _special(owner, key)
    return NotImplemented if member is _missing else member(owner, other)


def _dispatched(left: Any, right: Any, key: Any, reflected: Any) -> Any:
    """The right operand goes first if it is of a subclass that has its own method."""
    is_derived = _type(left) is not _type(right) and _descends(_type(right), _type(left))
    if is_derived and _special(right, reflected) is not _special(left, reflected):
        result = _try_method(right, reflected, left)
        return _try_method(left, key, right) if result is NotImplemented else result
    result = _try_method(left, key, right)
    if result is NotImplemented and _type(left) is not _type(right):
        return _try_method(right, reflected, left)
    return result


def _operate(left: Any, right: Any, key: Any, reflected: Any, sign: str) -> Any:
    result = _dispatched(left, right, key, reflected)
    if result is NotImplemented:
        sign = "** or pow()" if sign == "**" else sign
        raise TypeError(f"unsupported operand type(s) for {sign}: '{_type_name(left)}' and '{_type_name(right)}'")
    return result


def _operate_in_place(left: Any, right: Any, key: Any, reflected: Any, in_place: Any, sign: str) -> Any:
    result = _try_method(left, in_place, right)
    return _operate(left, right, key, reflected, sign + "=") if result is NotImplemented else result


def _binary(left: Any, right: Any, name: str) -> Any:
    return _operate(left, right, _attribute_key(f"__{name}__"), _attribute_key(f"__r{name}__"), f"{name}()")


def _compare(left: Any, right: Any, key: Any, reflected: Any, sign: str) -> Any:
    result = _dispatched(left, right, key, reflected)
    if result is NotImplemented and _type(left) is _type(right):
        result = _try_method(right, reflected, left)
    if result is not NotImplemented:
        return result
    if key is reflected:
        return (left is right) is (key is _symbol("__eq__"))
    raise TypeError(f"'{sign}' not supported between instances of '{_type_name(left)}' and '{_type_name(right)}'")


def _unary(operand: Any, key: Any, sign: str) -> Any:
    member = _special(operand, key)
    if member is _missing:
        raise TypeError(f"bad operand type for unary {sign}: '{_type_name(operand)}'")
    return member(operand)


def _contains(container: Any, wanted: Any) -> bool:
    member = _special(container, "__contains__")
    if member is not _missing:
        return True if member(container, wanted) else False
    if not _is_iterable(container):
        raise TypeError(f"argument of type '{_type_name(container)}' is not iterable")
    for item in container:
        if item is wanted or item == wanted:
            return True
    return False


def _getitem(container: Any, key: Any) -> Any:
    member = _special(container, "__getitem__")
    if member is not _missing:
        return member(container, key)
    if not _is_class(container):
        raise TypeError(f"'{_type_name(container)}' object is not subscriptable")
    if not hasattr(container, "__class_getitem__") and container is not type:
        raise TypeError(f"type '{container.__name__}' is not subscriptable")
    return GenericAlias(type, key) if container is type else container.__class_getitem__(key)


def _setitem(container: Any, key: Any, value: Any) -> None:
    member = _special(container, "__setitem__")
    if member is _missing:
        raise TypeError(f"'{_type_name(container)}' object does not support item assignment")
    member(container, key, value)


def _delitem(container: Any, key: Any) -> None:
    member = _special(container, "__delitem__")
    if member is _missing:
        raise TypeError(f"'{_type_name(container)}' object doesn't support item deletion")
    member(container, key)


def _merged(before: Any, mapping: Any, after: Any) -> Any:
    """A display with `**mapping` in it."""
    if not hasattr(mapping, "keys"):
        raise TypeError(f"'{_type_name(mapping)}' object is not a mapping")
    before.update(mapping)
    before.update(after)
    return before
