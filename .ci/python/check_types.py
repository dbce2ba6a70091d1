"""Runs mypy on Python's library, and on the Python that tests it.

The library's files share one namespace, and define names such as `int` and `len`. So mypy is given copies, line for
line, which import what they use and leave the built-in names to mypy.
"""

import ast
import builtins
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = ROOT / "stdlib/python"
TYPING = ("Any", "Callable", "Iterable", "Iterator", "NoReturn")
# The forms that the language itself gives to library code.
FORMS = re.findall(r"(?<![\w%-])_[a-z][a-z_]*", "".join(path.read_text() for path in LIBRARY.glob("*.lang")))
ENDINGS = ("_refuse", "_abort", "_exit", "_raise_again")


def defined_in(source: str) -> set[str]:
    names = set()
    for statement in ast.parse(source).body:
        if isinstance(statement, (ast.FunctionDef, ast.ClassDef)):
            names.add(statement.name)
        elif isinstance(statement, (ast.Assign, ast.AnnAssign)):
            targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
            names |= {part.id for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)}
    return names


def without_builtins(source: str) -> str:
    """Renames each definition of a built-in name. A class of raw values extends the real one, which types `self`."""
    source = source.replace("__hash__ = None", "__hash__ = None  # type: ignore[assignment]")
    for name in defined_in(source) & set(dir(builtins)):
        source = re.sub(rf"^(@_native\n(?:@.*\n)*class {name}):", rf"\1_({name}):", source, flags=re.MULTILINE)
        source = re.sub(rf"^((?:def |class )?{name})\b", r"\1_", source, flags=re.MULTILINE)
    return source


def with_imports(source: str, homes: dict[str, str]) -> str:
    """Puts the imports in place of the comment on the first line."""
    used = {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
    needed = sorted(used & homes.keys() - defined_in(source))
    return "; ".join(f"from {homes[name]} import {name}" for name in needed) + source[source.index("\n") :]


def main() -> int:
    shared = [*LIBRARY.glob("runtime/*.py"), *LIBRARY.glob("builtins/*.py")]
    copies = {f"{path.parent.name}_{path.stem}": without_builtins(path.read_text()) for path in shared}
    homes = dict.fromkeys(FORMS, "forms") | dict.fromkeys(TYPING, "typing")
    homes |= {name: home for home, source in copies.items() for name in defined_in(source)}
    for path in LIBRARY.glob("modules/**/*.py"):
        is_private = re.match("_[a-z]", path.stem)
        copies[path.stem if is_private else f"{path.parent.name}_{path.stem}"] = path.read_text()
    with tempfile.TemporaryDirectory() as folder:
        forms = [f"{form}: {'Callable[..., NoReturn]' if form in ENDINGS else 'Any'}\n" for form in set(FORMS)]
        Path(folder, "forms.pyi").write_text(f"from typing import {', '.join(TYPING)}\n{''.join(forms)}")
        for name, source in copies.items():
            Path(folder, name + ".py").write_text(with_imports(source, homes))
        options = [f"--config-file={Path(__file__).with_name('mypy.ini')}", f"--cache-dir={folder}/.cache"]
        tools = [__file__, *map(str, ROOT.glob("tests/python/*.py"))]
        return subprocess.run([sys.executable, "-m", "mypy", *options, ".", *tools], cwd=folder, check=False).returncode


sys.exit(main())
