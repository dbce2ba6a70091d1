# Functions that make or combine functions.


def reduce(function: Any, iterable: Any, initial: Any = _missing, /) -> Any:
    for item in iterable:
        initial = item if initial is _missing else function(initial, item)
    if initial is _missing:
        raise TypeError("reduce() of empty iterable with no initial value")
    return initial


class partial:
    def __init__(self, func: Any, /, *args: Any, **keywords: Any) -> None:
        if not callable(func):
            raise TypeError("the first argument must be callable")
        self.func = func
        self.args = args
        self.keywords = keywords

    def __repr__(self) -> str:
        named = [f"{name}={value!r}" for name, value in self.keywords.items()]
        return f"functools.partial({', '.join([*map(repr, (self.func, *self.args)), *named])})"

    def __call__(self, /, *args: Any, **keywords: Any) -> Any:
        return self.func(*self.args, *args, **(self.keywords | keywords))


def update_wrapper(wrapper: Any, wrapped: Any) -> Any:
    for name in ("__module__", "__name__", "__qualname__", "__doc__"):
        if not (name == "__doc__" and _primitive("procedure?", wrapped) and _is_built_in(wrapped)) and hasattr(
            wrapped, name
        ):
            setattr(wrapper, name, getattr(wrapped, name))
    for name, value in getattr(wrapped, "__dict__", {}).items():
        setattr(wrapper, name, value)
    wrapper.__wrapped__ = wrapped
    return wrapper


def wraps(wrapped: Any) -> Any:
    return lambda wrapper: update_wrapper(wrapper, wrapped)


class _lru_cache_wrapper:
    def __init__(self, function: Any, maxsize: Any, typed: bool) -> None:
        self._results: dict[Any, Any] = {}
        self._hits = self._misses = 0
        self._maxsize = maxsize
        self._typed = typed
        self.__wrapped__ = function

    def __call__(self, /, *args: Any, **keywords: Any) -> Any:
        key: Any = (args, _symbol("keywords"), *keywords.items()) if keywords else args
        # CPython keeps a lone `int` apart from a float that is equal to it.
        if len(args) == 1 and not keywords and _primitive("exact-integer?", args[0]):
            key = args[0]
        elif self._typed:
            key = (key, *map(type, args), *map(type, keywords.values()))
        results = self._results
        result = results.get(key, _missing) if self._maxsize is None else _discard(results, key)
        if result is _missing:
            self._misses += 1
            result = self.__wrapped__(*args, **keywords) if keywords else self.__wrapped__(*args)
        else:
            self._hits += 1
        results[key] = result
        if self._maxsize is not None and len(results) > self._maxsize:
            _primitive("hashtable-delete!", results)
        return result

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        bound: Any = partial(self, instance)
        bound.cache_info, bound.cache_clear = self.cache_info, self.cache_clear
        return bound

    def cache_info(self) -> Any:
        from _namedtuple import namedtuple

        info = namedtuple("CacheInfo", "hits misses maxsize currsize")
        return info(self._hits, self._misses, self._maxsize, len(self._results))

    def cache_clear(self) -> None:
        self._results.clear()
        self._hits = self._misses = 0


def lru_cache(maxsize: Any = 128, typed: bool = False) -> Any:
    if callable(maxsize):
        return lru_cache(128, typed)(maxsize)
    size = None if maxsize is None else max(_index(maxsize), 0)
    return lambda function: update_wrapper(_lru_cache_wrapper(function, size, typed), function)


def cache(user_function: Any, /) -> Any:
    return lru_cache(None)(user_function)


class cached_property:
    def __init__(self, func: Any) -> None:
        self.func = func

    def __set_name__(self, owner: Any, name: str) -> None:
        self.attrname = name

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        value = self.func(instance)
        object.__setattr__(instance, self.attrname, value)
        return value


def cmp_to_key(mycmp: Any) -> Any:
    def order(value: Any) -> Any:
        return lambda self, other: value(mycmp(self.obj, other.obj))

    class KeyWrapper:
        def __init__(self, obj: Any) -> None:
            self.obj = obj

        __lt__ = order(lambda sign: sign < 0)
        __le__ = order(lambda sign: sign <= 0)
        __gt__ = order(lambda sign: sign > 0)
        __ge__ = order(lambda sign: sign >= 0)
        __eq__ = order(lambda sign: sign == 0)

    return KeyWrapper


def _derived_order(given: str, wanted: str) -> Any:
    is_opposite, changes_strictness = given[2] != wanted[2], given[3] != wanted[3]

    def method(self: Any, other: Any) -> Any:
        holds = getattr(_type(self), given)(self, other)
        if holds is NotImplemented:
            return holds
        holds = not holds if is_opposite else holds
        if is_opposite and changes_strictness:
            return holds
        return holds or self == other if wanted[3] == "e" else holds and self != other

    return method


def total_ordering(cls: Any) -> Any:
    names = ["__lt__", "__le__", "__gt__", "__ge__"]
    given = [name for name in names if any(name in _members_of(base) for base in cls.__mro__[:-1])]
    if not given:
        raise ValueError("must define at least one ordering operation: < > <= >=")
    for name in names:
        if name not in given:
            setattr(cls, name, _derived_order(given[0], name))
    return cls


def singledispatch(func: Any) -> Any:
    registry = {object: func}

    def dispatch(cls: Any) -> Any:
        if any(_type(known) is not type for known in registry):
            _refuse("`singledispatch` on an abstract class")
        return next(registry[base] for base in cls.__mro__ if base in registry)

    def register(cls: Any, func: Any = None) -> Any:
        if not _is_class(cls):
            _refuse("`register` by an annotation")
        if func is None:
            return lambda func: register(cls, func)
        registry[cls] = func
        return func

    wrapper = update_wrapper(lambda first, /, *rest, **keywords: dispatch(_type(first))(first, *rest, **keywords), func)
    wrapper.register, wrapper.dispatch, wrapper.registry = register, dispatch, registry
    return wrapper
