systems: [openrc]
before: |
  export GNUPGHOME=$(mktemp -d)
  gpg --quiet --batch --passphrase '' --quick-generate-key shop ed25519 sign never
  gpg --armor --export shop >/var/local/shop.asc
  gpgconf --kill all
cases:
  - case: a key is added to a keyring of its own
    step: { key: /var/local/shop.asc, keyring: /etc/apt/trusted.gpg.d/shop.gpg }
    changes: [trust a key in /etc/apt/trusted.gpg.d/shop.gpg]
    holds: apt-key list | grep shop

  - case: a key that is not the one named
    step: { key: /var/local/shop.asc, id: "0x0123456789abcdef" }
    error: "`key` is not the key 0123456789ABCDEF"
