# The built-in names, as a module.


def __getattr__(name: str) -> Any:
    if name[0] != "_" and name.isidentifier():
        try:
            return _evaluate(name, {}, {})
        except NameError:
            pass
    raise AttributeError(f"module 'builtins' has no attribute '{name}'")


def _on_assignment(name: str, value: Any) -> None:
    """The library calls most built-ins itself, and would see the change."""
    if name not in ("input", "print", "open"):
        _refuse(f"assigning `builtins.{name}`")
    _replace_built_in(name, value)
