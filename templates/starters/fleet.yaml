description: Roll through a group of hosts, with an environment for production

hosts:
  staging1: { host: staging1.example.com, tags: [web] }

environments:
  # With --env prod, these hosts replace those above.
  prod:
    hosts:
      web1: { host: web1.example.com, tags: [web] }
      web2: { host: web2.example.com, tags: [web] }
      web3: { host: web3.example.com, tags: [web] }

# For a real service, declare it under `service`, with its `name` and `state: reloaded`.
tasks:
  print:
    reload: { text: "${{ host.name }} would reload now" }

steps:
  # Two hosts at a time. After a failure, no further batch starts, and every host goes back.
  - name: roll out
    hosts: web
    batch: 2
    rollback: all
    steps:
      - name: configure
        edit: { path: apps/demo/demo.conf, ini: { key: workers, value: 4 }, create: true }
        notify: reload
      - flush: true
      - name: check
        remote: df -P /
        read_only: true
        retry: 3
        timeout: 30s
