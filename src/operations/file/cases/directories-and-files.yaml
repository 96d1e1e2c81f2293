- case: a directory is made with its parents, which get the usual mode
  step: { path: srv/shop, state: directory, mode: "0750" }
  changes: [make the directory srv/shop]
  after: [srv/ 755, srv/shop/ 750]
  result: { previous: absent }

- case: a directory that is right is left alone
  before: mkdir -m 750 shop && echo a >shop/index
  step: { path: shop/, state: directory, mode: 750 }
  result: { previous: directory }

- case: a directory loses its setgid bit
  before: mkdir shop && chmod 2775 shop
  step: { path: shop, state: directory, mode: "0775" }
  changes: [set the mode of shop to 0775]
  after: [shop/ 775]

- case: a missing file is made empty
  step: { path: log/app.log, state: file, mode: "0640" }
  changes: [make the empty file log/app.log]
  after: [log/ 755, 'log/app.log 640 ""']

- case: a file keeps its content
  before: echo kept >app.log
  step: { path: app.log, state: file, mode: "0600" }
  changes: [set the mode of app.log to 0600]
  after: ['app.log 600 "kept\n"']
  result: { previous: file }

- case: a file is not made a directory
  before: echo kept >shop
  step: { path: shop, state: directory }
  error: shop is a file, so it cannot be made a directory

- case: a directory is not made a file
  before: mkdir shop
  step: { path: shop, state: file }
  error: shop is a directory, so it cannot be made a file

- case: with no state, a missing path is an error
  step: { path: shop, mode: "0700" }
  error: shop does not exist

- case: recursive reaches all that is inside, and follows no link
  before: mkdir -p shop/a && echo a >shop/a/b && echo c >outside && ln -s ../outside shop/link
  step: { path: shop, mode: "0700", recursive: true }
  changes: [set the mode of shop to 0700]
  after: ['outside 644 "c\n"', shop/ 700, shop/a/ 700, 'shop/a/b 700 "a\n"', shop/link -> ../outside]

- case: a name is only text
  step: { path: "-rf $(touch x) *'\"\\n\né\n", state: directory }
  changes: ["make the directory -rf $(touch x) *'\"\\n\né\n"]
  after: ["-rf $(touch x) *'\"\\n\né\n/ 755"]

- case: nothing can be made below a file, which a check knows too
  before: echo kept >shop
  step: { path: shop/log/app.log, state: file }
  error: shop is not a directory

- case: a path that ends in a dot is no file
  step: { path: missing/., state: file }
  error: missing/. names a directory

- case: a new directory does not keep the setgid bit that it inherits
  before: mkdir srv && chmod 2775 srv
  step: { path: srv/shop, state: directory, mode: "0755" }
  changes: [make the directory srv/shop]
  after: [srv/ 2775, srv/shop/ 755]
