# Containers. Each is loaded when it is asked for. Their state is in plain attributes, from which a step can spell them.

__all__ = _primitive("string-words", "ChainMap Counter OrderedDict UserDict UserList defaultdict deque namedtuple", " ")


def __getattr__(name: str) -> Any:
    home: Any
    if name == "deque":
        import _deque as home
    elif name == "namedtuple":
        import _namedtuple as home
    elif name == "Counter":
        import _counter as home
    elif name == "defaultdict" or name == "OrderedDict":
        import _dicts as home
    elif name in __all__:
        import _wrapping as home
    elif name == "abc":
        import collections.abc as home

        return home
    else:
        return _missing
    return _kept(__name__, name, getattr(home, name))
