# Abstract classes.


def abstractmethod(funcobj: Any) -> Any:
    funcobj.__isabstractmethod__ = True
    return funcobj


def abstractproperty(function: Any) -> Any:
    return property(abstractmethod(function))


def _is_abstract(member: Any) -> bool:
    inner = member.fget if isinstance(member, property) else getattr(member, "__func__", member)
    return getattr(inner, "__isabstractmethod__", False)


class ABCMeta(type):
    def __init__(cls: Any, name: str, bases: Any, namespace: Any, **keywords: Any) -> None:
        inherited = [name for base in bases for name in getattr(base, "__abstractmethods__", ())]
        members = {name: getattr(cls, name) for name in inherited} | namespace
        cls.__abstractmethods__ = sorted([name for name, member in members.items() if _is_abstract(member)])
        cls._registered: list[Any] = []

    def __call__(cls: Any, /, *arguments: Any, **keywords: Any) -> Any:
        names = cls.__abstractmethods__
        if names:
            noun = "method" if len(names) == 1 else "methods"
            raise TypeError(f"Can't instantiate abstract class {cls.__name__} with abstract {noun} {', '.join(names)}")
        return type.__call__(cls, *arguments, **keywords)

    def register(cls: Any, subclass: Any) -> Any:
        for base in cls.__mro__:
            if isinstance(base, ABCMeta):
                _members_of(base)["_registered"].append(subclass)
        return subclass

    def __instancecheck__(cls, instance: Any) -> bool:
        return cls.__subclasscheck__(_type(instance))

    def __subclasscheck__(cls: Any, subclass: Any) -> bool:
        if "__subclasshook__" in _members_of(cls) and cls.__subclasshook__(subclass) is not NotImplemented:
            return cls.__subclasshook__(subclass)
        return cls in subclass.__mro__ or issubclass(subclass, _tuple_of(cls._registered))


class ABC(metaclass=ABCMeta):
    pass
