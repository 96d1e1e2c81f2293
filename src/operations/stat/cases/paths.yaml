- case: a file
  before: printf abc >a && chmod 640 a && touch -d @1000000000 a
  step: a
  result:
    exists: true
    type: file
    mode: "0640"
    size: 3
    modified: 1000000000
    sha256: ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad

- case: nothing
  step: { path: a/b }
  result: { exists: false, type: absent, mode: "", owner: "", size: 0, sha256: "" }

- case: a link itself
  before: mkdir real && ln -s real a
  step: { path: a }
  result: { exists: true, type: link, target: real, size: 0 }

- case: what a link leads to
  before: mkdir -m 2750 real && ln -s real a
  step: { path: a, follow: true }
  result: { type: directory, mode: "2750", target: real }

- case: a link that leads nowhere
  before: ln -s gone a
  step: { path: a, follow: true }
  result: { exists: false, type: absent }

- case: an owner with a name, and a group without
  needs: root
  before: echo a >a && chown daemon:54321 a
  step: { path: a, checksum: false }
  result: { owner: daemon, group: "54321", sha256: "" }

- case: a path behind a closed folder does not pass for absent
  needs: root
  before: mkdir -m 700 closed
  step: { path: closed/a, sudo: daemon }
  error: "cannot look at closed/a: Permission denied"
