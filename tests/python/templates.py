"""The literals, expressions and statements from which generate.py makes programs.

A `list`, a `tuple` and a `set` hold ints, `words` is a list of strings, and a `dict` maps strings to ints.
"""


def each(text: str) -> list[str]:
    return [choice.strip() for line in text.splitlines() for choice in line.split(" ; ") if choice.strip()]


LITERALS = {
    "int": each("0 ; 1 ; 2 ; 3 ; 7 ; 10 ; 16 ; 97 ; 255 ; (-1) ; (-4) ; (-13) ; 1000003 ; 12345678901234567890123"),
    "float": each("0.0 ; (-0.0) ; 0.1 ; 0.5 ; 2.5 ; 2.675 ; (-1.5) ; 3.0 ; 99.995 ; 1e16 ; 1.5e-07 ; 123456.789"),
    "bool": each("True ; False"),
    "str": each(
        r"'' ; 'a' ; 'ab' ; ' ' ; '42' ; '-7' ; '1.5' ; 'Hi there' ; 'a,b,,c' ; ' x\ty\n' ; 'naïve É' ; 'abab'"
    ),
    "list": each("[] ; [0] ; [1, 2, 3] ; [5, 3, 5, -1] ; [8, 16, 24, 1, 9]"),
    "words": each("[] ; ['a'] ; ['b', 'a', 'B'] ; ['one', 'two', '', 'three']"),
    "tuple": each("() ; (1,) ; (2, 1) ; (1, 2, 3)"),
    "dict": each("{} ; {'a': 1} ; {'b': 2, 'a': 0, 'ab': 2}"),
    "set": each("set() ; {1} ; {8, 0} ; {3, 2, 1} ; {40, 8, 16, 24, 32} ; {100, -5, 33, 65, 7, 1, 9}"),
    "small": each("0 ; 1 ; 2 ; 3 ; 4"),
    "index": each("0 ; 1 ; 2 ; -1 ; -2 ; 5"),
    "bound": ["", "", "0", "1", "2", "-1", "-3", "9", "-9"],
    "step": ["", "1", "2", "-1", "-2"],
    "order": each("< ; <= ; == ; != ; > ; >="),
    "layout": ["", "", "8", "<7", "^9", "*>10", "+", " ", "08", "+012,", ",", "_", "#", "=+9"],
    "int_code": ["", "d", "b", "x", "X", "o", "e", ".1f"],
    "float_code": ["", "f", ".0f", ".2f", "e", ".3E", "g", ".3g", ".3", ".1%", ".10g", ".0e"],
    "flags": ["", "5", "-6", "06", "+", " ", ".3", "8.2", "#"],
}

EXPRESSIONS = {
    "int": each("""
        (<int> + <int>) ; (<int> - <int>) ; (<int> * <int>) ; (<int> // <int>) ; (<int> % <int>) ; (<int> ** <small>)
        (-<int>) ; (~<int>) ; (<int> & <int>) ; (<int> | <int>) ; (<int> ^ <int>) ; (<int> << <small>)
        (<int> >> <small>) ; (<bool> + <int>) ; (<int> and <int>) ; (<int> or <int>) ; abs(<int>) ; hash(<int>)
        len(<str>) ; len(<list>) ; len(<dict>) ; len(<set>) ; sum(<list>) ; max(<list>) ; min(<int>, <int>)
        min(<set>, default=0) ; int(<float>) ; int(<str>) ; round(<float>) ; round(<int>, -<small>) ; hash(<float>)
        <list>[<index>] ; <tuple>[<index>] ; <dict>[<str>] ; <dict>.get(<str>, <int>) ; <list>.count(<int>)
        <list>.index(<int>) ; <str>.find(<str>) ; <str>.rfind(<str>, <index>) ; <str>.count(<str>) ; ord(<str>[0])
        pow(<int>, <small>, <int>) ; (<int>).bit_length() ; sum(n * n for n in <list> if n % 2) ; hash(<tuple>)
        (lambda n, m=2: n * m)(<int>) ; <$list>.pop() ; <$set>.pop() ; <$dict>.setdefault(<str>, <small>)
    """),
    "float": each("""
        (<float> + <float>) ; (<float> - <int>) ; (<int> * <float>) ; (<float> / <float>) ; (<int> / <int>)
        (<float> // <float>) ; (<float> % <float>) ; (<int> % <float>) ; (<float> ** <small>) ; (abs(<float>) ** 0.5)
        (-<float>) ; float(<int>) ; float(<str>) ; round(<float>, <index>) ; max(<float>, <float>) ; (<bool> * <float>)
    """),
    "bool": each("""
        (<int> <order> <int>) ; (<int> <order> <float>) ; (<str> <order> <str>) ; (<list> <order> <list>)
        (<tuple> <order> <tuple>) ; (<set> <order> <set>) ; (<any> == <any>) ; (<int> < <int> <= <int>) ; (not <any>)
        (<bool> and <bool>) ; (<bool> or <bool>) ; (<bool> ^ <bool>) ; (<int> in <list>) ; (<str> in <str>)
        (<str> not in <dict>) ; (<float> in <set>) ; (<int> in range(<index>, 9, 2)) ; bool(<any>) ; any(<list>)
        all(<words>) ; <str>.isdigit() ; <str>.isalpha() ; <str>.islower() ; <str>.isspace() ; <str>.istitle()
        <str>.startswith(<str>) ; <str>.endswith((<str>, <str>)) ; isinstance(<any>, (int, list))
        (<$list> is <$list>) ; <set>.isdisjoint(<list>)
    """),
    "str": each("""
        (<str> + <str>) ; (<str> * <small>) ; <str>[<index>] ; <str>[<bound>:<bound>] ; <str>[<bound>:<bound>:<step>]
        str(<any>) ; repr(<any>) ; <str>.upper() ; <str>.lower() ; <str>.title() ; <str>.capitalize() ; <str>.strip()
        <str>.swapcase() ; <str>.rstrip(<str>) ; <str>.replace(<str>, <str>) ; <str>.replace(<str>, <str>, <small>)
        <str>.join(<words>) ; <str>.center(<small> + 3, '.') ; <str>.zfill(5) ; <str>.partition(<str>)[<small> % 3]
        format(<int>, '<layout><int_code>') ; format(<float>, '<layout><float_code>') ; format(<str>, '.^6.3')
        f'{<$int>:<layout>} {<$str>!r:>8} {<$float>:<float_code>}' ; '{} and {:>4}'.format(<any>, <int>)
        ('%<flags>d %<flags>s' % (<int>, <any>)) ; ('%<flags>f %<flags>g' % (<float>, <float>)) ; ('%<flags>x' % <int>)
        bin(<int>) ; hex(<int>) ; chr(<int> % 300) ; max(<words>, key=len) ; type(<any>).__name__ ; ascii(<str>)
        str(<dict>.items()) ; str(list(zip(<list>, <str>))) ; str({(n, n % 3) for n in <list>})
    """),
    "list": each("""
        [<int>, <int>] ; (<list> + <list>) ; (<list> * <small>) ; <list>[<bound>:<bound>] ; <list>[::<step>]
        sorted(<list>) ; sorted(<set>, key=lambda n: n % 3, reverse=<bool>) ; list(<set>) ; list(reversed(<tuple>))
        list(range(<index>, <index>)) ; list(range(9)[<bound>:<bound>:<step>]) ; list(<dict>.values())
        [n + <small> for n in <list> if n > <index>] ; [n * m for n in <tuple> for m in <tuple>]
        list(filter(None, <list>)) ; list(map(len, <words>)) ; [*<list>, <int>]
    """),
    "words": each("""
        [<str>, <str>] ; <str>.split() ; <str>.split(<str>) ; <str>.rsplit(None, <small>) ; <str>.splitlines()
        list(<str>) ; sorted(<words>) ; sorted(<words>, key=str.lower) ; list(<dict>) ; [str(n) for n in <list>]
    """),
    "tuple": each("(<int>, <int>) ; tuple(<list>) ; (<tuple> + <tuple>) ; <tuple>[<bound>:] ; divmod(<int>, <int>)"),
    "dict": each("""
        {<str>: <int>, <str>: <int>} ; dict(zip(<words>, <list>)) ; {word: len(word) for word in <words>}
        (<dict> | <dict>) ; {**<dict>, 'z': <int>} ; dict.fromkeys(<str>, <small>) ; dict(<dict>, a=<int>)
    """),
    "set": each("""
        set(<list>) ; {<$int>, <int>, <int>} ; {n * 8 for n in <list>} ; (<set> | <set>) ; (<set> & <set>)
        (<set> - <set>) ; (<set> ^ <set>) ; <set>.union(<list>) ; <set>.difference(<list>) ; <set>.copy()
        set(range(<index>, 60, 7))
    """),
}

STATEMENTS = each("""
    <$int> += <small> ; <$int> //= <int> ; <$float> *= <float> ; <$str> += <str>[:2] ; <$list> += <tuple>[:2]
    <$list> = <$list> ; <$dict> = <$dict> ; <$int>, <$int> = <int>, <int> ; <$int>, *<$list> = <list>
    <$list>.append(<int>) ; <$list>.insert(<index>, <int>) ; <$list>.remove(<int>) ; <$list>.sort() ; <$list>.reverse()
    <$list>[<index>] = <int> ; <$list>[<index>] += 1 ; <$list>[<bound>:<bound>:<step>] = <tuple> ; del <$list>[<index>]
    del <$list>[<bound>:<bound>:<step>] ; <$words>.append(<str>) ; <$dict>[<str>] = <int> ; del <$dict>[<str>]
    <$dict>.update(<dict>) ; <$dict>.pop(<str>, None) ; <$set>.add(<int>) ; <$set>.discard(<int>) ; <$set> |= <set>
    <$set> -= <set> ; <$set> &= <set> ; <$set> ^= <set> ; assert <bool> ; print(*<list>, sep=<str>)
""")
