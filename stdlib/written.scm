;;; How `written` and `displayed` spell the values that cannot be read back. A language may pass them a list like this
;;; one, whose entries then come first. A `~` stands for the name.

((procedure . "#<procedure>")
 (named-procedure . "#<procedure ~>")
 (marker . "#<~>")
 (record-type . "#<record-type ~>")
 (opaque-record . "#<~>")
 (record-start . "#<~")
 (field . " ~: ")
 (record-end . ">"))
