def squares(limit):
    for n in range(limit):
        yield n * n


print(sum(square % 7 for square in squares(2_000_000)))
