# Names for the built-in classes that have none, and `SimpleNamespace`.

FunctionType = LambdaType = function
GeneratorType, MethodType, ModuleType = generator, method, module


class SimpleNamespace:
    def __init__(self, /, **attributes: Any) -> None:
        for name, value in attributes.items():
            setattr(self, name, value)

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, SimpleNamespace) and _vars(self) == _vars(other)

    def __repr__(self) -> str:
        name = "namespace" if _type(self) is SimpleNamespace else _type_name(self)
        return _items_repr(self, name + "(", _vars(self).items(), ")", lambda entry: f"{entry[0]}={entry[1]!r}")


def __getattr__(name: str) -> Any:
    return {"NoneType": NoneType, "GenericAlias": GenericAlias, "UnionType": UnionType}.get(name, _missing)
