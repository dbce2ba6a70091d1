# Comma-separated values, with quotes where they are needed.


class Error(Exception):
    __module__ = "_csv"


def _check_no_more(options: dict[str, Any]) -> None:
    if options:
        _refuse(f"`{', '.join(options)}` in `csv`")


class reader(_Iterator):
    def __init__(
        self, lines: Any, *, delimiter: str = ",", quotechar: str = '"', skipinitialspace: bool = False, **options: Any
    ) -> None:
        _check_no_more(options)
        self._lines, self._delimiter, self._quote, self._skips = iter(lines), delimiter, quotechar, skipinitialspace
        self.line_num = 0

    def _next_line(self) -> Any:
        line = _next(self._lines)
        self.line_num += line is not _done
        return line

    def _quoted(self, rest: str) -> tuple[str, str]:
        """The text up to the closing quote, which may be on a later line, and what follows it."""
        field = ""
        while True:
            text, quote, rest = rest.partition(self._quote)
            field += text
            if quote and rest[:1] == quote:
                field, rest = field + quote, rest[1:]
            elif quote or (rest := self._next_line()) is _done:
                return field, rest if quote else ""

    def _advance(self) -> Any:
        rest = self._next_line()
        if rest is _done or not rest.strip("\r\n"):
            return rest if rest is _done else []
        fields, delimiter = [], self._delimiter
        while delimiter:
            rest = rest.lstrip(" ") if self._skips else rest
            quoted, rest = self._quoted(rest[1:]) if rest[:1] == self._quote else ("", rest)
            plain, delimiter, rest = rest.partition(self._delimiter)
            fields.append(quoted + (plain if delimiter else plain.rstrip("\r\n")))
        return fields


class writer:
    def __init__(
        self, file: Any, *, delimiter: str = ",", quotechar: str = '"', lineterminator: str = "\r\n", **options: Any
    ) -> None:
        _check_no_more(options)
        self._file, self._delimiter, self._quote, self._end = file, delimiter, quotechar, lineterminator

    def writerow(self, row: Any) -> Any:
        fields, quote = ["" if value is None else str(value) for value in row], self._quote
        special = set(self._delimiter + quote + "\r\n")
        fields = [
            quote + field.replace(quote, quote * 2) + quote if fields == [""] or special & set(field) else field
            for field in fields
        ]
        return self._file.write(self._delimiter.join(fields) + self._end)

    def writerows(self, rows: Any) -> None:
        for row in rows:
            self.writerow(row)


class DictReader(_Iterator):
    def __init__(
        self, f: Any, fieldnames: Any = None, restkey: Any = None, restval: Any = None, **options: Any
    ) -> None:
        self.reader, self._names, self.restkey, self.restval = reader(f, **options), fieldnames, restkey, restval

    @property
    def fieldnames(self) -> Any:
        self._names = next(self.reader, None) if self._names is None else self._names
        return self._names

    line_num = property(lambda self: self.reader.line_num)

    def _advance(self) -> Any:
        names, row = self.fieldnames, _next(filter(None, self.reader))
        if row is _done:
            return _done
        extra = {self.restkey: row[len(names) :]} if len(row) > len(names) else {}
        return dict(zip(names, row + [self.restval] * len(names))) | extra


class DictWriter:
    def __init__(self, f: Any, fieldnames: Any, restval: Any = "", extrasaction: str = "raise", **options: Any) -> None:
        self.writer, self.fieldnames = writer(f, **options), _listed(fieldnames)
        self.restval, self.extrasaction = restval, extrasaction

    def writeheader(self) -> Any:
        return self.writer.writerow(self.fieldnames)

    def writerow(self, rowdict: Any) -> Any:
        extra = [repr(key) for key in rowdict if key not in self.fieldnames]
        if extra and self.extrasaction == "raise":
            raise ValueError("dict contains fields not in fieldnames: " + ", ".join(extra))
        return self.writer.writerow([rowdict.get(name, self.restval) for name in self.fieldnames])

    writerows: Any = writer.writerows
