name: fleet-config
description: Renders a config file for each web host, and reloads only where it changed.

inventory: hosts.ini

variables:
  required:
    max_upload_mb: { type: integer, default: 16, min: 1, label: Largest upload in MB }
  defined:
    config: /etc/nginx/conf.d/shop.conf
    validate: nginx -t
    reload: systemctl reload nginx

steps:
  - hosts: web
    steps:
      - name: render
        write: { template: shop.conf, destination: "{config}", remote: true, sudo: true, mode: "0644" }
      - name: reload
        when: steps.render.changed
        remote_sudo: "{validate} && {reload}"
