;;; Loads each file that standard input names, in a process of its own, and ends its output with a NUL and a status.

(import (scheme base) (scheme lazy) (scheme write) (scheme case-lambda))

(for-each
 (lambda (file)
   (force-output)
   (let ((child (primitive-fork)) (flush force-output) (leave primitive-_exit))
     (when (zero? child)
       (alarm 10)
       (let ((status (catch #t (lambda () (primitive-load file) 0) (lambda error (write error) 1))))
         (flush)
         (leave status)))
     (let ((status (cdr (waitpid child))))
       (write-char #\null)
       (write-char (if (zero? status) #\0 #\1)))))
 (let read-all ((line (read-line)))
   (if (eof-object? line) '() (cons line (read-all (read-line))))))
