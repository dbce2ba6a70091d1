# Paths, with `/` between their parts.

sep = "/"


def join(a: str, *parts: str) -> str:
    a = _path_text(a)
    for part in map(_path_text, parts):
        a = part if isabs(part) else a + part if a[-1:] in "/" else f"{a}/{part}"
    return a


def isabs(s: str) -> bool:
    return s.startswith("/")


def split(p: str) -> tuple[str, str]:
    p = _path_text(p)
    name = p.rpartition("/")[2]
    folder = p.removesuffix(name)
    return folder.rstrip("/") or folder, name


def dirname(p: str) -> str:
    return split(p)[0]


def basename(p: str) -> str:
    return split(p)[1]


def splitext(p: str) -> tuple[str, str]:
    _, dot, ending = basename(p).lstrip(".").rpartition(".")
    return (p.removesuffix(dot + ending), dot + ending) if dot else (p, "")


def normpath(path: str) -> str:
    kept: list[str] = []
    for part in path.split("/"):
        if part == ".." and (isabs(path) or kept[-1:] not in ([], [".."])):
            del kept[-1:]
        elif part not in ("", "."):
            kept.append(part)
    slashes = len(path) - len(path.lstrip("/"))
    return "/" * (slashes if slashes < 3 else 1) + "/".join(kept) or "."


def abspath(path: str) -> str:
    import os

    return normpath(path if isabs(path) else join(os.getenv("PWD") or _refuse("`abspath` with no `PWD`"), path))


realpath = abspath


def exists(path: str) -> bool:
    return _file_exists(path)


def isfile(path: str) -> bool:
    return _file_exists(path) and not _file_exists(path + "/.")


def isdir(s: str) -> bool:
    return s != "" and _file_exists(s + "/.")


def getsize(filename: str) -> int:
    return len(open(filename, "rb").read())
