; Evaluates the files on the command line in turn, and writes the last value.
(define (evaluate-file path)
  (with-input-from-file path
    (lambda ()
      (let next ((value #f))
        (let ((form (read)))
          (if (eof-object? form) value (next (interpret form))))))))

(write (fold-left (lambda (_ path) (evaluate-file path)) #f (command-line-arguments)))
