# What every program starts with. `%("name", …)` calls a primitive.

var variant-methods = {}

data Option:
  | none with:
    method or-else(self, other): other end,
    method and-then(self, f): self end
  | some(value) with:
    method or-else(self, other): self.value end,
    method and-then(self, f): some(f(self.value)) end
end

data Either:
  | left(v)
  | right(v)
end
