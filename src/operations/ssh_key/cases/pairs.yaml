systems: [openrc]
before: |
  ssh-keygen -q -t ed25519 -N '' -C kept -f /srv/kept
  ssh-keygen -q -t ed25519 -N '' -C old -f /srv/renamed && chown admin /srv/renamed*
cases:
  - case: a pair comes with its folder
    step: { path: /srv/keys/deploy, comment: shop, owner: admin }
    changes: [make the directory /srv/keys, make the key /srv/keys/deploy]
    holds: |
      test "$(stat -c %a:%U /srv/keys /srv/keys/* | xargs)" = '700:admin 600:admin 644:admin'
      ssh-keygen -y -f /srv/keys/deploy | cmp - /srv/keys/deploy.pub

  - case: one that is there stays
    step: { path: /srv/kept, type: rsa }
    holds: grep 'ed25519 .* kept' /srv/kept.pub

  - case: one that is there gets a comment
    step: { path: /srv/renamed, comment: a b, exact_comment: true }
    changes: [set the comment of /srv/renamed]
    holds: |
      test "$(stat -c %a:%U /srv/renamed* | xargs)" = '600:admin 644:admin'
      ssh-keygen -y -f /srv/renamed | grep ' a b$' | cmp - /srv/renamed.pub

  - case: a pair with no comment
    step: { path: /srv/bare, exact_comment: true }
    changes: [make the key /srv/bare]
    holds: test "$(wc -w </srv/bare.pub)" = 2
