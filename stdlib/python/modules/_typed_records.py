# `typing.NamedTuple` and `typing.TypedDict`.


class _NamedTupleMaker(type):
    def __new__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any]) -> Any:
        if not bases:
            return type.__new__(cls, name, bases, namespace)
        from _namedtuple import namedtuple

        fields: list[str] = list(namespace.get("__annotations__", ()))
        made = namedtuple(name, fields, defaults=[namespace[field] for field in fields if field in namespace])
        for key, member in namespace.items():
            if key not in fields:
                setattr(made, key, member)
        return made

    def __call__(cls, name: str, fields: list[tuple[str, object]]) -> Any:
        from _namedtuple import namedtuple

        return namedtuple(name, [field for field, _ in fields])


class NamedTuple(metaclass=_NamedTupleMaker):
    pass


class TypedDict:
    def __new__(cls, *arguments: Any, **keywords: Any) -> Any:
        return dict if cls is TypedDict else dict(*arguments, **keywords)

    def __init_subclass__(cls, total: bool = True) -> None:
        pass
