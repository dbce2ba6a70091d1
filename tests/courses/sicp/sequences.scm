(load "tools/sequences.scm")

(define (arrangements items)
  (if (null? items)
      (list nil)
      (flatmap (lambda (x) (map (lambda (rest) (cons x rest)) (arrangements (remove (lambda (y) (eq? x y)) items))))
               items)))
(show (arrangements '(a b c)))

;; The library's own procedures do not see this file's `map`, `append` and `filter`.
(show (list (fold-left list nil '(1 2)) (fold-right list nil '(1 2)) (reduce + 0 (interval 1 10))
            (delete-duplicates '(1 2 1)) (append-map list '(1 2) '(3 4)) (last-pair '(1 2 3)) (list-head '(1 2 3) 2)))

(define table (make-equal-hash-table 10))
(define (put op types item) (hash-table/put! table (list op types) item))
(define (get op types) (hash-table/get table (list op types) false))

(define (dispatch op . arguments)
  (let ((found (get op (map car arguments))))
    (if found (apply found (map cdr arguments)) 'no-method)))

(put 'add '(metres metres) (lambda (a b) (cons 'metres (+ a b))))
(show (dispatch 'add '(metres . 1) '(metres . 2.5)) " " (dispatch 'add '(metres . 1) '(feet . 2)))

(define ring (list 'a 'b))
(set-cdr! (cdr ring) ring)
(show (list (caddr ring) (eq? ring (cddr ring)) (assoc "b" '(("a" . 1) ("b" . 2))) (if false false) ''a))
