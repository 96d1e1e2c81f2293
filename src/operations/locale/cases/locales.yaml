systems: [systemd]
before: |
  dpkg --install /var/local/debs/libc-l10n_* /var/local/debs/locales_* >/dev/null 2>&1
  printf '# de_DE ISO-8859-1\nfr_FR ISO-8859-1\n# sv_SE.UTF-8 UTF-8\n' >/etc/locale.gen
  locale-gen >/dev/null
cases:
  - case: one is generated
    step: de_DE
    changes: [generate the locale de_DE]
    holds: locale -a | grep -x de_DE

  - case: one is removed
    step: { name: fr_FR, state: absent }
    changes: [remove the locale fr_FR]
    holds: "grep -x '# fr_FR ISO-8859-1' /etc/locale.gen && ! locale -a | grep fr_FR"

  - case: one that was never there
    step: { name: sv_SE.UTF-8, state: absent }

  - case: one that is not listed
    step: xx_XX
    error: /etc/locale.gen does not list xx_XX

  - case: one that locale-gen cannot make
    before: echo '# zz_ZZ ISO-8859-1' >>/etc/locale.gen
    step: zz_ZZ
    unforeseen: [generate the locale zz_ZZ]
    error: locale-gen has not made it
