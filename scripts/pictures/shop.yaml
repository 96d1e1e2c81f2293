# The deploy in the web page's picture. Its hosts are this machine, and its commands only print and wait.
name: shop
description: Rolls a release out to the web servers, two at a time.
variables:
  required:
    version: { label: Version, pattern: '\d+\.\d+\.\d+', description: The tag to release. }
    workers: { label: Workers, type: integer, default: 8, min: 1 }
    migrate: { label: Migrate the database, type: boolean, default: true }
    api_token: { label: API token, secret: true }
  defined:
    release: shop-{version}
environments:
  production:
    hosts:
      db1: { transport: local, tags: [db] }
      web1: { transport: local, tags: [web] }
      web2: { transport: local, tags: [web] }
      web3: { transport: local, tags: [web] }
      web4: { transport: local, tags: [web] }
tasks:
  remote:
    unpack:
      command: sleep 0.4; echo "unpacked {release}.tar.gz, 412 files"
    restart:
      command: echo "starting {workers} workers"; sleep 0.7
    health-check:
      command: |
        case ${{ host.name }} in web[34]) echo "waiting for port 8080"; sleep 60 ;; esac
        sleep 0.3; echo "GET /health 200 OK"
    roll-back:
      command: echo "back on the last release"
steps:
  - name: build
    env: { TOKEN: "{api_token}" }
    local: sleep 0.8; echo "built {release}.tar.gz"
  - name: migrate
    hosts: db
    when: migrate
    remote: sleep 0.5; echo "applied 3 migrations"
  - name: roll-out
    hosts: web
    batch: 2
    steps: [unpack, restart, health-check]
    on-fail: [roll-back]
  - name: announce
    print: "{release} is live"
