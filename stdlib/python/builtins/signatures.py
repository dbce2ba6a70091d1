# Binding arguments to a list of names, for the classes that modules make at run time.


def _quoted_names(names: list[str]) -> str:
    quoted = [repr(name) for name in names]
    return " and ".join(quoted) if len(names) < 3 else ", ".join(quoted[:-1]) + ", and " + quoted[-1]


def _bound_arguments(
    function: str, names: Any, defaults: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> list[Any]:
    """A value for each name, as a method with these parameters after `self` would get."""
    if len(arguments) == len(names) and not keywords:
        return _list_of(arguments)
    for key in keywords:
        if key not in names:
            raise TypeError(f"{function}() got an unexpected keyword argument '{key}'")
        if key in names[: len(arguments)]:
            raise TypeError(f"{function}() got multiple values for argument '{key}'")
    if len(arguments) > len(names):
        most = len(names) + 1
        count = f"from {most - len(defaults)} to {most}" if defaults else most
        noun = "argument" if most == 1 else "arguments"
        raise TypeError(f"{function}() takes {count} positional {noun} but {len(arguments) + 1} were given")
    given, rest = defaults | keywords, names[len(arguments) :]
    absent = [name for name in rest if name not in given]
    if absent:
        noun = "argument" if len(absent) == 1 else "arguments"
        raise TypeError(f"{function}() missing {len(absent)} required positional {noun}: {_quoted_names(absent)}")
    return [*arguments, *[given[name] for name in rest]]
