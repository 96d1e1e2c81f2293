name: database-copy
description: Dumps a database on one host and restores it on another, by way of this machine.

hosts:
  production: { host: db.example.com }
  staging: { host: staging-db.example.com }
credentials:
  username: deploy

variables:
  required:
    database: { default: shop, pattern: '\w+' }
  defined:
    owner: postgres
    # For a pipeline, such as `mysqldump shop | gzip`, give the step's action `errexit: true`.
    dump: pg_dump --format=custom {database}
    restore: pg_restore --clean --if-exists --single-transaction --dbname={database}
    copy: "{database}-{now:YYYYMMDD-HHmmss}.dump"

tasks:
  remote:
    make-room: { command: mktemp -d, capture: folder }
  file:
    tidy: { path: "{folder}", state: absent }

steps:
  - name: take
    hosts: production
    sudo: "{owner}"
    steps:
      - make-room
      # The cleanup is on a block that starts once `folder` is set, so it never runs without one.
      - name: export
        steps:
          - { name: dump, remote: "{dump} > {folder}/dump" }
          - { name: fetch, sftp_fetch: { source: "{folder}/dump", destination: "{copy}", mode: "0600" } }
        finally: [tidy]

  - name: give
    hosts: staging
    sudo: "{owner}"
    steps:
      - make-room
      - name: import
        steps:
          - { name: upload, sftp_copy: { source: "{copy}", destination: "{folder}/dump" } }
          - { name: restore, remote: "{restore} < {folder}/dump" }
        finally: [tidy]

  - print: "{database} is restored on staging; the dump is kept as {copy}"
