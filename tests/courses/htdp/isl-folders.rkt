#lang htdp/isl
(define-struct folder [name folders files])
(define-struct file [name size])

(define HOME
  (make-folder "home"
               (list (make-folder "notes" '() (list (make-file "todo" 12) (make-file "ideas" 40)))
                     (make-folder "empty" '() '()))
               (list (make-file "todo" 3))))

(check-expect (usage HOME) 55)
(define (usage f)
  (foldr + 0 (append (map file-size (folder-files f)) (map usage (folder-folders f)))))

(check-expect (paths-to "todo" HOME) '(("home" "todo") ("home" "notes" "todo")))
(check-member-of (first (paths-to "ideas" HOME)) '("home" "notes" "ideas") '())
(define (paths-to name f)
  (local [(define (wanted? a-file) (string=? (file-name a-file) name))
          (define (below sub) (paths-to name sub))
          (define (from-here path) (cons (folder-name f) path))
          (define here (if (ormap wanted? (folder-files f)) (list (list name)) '()))]
    (map from-here (apply append here (map below (folder-folders f))))))

(check-satisfied (by-size (folder-files (first (folder-folders HOME)))) (of-length 2))
(define (by-size files)
  (local [(define (larger? a b) (> (file-size a) (file-size b)))] (sort files larger?)))

(define (of-length n) (local [(define (check items) (= (length items) n))] check))

(by-size (folder-files (first (folder-folders HOME))))
(let* ([sizes (build-list 4 sqr)] [total (foldl + 0 sizes)]) (list sizes total (argmax sqrt sizes)))
(local [(define-struct pair [left right])] (make-pair (filter odd? '(1 2 3)) (memf even? '(1 2 3))))
(map (compose add1 usage) (folder-folders HOME))
(list + usage)
