# What CPython has built in and Treacle lacks. Each is refused when it is called.


def _unsupported(name: str) -> Any:
    """A function that refuses to run."""
    return lambda *arguments, **keywords: _refuse(f"`{name}`")


aiter = _unsupported("aiter")
anext = _unsupported("anext")
breakpoint = _unsupported("breakpoint")
bytearray = _unsupported("bytearray")
compile = _unsupported("compile")
copyright = _unsupported("copyright")
credits = _unsupported("credits")
eval = _unsupported("eval")
exec = _unsupported("exec")
globals = _unsupported("globals")
help = _unsupported("help")
license = _unsupported("license")
locals = _unsupported("locals")
memoryview = _unsupported("memoryview")
__import__ = _unsupported("__import__")
