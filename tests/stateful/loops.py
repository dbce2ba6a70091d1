def first_even(numbers):
    for number in numbers:
        if number % 2:
            continue
        break
    else:
        return None
    return number


print(first_even([1, 4, 6]), first_even([3]))
work = [2]
for item in work:
    if item > 0:
        work.append(item - 1)
print(work)
n = 0
while True:
    n += 1
    for letter in "ab":
        if n == 1:
            break
        print(n, letter)
    if n > 1:
        break
ages = {"ann": 3, "bo": 4}
for index, (name, age) in enumerate(ages.items(), 1):
    ages[name] = age + index
for left, right in zip(reversed(work), range(5, 0, -3)):
    print(f"{left + right:>3}|{ages}")
rows = [[1], [2]]
for row in rows:
    rows = []
    row.append(0)
    print(row)
