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
  - name: configure
    hosts: web
    steps:
      - name: keep the old file
        remote_sudo: if test -e {config}; then cp -p {config} {config}.old; else rm -f {config}.old; fi
      - name: apply
        steps:
          - name: render
            write: { template: shop.conf, destination: "{config}", remote: true, sudo: true, mode: "0644" }
          - name: reload
            when: steps.render.changed
            remote_sudo: "{validate} && {reload}"
        # Left in place, a refused file would count as unchanged in the next run, which would then succeed.
        on-fail:
          - name: put the old file back
            remote_sudo: if test -e {config}.old; then mv {config}.old {config}; else rm -f {config}; fi
      - name: tidy
        remote_sudo: rm -f {config}.old
