- case: a folder that exists gets the archive's mode
  local: mkdir -p direct/bin && echo run >direct/bin/run && chmod 750 direct/bin && tar -C direct -czf direct.tgz bin
  before: mkdir -p shop/bin && echo mine >shop/bin/mine
  step: { source: direct.tgz, destination: shop, direct: true }
  changes: [unpack direct.tgz into shop]
  after: [shop/ 755, shop/bin/ 750, 'shop/bin/mine 644 "mine\n"', 'shop/bin/run 644 "run\n"']
  result: { format: gzip }

- case: options, and a mode in letters
  local: mkdir -p app-1/lib && echo a >app-1/lib/a && tar -cf app-1.tar app-1
  before: mkdir -m 700 shop
  step: { source: app-1.tar, destination: shop, direct: true, options: --strip-components=1, mode: go= }
  changes: [unpack app-1.tar into shop]
  after: [shop/ 700, shop/lib/ 700, 'shop/lib/a 600 "a\n"']

- case: some members, with the archive's owner
  needs: root
  local: mkdir owned && echo a >owned/a && echo b >owned/b && tar -C owned --owner=4711 --group=4712 -cf owned.tar a b
  step: { source: owned.tar, destination: shop, direct: true, members: b }
  changes: [unpack owned.tar into shop]
  after: [shop/ 755, 'shop/b 644 4711:4712 "b\n"']
  result: { paths: [b] }

- case: an option that would leave the folder
  local: echo a >loose && tar -cf loose.tar loose
  step: { source: loose.tar, destination: shop, direct: true, options: -P }
  error: the option -P would act outside the destination
