# Random changes to sets and dicts, whose order must stay CPython's.
x = 7
def r(n):
    global x
    x = (x * 1103515245 + 12345) % 2147483648
    return (x >> 8) % n
a, b = set(), set()
for i in range(200):
    k = r(12)
    if k < 4: a.add(r(300) - 20)
    elif k < 6: b.update([r(90) for _ in range(r(6))])
    elif k == 6: a.discard(r(90)); b.discard(r(90))
    elif k == 7 and a: print(a.pop())
    elif k == 8: print(a | b, a & b, a - b, b - a, a ^ b, set(a))
    elif k == 9 and r(4) == 0: a -= b; print(a)
    elif k == 10 and r(4) == 0: b ^= a; print(b)
    elif k == 11 and r(8) == 0: b &= a; print(b)
d = {}
for i in range(600):
    k = r(40)
    if k in d: del d[k]
    else: d[k] = i
    if i % 97 == 0 and d: print(d.popitem(), d)
