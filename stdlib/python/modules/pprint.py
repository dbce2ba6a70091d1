# Printing containers over several lines.


def _ordered(items: Any, key: Any = None) -> list[Any]:
    try:
        return sorted(items, key=key)
    except TypeError:
        _refuse("`pprint` of keys that have no order")


class PrettyPrinter:
    def __init__(
        self,
        indent: int = 1,
        width: int = 80,
        depth: Any = None,
        stream: Any = None,
        *,
        compact: bool = False,
        sort_dicts: bool = True,
    ) -> None:
        if compact or depth is not None:
            _refuse("`compact` or `depth` in `pprint`")
        self._indent, self._width, self._stream, self._sorts = indent, width, stream, sort_dicts

    def _parts(self, value: Any) -> Any:
        """A container's brackets, and each item with the text before it; or None."""
        owner = next(cls for cls in _type(value).__mro__ if "__repr__" in _members_of(cls))
        if owner is dict:
            pairs = _ordered(value.items(), lambda pair: pair[0]) if self._sorts else value.items()
            return "{", [(self._flat(key) + ": ", item) for key, item in pairs], "}"
        if owner is list or owner is tuple:
            closing = "]" if owner is list else ",)" if len(value) == 1 else ")"
            return "[" if owner is list else "(", [("", item) for item in value], closing

    def _flat(self, value: Any) -> str:
        parts = self._parts(value)
        if parts is None:
            return repr(value)
        if any(outer is value for outer in _being_shown):
            _refuse("`pprint` of a container that holds itself")
        return _items_repr(value, parts[0], parts[1], parts[2], lambda part: part[0] + self._flat(part[1]))

    def _broken(self, value: Any, column: int, after: int) -> str:
        """`after` is how much must follow it on its last line."""
        text, parts = self._flat(value), self._parts(value)
        if column + len(text) + after <= self._width:
            return text
        if _type_name(value) in ("defaultdict", "Counter", "OrderedDict", "deque") and value:
            return self._collection(value, column, after)
        if _type(value) is set and value:
            parts = "{", [("", item) for item in _ordered(value)], "}"
        if parts is None:
            is_breakable = isinstance(value, (dict, bytes, frozenset))
            if (
                is_breakable
                or hasattr(value, "__dataclass_fields__")
                or (isinstance(value, str) and value.split() != [value])
            ):
                _refuse(f"`pprint` of a long `{_type_name(value)}`")
            return text
        return self._lines(parts, column, after)

    def _lines(self, parts: Any, column: int, after: int) -> str:
        opening, items, closing = parts
        column += self._indent
        lines = [
            label + self._broken(item, column + len(label), after + len(closing) if at == len(items) else 1)
            for at, (label, item) in enumerate(items, 1)
        ]
        return opening.ljust(self._indent) + (",\n" + " " * column).join(lines) + closing

    def _collection(self, value: Any, column: int, after: int) -> str:
        """One of those in `collections`, as a call of its class."""
        name = _type_name(value)
        column += len(name) + 1
        if name == "defaultdict":
            entries = self._lines(self._parts(dict(value)), column, after + 1)
            return f"{name}({value.default_factory!r},\n{' ' * column}{entries})"
        if name == "Counter":
            parts = "{", [(self._flat(key) + ": ", count) for key, count in value.most_common()], "}"
            return f"{name}({self._lines(parts, column, after + 1)})"
        if name == "deque" and value.maxlen is not None:
            _refuse("`pprint` of a long `deque` with a `maxlen`")
        if name == "deque":
            return f"{name}({self._lines(self._parts(_listed(value)), column, 1)})"
        return f"{name}({self._broken(_listed(value.items()), column, after + 1)})"

    def pformat(self, object: Any) -> str:
        return self._broken(object, 0, 0)

    def pprint(self, object: Any) -> None:
        print(self.pformat(object), file=self._stream)


def pformat(object: Any, *arguments: Any, **options: Any) -> str:
    return PrettyPrinter(*arguments, **options).pformat(object)


def pprint(object: Any, stream: Any = None, *arguments: Any, **options: Any) -> None:
    print(pformat(object, *arguments, **options), file=stream)


def pp(object: Any, *arguments: Any, sort_dicts: bool = False, **options: Any) -> None:
    pprint(object, *arguments, sort_dicts=sort_dicts, **options)
