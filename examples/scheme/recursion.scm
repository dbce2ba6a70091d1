; Two ways to recur. Watch the context: it grows under `factorial`, and stays flat under `loop`.

; Each call leaves a multiplication waiting for its result.
(define (factorial n)
  (if (= n 0)
      1
      (* n (factorial (- n 1)))))

; Here the product travels as an argument, so the call is the last thing left to do: a tail call.
(define (factorial-by-loop n)
  (let loop ((n n) (product 1))
    (if (= n 0)
        product
        (loop (- n 1) (* n product)))))

(factorial 2)
(factorial-by-loop 2)
