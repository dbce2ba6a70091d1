a = b = [1]
a += [2]
c, (d, e), *f = 1, "xy", 3, 4
a[0], a[1] = a[1], a[0]
*g, h = range(3)
[i, j] = {1: 0, 2: 0}
print(a, b, c, d, e, f, g, h, i, j)
n: int = 10
m: int
n -= 1; n *= 2; n //= 4; n **= 2; n %= 7; n <<= 3; n |= 1; n /= 2
print(n)
counts = {"a": 1}
counts["a"] += 1
xs = list(range(6))
xs[1:3] = "abc"
del xs[0], xs[-2:], counts["a"], n
print(xs, counts)
try:
    n
except NameError as error:
    print(error)
for k in range(10, 0, -3):
    if k == 7:
        continue
    elif k < 2:
        break
    print(k)
else:
    print("not reached")
for key, value in {"x": 1}.items():
    print(key, value)
else:
    print("done", k)
while k < 3:
    k += 1
else:
    print(k)
grown = [1]
for item in grown:
    if item < 4: grown.append(item + 1)
print(grown)
for bad in ([1], [1, 2, 3], 5, iter("abc")):
    try:
        p, q = bad
    except (ValueError, TypeError) as error:
        print(error)
try:
    assert 1 > 2, "no"
except AssertionError as error:
    print(repr(error))
if __name__ == "__main__":
    print("main")
