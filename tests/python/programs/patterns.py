import re

print(
    re.findall(r"(\w)\1", "aabbcd"),
    re.sub(r"(?<=[a-z])(?=[A-Z])", "_", "camelCaseName"),
    re.findall(r"\w+", "héllo wörld"),
    re.match(r"^(?=.*\d)(?!.*\s).{4,}$", "abc1"),
    re.search(r"a$", "a\n"),
    re.split(r"\b", "a b"),
    re.findall(r"|a", "aa"),
    re.match(r"(a*)*b", "aab").groups(),
)
print(
    [(m.lastgroup, m.group()) for m in re.finditer(r"(?P<n>\d+)|(?P<w>[a-z]+)|(?P<s>\s)", "ab 12")],
    re.compile(r"\d+").match("ab12", 2),
    re.sub(r"(\d+)(\D)", lambda m: m[2] * int(m[1]), "3a2b"),
    re.findall(r"[a-z]+(?:'[a-z]+)?", "Don't X", re.I),
    re.sub(r"[^\w\s-]", "", "a-b, c!"),
    re.match(r"(?x) a \s b  # c", "a b"),
    re.findall(r"^\w", "a\nb", re.M),
    re.fullmatch(r"\d{3}-\d{2,}", "123-45"),
    re.findall("a{,2}", "aaa"),
    re.match("", ""),
    re.findall(r"[\]\-a]{2}|x{", "]-x{"),
    re.match(r"<(.+?)>", "<a><b>")[1],
)
for p in ["(", "a**", "[a", "*a", ")", r"\q", "[z-a]"]:
    try:
        re.compile(p)
    except re.error as e:
        print(e)
