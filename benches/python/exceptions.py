def half(n):
    if n % 2:
        raise ValueError("odd")
    return n // 2


halves, failures = {}, 0
for n in range(300_000):
    try:
        halves[n % 7] = halves[half(n) % 11] + 1
    except (KeyError, ValueError):
        halves[n % 7] = 0
        failures += 1
print(failures)
