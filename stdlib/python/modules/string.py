# Classes of ASCII characters, and templates.

ascii_lowercase = "abcdefghijklmnopqrstuvwxyz"
ascii_uppercase = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
ascii_letters = ascii_lowercase + ascii_uppercase
digits = "0123456789"
hexdigits = "0123456789abcdefABCDEF"
octdigits = "01234567"
punctuation = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
whitespace = " \t\n\r\x0b\x0c"
printable = digits + ascii_letters + punctuation + whitespace


def capwords(s: str, sep: Any = None) -> str:
    return (sep or " ").join([word.capitalize() for word in s.split(sep)])


class Template:
    def __init__(self, template: str) -> None:
        self.template = template

    def __init_subclass__(cls) -> None:
        _refuse("a class that extends `Template`")

    def _filled(self, mapping: Any, keywords: Any, is_safe: bool) -> str:
        import re

        def replacement(found: Any) -> str:
            name = found[2] or found[3]
            if found[1] or (is_safe and (name is None or (name not in keywords and name not in mapping))):
                return found[1] or found[0]
            if name is None:
                lines = self.template[: found.end()].split("\n")
                raise ValueError(f"Invalid placeholder in string: line {len(lines)}, col {len(lines[-1])}")
            return str(keywords[name] if name in keywords else mapping[name])

        return re.sub(r"(?ai)\$(?:(\$)|([_a-z]\w*)|\{([_a-z]\w*)\})?", replacement, self.template)

    def substitute(self, mapping: Any = None, /, **keywords: Any) -> str:
        return self._filled({} if mapping is None else mapping, keywords, False)

    def safe_substitute(self, mapping: Any = None, /, **keywords: Any) -> str:
        return self._filled({} if mapping is None else mapping, keywords, True)
