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
