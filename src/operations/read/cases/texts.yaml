- case: a missing file
  step: gone
  error: gone does not exist

- case: the text, whatever its lines start with
  before: printf 'change a\n\npart b\\n\r\n  c\n\n' >a && ln -s a link
  step: link
  captured: "change a\n\npart b\\n\r\n  c"

- case: an empty file
  before: touch a
  step: { path: a }
  captured: ""

- case: a file that is no text
  before: printf 'a\000' >a
  step: a
  error: a has a NUL byte

- case: a file that is closed to the user
  needs: root
  before: echo a >a && chmod 600 a
  step: { path: a, sudo: daemon }
  error: "cannot read a: Permission denied"
