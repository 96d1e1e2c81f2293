name: shop
description: Sets up nginx, PostgreSQL and an app on Debian. An upgrade that is not healthy ends on the old version.
server: { host: shop.example.com, username: deploy }

variables:
  required:
    archive: { type: path, label: Release archive, file_picker: true }
    patience: { default: 30s, label: How long the app may take to start }
  defined: { port: 8080, psql: psql -q --single-transaction --set ON_ERROR_STOP=1 }

tasks:
  service:
    restart: { name: shop, state: restarted, enabled: true }
    reload: { name: nginx, state: reloaded }

steps:
  - name: prepare
    sudo: true
    steps:
      - package: [nginx, postgresql, cron, curl]
      - user: { name: shop, system: true }
      - { remote: createuser shop, unless: psql -c 'SET ROLE shop', sudo: postgres }
      - { remote: createdb --owner shop shop, unless: psql -c 'SELECT 1' shop, sudo: postgres }

  - name: deploy
    sudo: true
    rollback: true
    steps:
      - { name: app, release: { source: "{archive}", root: /srv/shop }, notify: restart }
      - { name: migrations, find: { path: "${{ steps.app.path }}/migrations" } }
      - for_each: steps.migrations.paths
        sudo: shop
        remote: "{psql} -f {item}/up.sql"
        applied: ${{ basename(item) }}
        undo: [{ remote: "{psql} -f {item}/down.sql" }]
      - { write: { template: shop.env, destination: /etc/shop.env, remote: true }, notify: restart }
      - { sftp_copy: { source: shop.service, destination: /etc/systemd/system/ }, notify: restart }
      - write: { template: nginx.conf, destination: /etc/nginx/sites-available/default, remote: true }
        notify: reload
      - cron: { name: report, schedule: "@daily", command: /srv/shop/current/bin/report, user: shop }
      - flush: true
      - wait_for: { url: "http://localhost/health", timeout: "{patience}" }
