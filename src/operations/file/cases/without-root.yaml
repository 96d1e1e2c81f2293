- case: a recursive mode opens the folders that were closed to their owner
  needs: root
  before: mkdir -p shop/a && echo a >shop/a/b && chmod -R 0 shop && chown -R 1:1 shop
  step: { path: shop, mode: "0750", recursive: true, sudo: daemon }
  changes: [set the mode of shop to 0750]
  after: ["shop/ 750 1:1", "shop/a/ 750 1:1", 'shop/a/b 750 1:1 "a\n"']

- case: a recursive mode may not close the folders to their owner
  needs: root
  before: mkdir -p shop/a && chown -R 1:1 shop
  step: { path: shop, mode: "0644", recursive: true, sudo: daemon }
  error: the mode 0644 would close shop to its owner

- case: one folder may be closed to its owner
  needs: root
  before: mkdir shop && chown 1:1 shop
  step: { path: shop, mode: "0000", sudo: daemon }
  changes: [set the mode of shop to 0000]
  after: ["shop/ 0 1:1"]

- case: what a link leads to in a closed folder does not pass for absent
  needs: root
  before: mkdir -p closed/real && echo a >closed/real/a && chmod 700 closed && ln -s closed/real shop
  step: { path: shop/a, state: absent, sudo: daemon }
  error: "cannot look at shop/a: Permission denied"

- case: a folder that the user may not write in
  needs: root
  step: { path: shop/a, state: directory, sudo: daemon }
  error: Permission denied

- case: a mode for a tree that has another user's file changes none of it
  needs: root
  before: mkdir shop && touch shop/a shop/b && chown 1:1 shop shop/a
  step: { path: shop, mode: "0750", recursive: true, sudo: daemon }
  error: "cannot set the mode of shop to 0750: Operation not permitted"

- case: a new folder is not made for another user
  needs: root
  before: mkdir -m 777 open
  step: { path: open/a, state: directory, owner: root, sudo: daemon }
  error: "cannot give open/a to root: Operation not permitted"

- case: a tree that cannot be removed whole is not removed at all
  needs: root
  before: mkdir -p open/shop/closed && touch open/shop/a open/shop/closed/b && chown 1:1 open open/shop
  step: { path: open/shop, state: absent, sudo: daemon }
  error: "cannot remove what open/shop/closed holds: Permission denied"

- case: another user's file in a sticky folder
  needs: root
  before: mkdir -m 1777 open && touch open/a
  step: { path: open/a, state: absent, sudo: daemon }
  error: "cannot remove open/a: Operation not permitted"
