# What dicts and sets share. Primitives deal with plain keys, and these functions with the rest.


def _position(table: Any, key: Any) -> Any:
    """Where the key is, or False."""
    at = _attempt("hashtable-find", table, key)
    if at is not NotImplemented:
        return at
    for at in _primitive("hashtable-candidates", table, hash(key)):
        other = _primitive("hashtable-key", table, at)
        if other is key or other == key:
            return at
    return False


def _lookup(table: Any, key: Any, default: Any) -> Any:
    at = _position(table, key)
    return default if at is False else _primitive("hashtable-value", table, at)


def _store(table: Any, key: Any, value: Any) -> None:
    if _attempt("hashtable-set!", table, key, value) is NotImplemented:
        at = _position(table, key)
        if at is False:
            _primitive("hashtable-add!", table, key, value, hash(key))
        else:
            _primitive("hashtable-replace!", table, at, value)


def _discard(table: Any, key: Any) -> Any:
    """Takes the key out, and gives its value or `_missing`."""
    at = _position(table, key)
    if at is False:
        return _missing
    value = _primitive("hashtable-value", table, at)
    _primitive("hashtable-delete!", table, at)
    return value


def _merge(table: Any, other: Any) -> Any:
    if _attempt("hashtable-merge!", table, other) is NotImplemented:
        for key, value in _entries(other):
            _store(table, key, value)
    return table


def _entries(table: Any) -> list[tuple[Any, Any]]:
    keys, values = _primitive("hashtable-keys", table), _primitive("hashtable-values", table)
    return [(keys[at], values[at]) for at in range(len(keys))]


class _TableIterator(_Iterator):
    def __init__(self, table: Any) -> None:
        self._source = table
        self._position = 0
        self._size = len(table)

    def _step(self) -> Any:
        """The next entry's position, or False."""
        table = self._source
        if _primitive("hashtable-count", table) != self._size:
            if self._size < 0:
                return False
            raise RuntimeError(f"{'dictionary' if _type(table) is dict else 'Set'} changed size during iteration")
        at = _primitive("hashtable-next", table, self._position)
        if at is False:
            self._size = -1
        else:
            self._position = at + 1
        return at

    def _advance(self) -> Any:
        at = self._step()
        return _done if at is False else _primitive("hashtable-key", self._source, at)


class set_iterator(_TableIterator):
    _takes = "key"


class dict_keyiterator(_TableIterator):
    _takes = "key"


class dict_valueiterator(_TableIterator):
    _takes = "value"

    def _advance(self) -> Any:
        at = self._step()
        return _done if at is False else _primitive("hashtable-value", self._source, at)


class dict_itemiterator(_TableIterator):
    _takes = "entry"

    def _advance(self) -> Any:
        at, table = self._step(), self._source
        if at is False:
            return _done
        return (_primitive("hashtable-key", table, at), _primitive("hashtable-value", table, at))
