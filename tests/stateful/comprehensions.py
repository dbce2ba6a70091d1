def square(x):
    print("square", x)
    return x * x


def table(x):
    return {x: square(x) for x in range(x)}, x


x = "kept"
print([square(x) for x in [1, 2, 3] if x != 2], x)
print([(a, b) for a in range(1, 3) for b in range(a) if a + b > 1])
print(table(2), sorted({n % 2 for n in (3, 4, 5)}))
print([[y + 1 for y in row] for row in [[1], [2, 3]]])
print(1 < square(2) <= 4 < x.count("e"), (y := 3) + y)
