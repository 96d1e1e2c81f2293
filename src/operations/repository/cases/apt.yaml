systems: [systemd]
before: |
  export GNUPGHOME=/var/local/gnupg
  mkdir -m 700 $GNUPGHOME
  for name in signer stranger; do gpg --quiet --batch --passphrase '' --quick-generate-key $name ed25519; done
  gpg --export signer >/var/local/signer.gpg
  gpg --export --armor signer | sed 's/$/\r/' >/var/local/signer.asc
  gpg --export --armor stranger >/var/local/stranger.asc
  for name in one two; do
    build_package /var/local/$name signed-$name 1.0
    index_packages /var/local/$name
    gpg --local-user signer --clearsign --output /var/local/$name/InRelease /var/local/$name/Release
  done
  gpgconf --kill all
  cp /var/local/stranger.asc /etc/apt/keyrings/scc-old.asc
carry: [/var/local/signer.gpg]
cases:
  - case: a binary key travels with the scenario
    step: { name: one, url: "file:///var/local/one", suite: ./, key_file: signer.gpg }
    changes: [set up the repository one]
    holds: grep -x 'Signed-By. /etc/apt/keyrings/scc-one.gpg' /etc/apt/sources.list.d/one.sources && apt-get --simulate install signed-one

  - case: a key that was saved on Windows
    step: { name: two, url: "file:///var/local/two", suite: ./, key: /var/local/signer.asc }
    changes: [set up the repository two]
    holds: apt-get --simulate install signed-two

  - case: the wrong key
    step: { name: wrong, url: "file:///var/local/one", suite: ./, key: /var/local/stranger.asc }
    error: is not signed

  - case: a repository goes with its key
    step: { name: old, state: absent }
    changes: [remove /etc/apt/sources.list.d/old.sources, remove /etc/apt/keyrings/scc-old.asc]
    holds: test ! -e /etc/apt/sources.list.d/old.sources
