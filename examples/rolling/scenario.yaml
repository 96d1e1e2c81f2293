name: rolling
description: Replaces a service's program on a few hosts at a time. A host that is not healthy goes back, and the rollout stops.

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
  defined:
    installed: /usr/local/bin/shop-api
    restart: systemctl restart shop-api
    health: curl -fsS http://localhost:9000/health

steps:
  - name: roll out
    hosts: api
    batch: "{at_once}"
    steps:
      - name: keep the old program
        remote_sudo: cp -p {installed} {installed}.old
      - name: replace
        on-fail:
          - name: put the old program back
            remote_sudo: mv {installed}.old {installed} && {restart}
        steps:
          - name: upload
            sftp_copy: { source: "{program}", destination: "{installed}", sudo: true, mode: "0755" }
          - name: restart
            when: steps.upload.changed
            remote_sudo: "{restart}"
          - name: health check
            remote: "{health}"
            timeout: 10s
            retry: { attempts: 4, delay: 200ms, backoff: 2 }
