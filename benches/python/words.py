words = "the quick brown fox jumps over the lazy dog".split()
counts = {}
for turn in range(100_000):
    for place, word in enumerate(words):
        key = word[0].upper() + word[1:]
        counts[key] = counts.get(key, 0) + place + len(word)
print(sum(count for count in counts.values()))
