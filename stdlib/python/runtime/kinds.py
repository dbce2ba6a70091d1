# The kinds of record that objects are made of, and their properties.

__name__ = "__main__"

_tuple_type = _primitive("record-type", _symbol("tuple"), _primitive("list"), False)

_instance_type = _primitive("record-type", _symbol("object"), _two_labels("key", "class"), False, False, True)

_class_type = _primitive("record-type", _symbol("class"), _two_labels("key", "class"), False, False, True)

_super_type = _primitive("record-type", _symbol("super"), _two_labels("class", "self"), False, False, True)


def _two_labels(first: str, second: str) -> Any:
    return _primitive("list", _primitive("string->symbol", first), _primitive("string->symbol", second))


def _tuple_of(items: Any) -> Any:
    return _primitive("sequence-like", (), items)


def _list_of(items: Any) -> list[Any]:
    return _primitive("sequence-like", [], items)


def _new_instance(cls: Any) -> Any:
    return _primitive("property-record", _instance_type, _symbol("%class"), cls)


def _set_own(owner: Any, key: Any, value: Any) -> None:
    _primitive("property-set!", owner, _instance_type, key, value)


def _set_of_class(cls: Any, key: Any, value: Any) -> None:
    _primitive("property-set!", cls, _class_type, key, value)


def _inherited(classes: Any, key: Any) -> Any:
    member = _attempt("inherited-property", classes, key)
    return _missing if member is NotImplemented else member


def _keys_of(record: Any) -> list[Any]:
    """The symbols of the attributes that an instance or a class has itself."""
    fields = _primitive("list->vector", _primitive("record-fields", record))
    keys = _primitive("sequence-slice", fields, 0, _primitive("sequence-length", fields) // 2, 2)
    return [key for key in keys if _primitive("symbol->string", key)[0] != "%"]


def _undefined(name: str) -> NoReturn:
    raise NameError(f"name '{name}' is not defined")


def _unassigned(name: str) -> NoReturn:
    raise UnboundLocalError(f"cannot access local variable '{name}' where it is not associated with a value")
