- case: an archive that the host lacks
  step: { source: gone.tgz, remote: true, destination: shop }
  error: gone.tgz does not exist on the host

- case: a local archive fills a new folder, with its modes and links
  local: mkdir -p one/bin && echo run >one/bin/run && chmod 750 one/bin/run && ln -s bin/run one/start && tar -C one -czf one.tgz .
  step: { source: one.tgz, destination: opt/shop }
  changes: [unpack one.tgz into opt/shop]
  after: [opt/ 755, opt/shop/ 755, opt/shop/bin/ 755, 'opt/shop/bin/run 750 "run\n"', opt/shop/start -> bin/run]

- case: what differs is replaced, and other files stay
  local: mkdir two && echo new >two/a && echo same >two/b && chmod 755 two/b && tar -cjf two.bin two
  before: mkdir shop && echo old >shop/a && echo same >shop/b && echo mine >shop/c
  step: { source: two.bin, destination: shop, strip: 1 }
  changes: [unpack two.bin into shop]
  after: [shop/ 755, 'shop/a 644 "new\n"', 'shop/b 755 "same\n"', 'shop/c 644 "mine\n"']

- case: a file replaces a link, and not what that leads to
  local: mkdir -p linked/lib && echo new >linked/lib/a.so && tar -C linked -cf linked.tar lib
  before: mkdir -p shop/real && ln -s real shop/lib && echo old >shop/real/a.so.1 && ln -s a.so.1 shop/real/a.so
  step: { source: linked.tar, destination: shop }
  changes: [unpack linked.tar into shop]
  after: [shop/ 755, shop/lib -> real, shop/real/ 755, 'shop/real/a.so 644 "new\n"', 'shop/real/a.so.1 644 "old\n"']

- case: an archive on the host, with names that need care
  before: mkdir in && echo a >'in/-a b\c' && tar -C in -cJf in.txz . && rm -r in && mv in.txz ../../in.txz
  step: { source: ../../in.txz, remote: true, destination: out }
  changes: [unpack ../../in.txz into out]
  after: [out/ 755, 'out/-a b\c 644 "a\n"']

- case: a zip archive, whose files get an owner while the folder that was there keeps its own
  needs: root
  local: mkdir -p three/d && echo z >three/d/z && cd three && zip -qr ../three.zip d
  before: mkdir opt
  step: { source: three.zip, destination: opt, owner: "1:1" }
  changes: [unpack three.zip into opt]
  after: [opt/ 755, "opt/d/ 755 1:1", 'opt/d/z 644 1:1 "z\n"']

- case: an archive that is cut short changes nothing
  local: mkdir four && seq 90000 >four/a && tar -czf whole.tgz four && head -c 50000 whole.tgz >four.tgz
  step: { source: four.tgz, destination: shop }
  error: cannot unpack four.tgz

- case: a file that is no archive
  local: seq 900 >five.tgz
  step: { source: five.tgz, destination: shop }
  error: "cannot unpack five.tgz: it is neither a tar nor a zip archive"

- case: a strip that would mix two folders
  local: mkdir -p six/a six/b && tar -C six -cf six.tar a b
  step: { source: six.tar, destination: shop, strip: 1 }
  error: it has both a and b at that level

- case: a folder in the way of a file
  local: mkdir seven && echo a >seven/a && tar -C seven -cf seven.tar a
  before: mkdir -p shop/a
  step: { source: seven.tar, destination: shop }
  error: "cannot write shop/a: it is a folder, and the source is a file"
