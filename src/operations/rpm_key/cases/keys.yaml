systems: [openrc]
before: |
  for name in automatic security-automatic stable; do
    gpg --homedir "$(mktemp -d)" --quiet --no-default-keyring --keyring /usr/share/keyrings/debian-archive-bookworm-$name.gpg --armor --export >/var/local/$name.asc
  done
  cat /var/local/stable.asc /var/local/automatic.asc >/var/local/both.asc
  rpm --import /var/local/security-automatic.asc
cases:
  - case: a key is added
    step: { key: /var/local/automatic.asc, fingerprint: b8b8 0B5B 623E AB6A D877  5C45 B7C5 D7D6 3509 47F8 }
    changes: [trust gpg-pubkey-350947f8]
    holds: rpm --query gpg-pubkey-350947f8
    leaves: rpmdb

  - case: a key is removed by its id
    step: { key: "0x254CF3B5AEC0A8F0", state: absent }
    changes: [stop trusting gpg-pubkey-aec0a8f0]
    holds: "! rpm --query gpg-pubkey-aec0a8f0"

  - case: a key with another fingerprint
    step: { key: /var/local/stable.asc, fingerprint: ab cd }
    error: "`key` does not have the fingerprint ABCD"

  - case: another key stands before the one with the fingerprint
    step: { key: /var/local/both.asc, fingerprint: B8B80B5B623EAB6AD8775C45B7C5D7D6350947F8 }
    error: "`key` does not have the fingerprint B8B8"
