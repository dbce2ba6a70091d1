data Shape:
  | square(side)
  | dot
end

fun area(s):
  cases(Shape) s:
    | square(n) => n * n
    | dot => 0
  end
end

area(square(1 + 2))
