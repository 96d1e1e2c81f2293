# What a server adds is in test/operations/download.test.ts. /proc/self/cwd is the case's folder.
- case: a new file in a folder, with the name that it has in the URL
  before: printf abc >tool
  step: { url: "file:///proc/self/cwd/tool", destination: bin/, mode: "0755" }
  changes: ["download file:///proc/self/cwd/tool to bin/tool"]
  after: [bin/ 755, 'bin/tool 755 "abc"', 'tool 644 "abc"']
  result: { path: bin/tool }

- case: without a digest, a file that differs is replaced
  before: printf new >far && printf old >near && chmod 600 near
  step: { url: "file:///proc/self/cwd/far", destination: near }
  changes: ["download file:///proc/self/cwd/far to near"]
  after: ['far 644 "new"', 'near 600 "new"']

- case: a file that has the digest is not fetched
  before: printf abc >near
  step:
    url: file:///proc/self/cwd/gone
    destination: near
    sha256: sha256:BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD

- case: a fetch that fails keeps the old file
  before: printf old >near
  step: { url: "file:///proc/self/cwd/gone", destination: near }
  error: cannot download file:///proc/self/cwd/gone

- case: a digest that is none
  step: { url: "file:///proc/self/cwd/far", destination: near, sha256: abc }
  error: '"abc" is not a SHA-256 digest'

- case: a URL that a program would take for an option
  step: { url: --version, destination: near }
  error: --version is not a URL to download
