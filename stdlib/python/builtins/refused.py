# What CPython has built in and Treacle lacks. Each is refused when a program first reaches for it.


def _unsupported(name: str) -> Any:
    """A method that refuses to run."""
    return lambda *arguments, **keywords: _refuse(f"`{name}`")


aiter = _refuse("`aiter`")
anext = _refuse("`anext`")
breakpoint = _refuse("`breakpoint`")
bytearray = _refuse("`bytearray`")
compile = _refuse("`compile`")
copyright = _refuse("`copyright`")
credits = _refuse("`credits`")
eval = _refuse("`eval`")
exec = _refuse("`exec`")
globals = _refuse("`globals`")
help = _refuse("`help`")
license = _refuse("`license`")
locals = _refuse("`locals`")
memoryview = _refuse("`memoryview`")
__import__ = _refuse("`__import__`")
