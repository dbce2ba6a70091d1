# Taking apart the subject of a `match`. Each function gives a list of its parts, or None if it has the wrong shape.


def _sequence_parts(subject: Any, before: int, after: Any) -> Any:
    """If there is a count of parts after a star, the items in between make one part."""
    if not isinstance(subject, (list, tuple, range)) and _type_name(subject) != "deque":
        return None
    if after is None:
        return _listed(subject) if len(subject) == before else None
    return _unpacked_with_star(subject, before, after) if len(subject) >= before + after else None


def _mapping_parts(subject: Any, keys: list[Any]) -> Any:
    """The last part is the rest of the mapping."""
    if not isinstance(subject, dict) or [key for key in keys if key not in subject]:
        return None
    return [subject[key] for key in keys] + [{key: subject[key] for key in subject if key not in keys}]


def _instance_parts(subject: Any, cls: Any, labels: list[Any]) -> Any:
    """A label is an attribute's name, or None for a positional pattern."""
    if not isinstance(subject, cls):
        return None
    count, names = labels.count(None), getattr(cls, "__match_args__", None)
    if names is None and count == 1 and _raw_kind(cls):
        parts = [subject]
    elif count > len(names or ()):
        accepted = _counted(len(names or ()), "positional sub-pattern")
        raise TypeError(f"{cls.__name__}() accepts {accepted} ({count} given)")
    else:
        parts = [getattr(subject, name, _done) for name in (names or ())[:count]]
    parts += [getattr(subject, name, _done) for name in labels[count:]]
    return None if [part for part in parts if part is _done] else parts


def _raw_kind(cls: Any) -> bool:
    return any(_of_class(base, _symbol("%native")) for base in cls.__mro__)
