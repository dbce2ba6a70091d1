; expect: 300000
(define (copy from to)
  (let ((char (read-char from)))
    (unless (eof-object? char)
      (write-char char to)
      (copy from to))))
(let ((copied (open-output-string)))
  (copy (open-input-string (make-string 300000 #\a)) copied)
  (string-length (get-output-string copied)))
