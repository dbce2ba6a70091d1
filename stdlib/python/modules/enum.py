# Enumerations.


class auto:
    pass


def _is_member(name: str, value: Any) -> bool:
    is_method = _type_name(value) == "function" or _special(value, "__get__") is not _missing
    return not (name[0] == name[-1] == "_") and not name.startswith("__") and not is_method


def _new_member(cls: Any, name: Any, value: Any) -> Any:
    base: Any = next((base for base in (int, str, float) if issubclass(cls, base)), object)
    member = object.__new__(cls) if base is object else base.__new__(cls, value)
    member._name_, member._value_ = name, value
    if any("__init__" in _members_of(base) for base in cls.__mro__ if isinstance(base, EnumMeta)):
        member.__init__(*(value if isinstance(value, tuple) else (value,)))
    return member


class EnumMeta(type):
    _members: list[Any]
    _generate_next_value_: Any

    def __init__(cls: Any, name: str, bases: Any, namespace: Any) -> None:
        if "__new__" in namespace:
            _refuse("`__new__` in an enumeration")
        cls.__members__, cls._members = {}, []
        for key, value in namespace.items():
            if _is_member(key, value):
                if isinstance(value, auto):
                    value = cls._generate_next_value_(key, 1, len(cls._members), [one.value for one in cls._members])
                if all(one.value != value for one in cls._members):
                    cls._members.append(_new_member(cls, key, value))
                cls.__members__[key] = cls(value)
                setattr(cls, key, cls(value))

    def __call__(cls: Any, value: Any, names: Any = None, *, start: int = 1) -> Any:
        if names is not None:
            names = names.replace(",", " ").split() if isinstance(names, str) else names
            is_numbered = not isinstance(names, dict) and isinstance(names[0], str)
            return EnumMeta(value, (cls,), dict(zip(names, range(start, start + len(names))) if is_numbered else names))
        for member in cls._members:
            if member is value or member._value_ == value:
                return member
        member = cls._missing_(value)
        if member is None:
            raise ValueError(f"{value!r} is not a valid {cls.__qualname__}")
        return member

    def __getitem__(cls: Any, name: str) -> Any:
        return cls.__members__[name]

    def __iter__(cls: Any) -> Any:
        return iter(cls._members)

    def __reversed__(cls: Any) -> Any:
        return reversed(cls._members)

    def __len__(cls: Any) -> int:
        return len(cls._members)

    def __bool__(cls) -> bool:
        return True

    def __contains__(cls, member: Any) -> bool:
        if not isinstance(member, Enum):
            raise TypeError(f"unsupported operand type(s) for 'in': '{_type_name(member)}' and 'EnumType'")
        return isinstance(member, cls)

    def __repr__(cls) -> str:
        return f"<enum {cls.__name__!r}>"


EnumType = EnumMeta


class Enum(metaclass=EnumMeta):
    _name_: str
    _value_: Any

    def __init_subclass__(cls) -> None:
        """A type that is mixed in comes first among the bases, but does not decide how members print."""
        for name in ("__repr__", "__str__", "__format__"):
            owner = next(base for base in cls.__mro__ if isinstance(base, EnumMeta) and name in _members_of(base))
            setattr(cls, name, _members_of(owner)[name])

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> Any:
        return max(last_values) + 1 if last_values else start

    @classmethod
    def _missing_(cls, value: Any) -> Any:
        return None

    @property
    def name(self) -> str:
        return self._name_

    @property
    def value(self) -> Any:
        return self._value_

    def __repr__(self) -> str:
        return f"<{_type_name(self)}.{self._name_}: {self._value_!r}>"

    def __str__(self) -> str:
        return f"{_type_name(self)}.{self._name_}"

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: Any) -> Any:
        return self


class ReprEnum(Enum):
    def __str__(self) -> str:
        return str(self._value_)

    def __format__(self, spec: str) -> str:
        return format(self._value_, spec)


class IntEnum(int, ReprEnum):
    pass


class StrEnum(str, ReprEnum):
    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> Any:
        return name.lower()


class Flag(Enum):
    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> Any:
        return 1 << max(last_values, default=0).bit_length()

    @classmethod
    def _missing_(cls: Any, value: Any) -> Any:
        parts = [one for one in cls if one.value & value]
        if any(one.value.bit_count() != 1 for one in cls) or sum([one.value for one in parts]) != value:
            _refuse("a flag that is not made of members with one bit each")
        combinations = _members_of(cls).get("_combinations") or {}
        cls._combinations = combinations
        return combinations.setdefault(value, _new_member(cls, "|".join([one.name for one in parts]) or None, value))

    def _combined(self, other: Any, combine: Any) -> Any:
        return _type(self)(combine(self._value_, other._value_)) if _type(other) is _type(self) else NotImplemented

    __or__ = lambda self, other: self._combined(other, lambda a, b: a | b)
    __and__ = lambda self, other: self._combined(other, lambda a, b: a & b)
    __xor__ = lambda self, other: self._combined(other, lambda a, b: a ^ b)

    def __invert__(self) -> Any:
        return _type(self)(sum([one.value for one in _type(self) if one not in self]))

    def __iter__(self) -> Any:
        return iter([one for one in _type(self) if one in self])

    def __len__(self) -> int:
        return self._value_.bit_count()

    def __contains__(self, other: Any) -> bool:
        return other._value_ & self._value_ == other._value_

    def __repr__(self) -> str:
        return super().__repr__() if self._name_ else f"<{_type_name(self)}: 0>"

    def __str__(self) -> str:
        return super().__str__() if self._name_ else f"{_type_name(self)}(0)"


class IntFlag(int, ReprEnum, Flag):
    def _combined(self, other: Any, combine: Any) -> Any:
        return _type(self)(combine(self._value_, int(other))) if isinstance(other, int) else NotImplemented

    __or__ = __ror__ = _members_of(Flag)["__or__"]
    __and__ = __rand__ = _members_of(Flag)["__and__"]
    __xor__ = __rxor__ = _members_of(Flag)["__xor__"]

    def __invert__(self) -> Any:
        return Flag.__invert__(self)


def unique(enumeration: Any) -> Any:
    aliases = [f"{name} -> {one.name}" for name, one in enumeration.__members__.items() if name != one.name]
    if aliases:
        raise ValueError(f"duplicate values found in {enumeration!r}: {', '.join(aliases)}")
    return enumeration
