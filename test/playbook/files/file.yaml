- case: new parents get the mode and the owner
  file: { path: "{{ here }}/a/b/", state: directory, mode: 0750, owner: "{{ other }}" }
- case: letters, and the target of a link inside
  before: mkdir -p a/b && echo >a/b/data && echo >a/run && echo >outside && chmod 700 a/run && ln -s ../outside a/link
  file: { path: "{{ here }}/a", recurse: true, mode: "u=rwX,g=rX,o=", group: "{{ other }}" }
- case: a number without its zero is decimal
  before: echo >a
  file: { path: "{{ here }}/a", mode: 644 }
- case: a file is not made
  file: { path: "{{ here }}/a", mode: "0600" }
- case: touch makes one
  file: { path: "{{ here }}/a", state: touch, mode: u+x }
- case: touch that keeps the times
  before: echo >a
  file: { path: "{{ here }}/a", state: touch, access_time: preserve, modification_time: preserve }
- case: a link's target gets the mode
  before: echo >a
  file: { path: "{{ here }}/b", src: "{{ here }}/a", state: link, mode: "0600" }
- case: and so does a relative one
  before: echo >a
  file: { path: "{{ here }}/b", src: a, state: link, mode: "0600" }
- case: a link to nothing needs force
  file: { path: "{{ here }}/b", src: a, state: link }
- case: force replaces a file, and the link itself gets the owner
  before: echo >b
  file: { path: "{{ here }}/b", src: a, state: link, force: true, follow: false, owner: "{{ other }}" }
- case: a hard link
  before: echo >a
  file: { path: "{{ here }}/b", src: "{{ here }}/a", state: hard }
- case: a tree goes
  before: mkdir -p a/b
  file: { path: "{{ here }}/a", state: absent }
- case: a file's facts
  before: echo text >a && chmod 2750 a
  stat: { path: "{{ here }}/a", checksum_algorithm: sha256 }
- case: a link's facts
  before: mkdir a && ln -s a b
  stat: { path: "{{ here }}/b" }
- case: a link that leads nowhere
  before: ln -s a b
  stat: { path: "{{ here }}/b", follow: true }
- case: hidden folders are searched
  before: mkdir .in && echo >.in/a.log && echo >.b.log && echo >c.txt && echo >d.log
  find: { paths: "{{ here }}", patterns: "*.log,c*", excludes: "[d-f]*", recurse: true, get_checksum: true }
- case: age, size and content
  before: echo key=1 >a && echo other >b && echo key=2 >c && touch -t 200101010000 a b
  find: { paths: ["{{ here }}", "{{ here }}/none"], age: 2d, size: -1k, contains: ^key }
- case: any bytes
  before: printf 'a\000\377' >a
  slurp: { src: "{{ here }}/a" }
- case: a slash leads through a link
  before: mkdir a && echo >a/data && ln -s a b
  file: { path: "{{ here }}/b/", recurse: true, mode: "0700" }
- case: and then the link is not removed
  before: mkdir a && ln -s a b
  file: { path: "{{ here }}/b/", state: absent }
- case: a path below a regular file is a fault
  before: echo >a
  stat: { path: "{{ here }}/a/b/c" }
- case: and so is a regular file with a slash
  before: echo >a
  stat: { path: "{{ here }}/a/" }
- case: and a circle of links
  before: ln -s a a
  stat: { path: "{{ here }}/a", follow: true }
