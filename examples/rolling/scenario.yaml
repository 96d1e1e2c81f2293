name: rolling
description: Replaces a service's program on a few hosts at a time. If one is not healthy, all go back.

hosts:
  api1: { host: 192.0.2.21, tags: [api] }
  api2: { host: 192.0.2.22, tags: [api] }
  api3: { host: 192.0.2.23, tags: [api] }
  api4: { host: 192.0.2.24, tags: [api] }
credentials:
  username: deploy

variables:
  required:
    program: { type: path, label: The new program, file_picker: true }
    at_once: { default: 25%, label: Hosts at a time }
    patience: { default: 30s, label: How long it may take to start }
  defined: { service: shop-api, port: 9000 }

tasks:
  service:
    restart: { name: "{service}", state: restarted }

steps:
  - name: roll out
    hosts: api
    batch: "{at_once}"
    sudo: true
    rollback: all
    steps:
      - name: upload
        sftp_copy: { source: "{program}", destination: "/usr/local/bin/{service}", mode: "0755" }
        notify: restart
      - flush: true
      - name: health check
        wait_for: { url: "http://localhost:{port}/health", timeout: "{patience}" }
