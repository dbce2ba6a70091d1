# What `list[int]` and `int | None` evaluate to.


def _type_repr(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_type_repr, value))}]"
    if not isinstance(value, type):
        return "..." if value is ... else repr(value)
    return value.__name__ if value.__module__ == "builtins" else f"{value.__module__}.{value.__name__}"


def _union(left: Any, right: Any) -> Any:
    members: list[Any] = []
    for side in (left, right):
        for member in side.__args__ if isinstance(side, UnionType) else [_type(None) if side is None else side]:
            if member not in members:
                members.append(member)
    return members[0] if len(members) == 1 else UnionType(_tuple_of(members))


class GenericAlias:
    def __init__(self, origin: Any, arguments: Any) -> None:
        self.__origin__ = origin
        self.__args__ = arguments if isinstance(arguments, tuple) else (arguments,)

    def __repr__(self) -> str:
        return f"{_type_repr(self.__origin__)}[{', '.join(map(_type_repr, self.__args__))}]"

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.__origin__(*arguments, **keywords)

    def __getitem__(self, arguments: Any) -> Any:
        return self

    def __mro_entries__(self, bases: Any) -> tuple[Any, ...]:
        return (self.__origin__,)

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, GenericAlias) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(self.__origin__)

    def __or__(self, other: Any) -> Any:
        return _union(self, other)

    def __ror__(self, other: Any) -> Any:
        return _union(other, self)


class UnionType:
    def __init__(self, members: tuple[Any, ...]) -> None:
        self.__args__ = members

    def __repr__(self) -> str:
        return " | ".join("None" if member is _type(None) else _type_repr(member) for member in self.__args__)

    def __instancecheck__(self, value: Any) -> bool:
        return isinstance(value, self.__args__)

    def __getitem__(self, arguments: Any) -> Any:
        return self

    def __or__(self, other: Any) -> Any:
        return _union(self, other)

    def __ror__(self, other: Any) -> Any:
        return _union(other, self)
