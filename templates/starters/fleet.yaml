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

steps:
  # Two hosts at a time. After a failure, no further batch starts.
  - name: roll out
    hosts: web
    batch: 2
    steps:
      - name: update
        remote: echo updating ${{ host.name }}
      - name: check
        remote: df -P /
        retry: 3
        timeout: 30s
