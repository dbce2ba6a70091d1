# What CPython has built in and Treacle lacks. Each is refused when it is called.


def _unsupported(name: str) -> Any:
    """A function that refuses to run."""
    return lambda *arguments, **keywords: _refuse(f"`{name}`")


aiter = _unsupported("aiter")
anext = _unsupported("anext")
breakpoint = _unsupported("breakpoint")
compile = _unsupported("compile")
copyright = _unsupported("copyright")
credits = _unsupported("credits")
help = _unsupported("help")
license = _unsupported("license")
memoryview = _unsupported("memoryview")

# These are exceptions, which a program may name without calling.
BaseExceptionGroup = _refuse("`BaseExceptionGroup`")
BlockingIOError = _refuse("`BlockingIOError`")
BrokenPipeError = _refuse("`BrokenPipeError`")
BytesWarning = _refuse("`BytesWarning`")
ChildProcessError = _refuse("`ChildProcessError`")
ConnectionAbortedError = _refuse("`ConnectionAbortedError`")
ConnectionRefusedError = _refuse("`ConnectionRefusedError`")
ConnectionResetError = _refuse("`ConnectionResetError`")
EncodingWarning = _refuse("`EncodingWarning`")
ExceptionGroup = _refuse("`ExceptionGroup`")
ImportWarning = _refuse("`ImportWarning`")
InterruptedError = _refuse("`InterruptedError`")
PendingDeprecationWarning = _refuse("`PendingDeprecationWarning`")
ProcessLookupError = _refuse("`ProcessLookupError`")
ResourceWarning = _refuse("`ResourceWarning`")
StopAsyncIteration = _refuse("`StopAsyncIteration`")
SyntaxWarning = _refuse("`SyntaxWarning`")
TabError = _refuse("`TabError`")
UnicodeTranslateError = _refuse("`UnicodeTranslateError`")
UnicodeWarning = _refuse("`UnicodeWarning`")
