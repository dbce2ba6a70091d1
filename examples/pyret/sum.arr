fun total(numbers :: List<Number>) -> Number:
  doc: "Adds up a list."
  for fold(so-far from 0, n from numbers): so-far + n end
where:
  total([list: 1, 2]) is 3
end
