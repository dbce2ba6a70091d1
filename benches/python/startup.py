def average(marks):
    return sum(marks) / len(marks)


marks = []
for mark in range(70, 100, 10):
    marks.append(mark)
print(f"{len(marks)} marks, with an average of {average(marks)}")
