systems: [systemd, openrc]
before: |
  build_package /var/local/plain plain 1.0
  index_packages /var/local/plain
  mkdir -p /etc/yum.repos.d
  echo '# old' | tee /etc/apt/sources.list.d/old.sources /etc/apt/sources.list.d/kept.sources /etc/yum.repos.d/old.repo >/etc/yum.repos.d/kept.repo
cases:
  - case: a repository is ready for use
    step: { name: plain, url: "file:///var/local/plain", suite: ./, trusted: true }
    changes: [set up the repository plain]
    holds: apt-get --simulate install plain || dnf --quiet list plain

  - case: one that cannot be read leaves the old file
    step: { name: kept, url: "file:///var/local/nowhere", suite: ./, trusted: true }
    error: cannot use the repository kept

  - case: a page is no key
    step: { name: paged, url: "file:///var/local/plain", suite: ./, key: /etc/passwd }
    error: is not an OpenPGP public key

  - case: a name is no path
    step: { name: ../sources, state: absent }
    error: "`name` cannot be"

  - case: an address brings no second line
    step: { name: two, url: "file:///a\nTrusted: yes" }
    error: "`url` has several lines"
