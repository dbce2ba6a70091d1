# A loop that is left early.
def first_even(numbers):
    for number in numbers:
        if number % 2 == 0:
            return number


print(first_even([3, 4, 5]))
