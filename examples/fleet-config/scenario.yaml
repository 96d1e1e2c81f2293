name: fleet-config
description: Renders a config file for each web host, and reloads only where it changed.

inventory: hosts.ini

variables:
  required:
    max_upload_mb: { type: integer, default: 16, min: 1, label: Largest upload in MB }
  defined:
    config: /etc/nginx/conf.d/shop.conf

tasks:
  service:
    reload: { name: nginx, state: reloaded }

steps:
  - name: configure
    hosts: web
    sudo: true
    rollback: true
    steps:
      - name: render
        write: { template: shop.conf, destination: "{config}", remote: true, mode: "0644" }
        notify: reload
      # nginx can test only its whole configuration, so `validate` on the one file would not do.
      - { name: test, remote: nginx -t, read_only: true }
