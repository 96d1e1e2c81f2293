# Updates and logins are in test/operations/git.test.ts.
- case: a tag is cloned, and not the newest commit
  programs: [git]
  before: &repository >-
    git init -q -b main far && cd far && git config user.name a && git config user.email a@example.com &&
    echo 1 >v && git add v && git commit -qm one && git tag -am first v1 && echo 2 >v && git commit -qam two && cd ..
  step: { url: far, destination: srv/shop, revision: v1 }
  changes: [clone far into srv/shop]
  after: [far/ 755, far/.git/, 'far/v 644 "2\n"', srv/ 755, srv/shop/ 755, srv/shop/.git/, 'srv/shop/v 644 "1\n"']
  result: { previous: "" }

- case: a branch that the repository lacks
  before: *repository
  step: { url: far, destination: shop, revision: mian }
  error: far has no branch or tag named mian

- case: a folder that holds something else
  before: mkdir shop && touch shop/mine
  step: { url: far, destination: shop }
  error: shop is neither empty nor a clone

- case: a revision that git would take for an option
  step: { url: far, destination: shop, revision: --upload-pack=x }
  error: is not a branch, tag or commit

- case: with attach, a branch is a local one
  programs: [git]
  before: *repository
  step: { url: far, destination: shop, attach: true, umask: "0027" }
  changes: [clone far into shop]
  after: [far/ 755, far/.git/, 'far/v 644 "2\n"', shop/ 750, shop/.git/, 'shop/v 640 "2\n"']
