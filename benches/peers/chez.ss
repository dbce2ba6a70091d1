; Interprets the file on the command line, and writes its last value.
(write (with-input-from-file (car (command-line-arguments))
         (lambda ()
           (let next ((value #f))
             (let ((form (read)))
               (if (eof-object? form) value (next (interpret form))))))))
