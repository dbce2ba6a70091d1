numbers = list(range(1_000_000))
total = 0
for _ in range(5):
    for number in numbers:
        total += number % 3
print(total)
