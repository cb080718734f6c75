;;; emacs.el --- Acts on a job as a user would, and writes report.txt  -*- lexical-binding: t -*-

(require 'eglot)
(require 'flymake)
(require 'subr-x)
(require 'xref)

(defun iplv-test-wait-for (condition)
  "Let the server's messages in until CONDITION holds."
  (while (not (funcall condition))
    (flymake-start)
    (accept-process-output nil 0.05)))

(defun iplv-test-place ()
  "The line and column of point, both counted from 1."
  (format "%d:%d" (line-number-at-pos) (1+ (current-column))))

(defun iplv-test-run ()
  "See a finding, apply its fix and jump to a definition."
  (let ((file (expand-file-name "report.txt"))
        (report nil))
    (find-file "my decks/job.deck")
    ;; Eglot connects after the next command, and batch mode has no command loop.
    (run-hooks 'post-command-hook)

    (iplv-test-wait-for #'flymake-diagnostics)
    (let* ((finding (car (flymake-diagnostics)))
           (text (flymake-diagnostic-text finding))
           ;; Eglot puts the server's name and the finding's code first.
           (headline (and (string-match ": \\(.*\\)" text) (match-string 1 text))))
      (goto-char (flymake-diagnostic-beg finding))
      (push (format "finding %s %s" (iplv-test-place) headline) report))

    ;; The user is at the keyboard, and picks the first fix of the menu.
    (let ((last-nonmenu-event ?\r)
          (completing-read-function (lambda (_ choices &rest _) (caar choices))))
      (eglot-code-actions (point) (point) nil t))
    (push (concat "fixed " (string-trim (thing-at-point 'line))) report)

    (search-forward "A2")
    (xref-find-definitions "A2")
    (push (format "definition %s:%s" (buffer-name) (iplv-test-place)) report)
    (with-temp-file file
      (insert (string-join (reverse report) "\n") "\n"))))

;;; emacs.el ends here
