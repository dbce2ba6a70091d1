# A program's options and arguments. Help is refused, and a fault is reported with no line for usage.

import sys
from types import SimpleNamespace


class Namespace(SimpleNamespace):
    def __contains__(self, name: str) -> bool:
        return name in _vars(self)


class ArgumentTypeError(Exception):
    pass


HelpFormatter = RawTextHelpFormatter = RawDescriptionHelpFormatter = ArgumentDefaultsHelpFormatter = object

_IMPLIED = {"store": None, "append": None, "count": None, "store_const": None, "store_true": False, "store_false": True}


class _Argument:
    def __init__(
        self,
        *names: str,
        action: str = "store",
        nargs: Any = None,
        const: Any = None,
        default: Any = _missing,
        type: Any = str,
        choices: Any = None,
        required: bool = False,
        help: Any = None,
        metavar: Any = None,
        dest: Any = None,
    ) -> None:
        if action not in _IMPLIED or not (nargs in (None, "?", "*", "+") or isinstance(nargs, int)):
            _refuse(f"the action {action!r} with `nargs={nargs!r}`")
        self.flags = [name for name in names if name[0] == "-"]
        longest = [flag for flag in self.flags if flag[:2] == "--"] + self.flags
        self.dest = dest or (longest[0].lstrip("-").replace("-", "_") if longest else names[0])
        self.action, self.nargs, self.const, self.type, self.choices = action, nargs, const, type, choices
        self.default = _IMPLIED[action] if default is _missing else default
        least = nargs if isinstance(nargs, int) else 0 if nargs in ("?", "*") else 1
        most = sys.maxsize if nargs in ("*", "+") else max(least, 1)
        self.least, self.most = (least, most) if action in ("store", "append") else (0, 0)
        self.required = required if self.flags else least > 0

    def converted(self, text: str) -> Any:
        value = self.type(text)
        if self.choices is not None and value not in self.choices:
            raise ValueError(f"invalid choice: {value!r}")
        return value

    def result(self, texts: list[str], before: Any) -> Any:
        if self.most == 0:
            counted = (before or 0) + 1 if self.action == "count" else self.const
            return counted if _IMPLIED[self.action] is None else self.action == "store_true"
        values = [self.converted(text) for text in texts]
        value = (values or [self.const])[0] if self.nargs in (None, "?") else values
        return [*(before or ()), value] if self.action == "append" else value


def _is_flag(word: str) -> bool:
    return len(word) > 1 and word[0] == "-" and not word[1:].replace(".", "", 1).isdigit()


class ArgumentParser:
    def __init__(self, prog: Any = None, usage: Any = None, description: Any = None, **for_help: Any) -> None:
        for name in for_help.keys() - {"epilog", "formatter_class", "add_help"}:
            _refuse(f"`{name}` in an `ArgumentParser`")
        self.prog, self.description = prog or sys.argv[0].rpartition("/")[2], description
        self._arguments: list[_Argument] = []
        self._defaults: dict[str, Any] = {}

    def add_argument(self, *names: str, **options: Any) -> Any:
        self._arguments.append(_Argument(*names, **options))
        return self._arguments[-1]

    def add_argument_group(self, *titles: Any, **more: Any) -> Any:
        return self

    def set_defaults(self, **defaults: Any) -> None:
        self._defaults |= defaults

    def error(self, message: str) -> NoReturn:
        print(f"{self.prog}: error: {message}", file=sys.stderr)
        raise SystemExit(2)

    def _given(self, words: list[str]) -> list[tuple[_Argument, list[str]]]:
        """The arguments that the words give, each with its own."""
        options = {flag: argument for argument in self._arguments for flag in argument.flags}
        given, loose = [], []
        while words:
            word = words.pop(0)
            flag, equals, attached = word.partition("=")
            if not _is_flag(word):
                loose.append(word)
            elif flag in options:
                count = 0 if equals else min([*map(_is_flag, words), True].index(True), options[flag].most)
                given.append((options[flag], [attached] if equals else words[:count]))
                del words[:count]
            else:
                _refuse(f"`{word}`, which is not one option written in full,")
        positional = [argument for argument in self._arguments if not argument.flags]
        for at, argument in enumerate(positional, 1):
            count = min(argument.most, max(len(loose) - sum([later.least for later in positional[at:]]), 0))
            if count or (argument.nargs == "*" and argument.default is None):
                given.append((argument, loose[:count]))
            del loose[:count]
        return self.error(f"unrecognized arguments: {' '.join(loose)}") if loose else given

    def parse_args(self, args: Any = None) -> Namespace:
        given = dict.fromkeys(self._arguments, False)
        values: dict[str, Any] = {}
        for argument in self._arguments:
            values.setdefault(argument.dest, argument.default)
        values |= self._defaults
        for argument, texts in self._given(_listed(sys.argv[1:] if args is None else args)):
            if not argument.least <= len(texts) <= argument.most:
                self.error(f"argument {argument.dest}: wrong number of values")
            try:
                values[argument.dest], given[argument] = argument.result(texts, values[argument.dest]), True
            except (ValueError, TypeError, ArgumentTypeError) as fault:
                self.error(f"argument {argument.dest}: {fault}")
        for argument in self._arguments:
            if not given[argument] and argument.required:
                self.error(f"the following arguments are required: {argument.dest}")
            if not given[argument] and isinstance(argument.default, str) and values[argument.dest] is argument.default:
                values[argument.dest] = argument.type(argument.default)
        return Namespace(**values)

    def __getattr__(self, name: str) -> Any:
        _refuse(f"`ArgumentParser.{name}`")
