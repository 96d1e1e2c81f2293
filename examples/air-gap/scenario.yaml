name: shop
description: A load balancer, web hosts and a database, for a site with no network but its own.
product: { name: shop, version: "{version}" }
history: true

site:
  lb: { max: 1, variables: { domain: { description: The name that customers type } } }
  web: { min: 2 }
  db: { max: 1 }

requires:
  - { that: 'facts.os.id === "debian"', message: the packages are Debian's }

variables:
  required:
    patience: { default: 30s, label: How long a web host may take to answer }
  defined: { version: 1.0.0, port: 8080, conf: /etc/nginx/conf.d/shop.conf }

tasks:
  service:
    reload: { name: nginx, state: reloaded }

steps:
  - name: database
    hosts: db
    sudo: true
    steps:
      - package: { name: postgresql, from: packages/postgresql }
      - name: create
        remote: createdb shop && psql shop -c 'CREATE TABLE releases (version text)'
        unless: psql shop -c 'TABLE releases'
        sudo: postgres

  - name: nginx
    hosts: lb,web
    sudo: true
    package: { name: nginx, from: packages/nginx }

  - name: balancer
    hosts: lb
    sudo: true
    write: { template: balancer.conf, destination: "{conf}", remote: true }
    notify: reload

  - name: roll out
    hosts: web
    batch: 1
    sudo: true
    rollback: all
    variables: { server: "server ${{ host.address }}:{port}" }
    steps:
      - name: migrate
        once: true
        delegate: db
        sudo: postgres
        applied: "{version}"
        remote: psql shop -c "INSERT INTO releases VALUES ({sql:version})"
        undo: [{ remote: 'psql shop -c "DELETE FROM releases WHERE version = {sql:version}"' }]
      - name: drain
        delegate: lb
        edit: { path: "{conf}", match: "^ *{server}", line: "    {server} down;" }
        notify: reload
      - release: { source: site, root: /srv/shop, name: "{version}" }
      - { name: configure, write: { template: web.conf, destination: "{conf}", remote: true }, notify: reload }
      - flush: true
      - name: health check
        wait_for: { url: "http://localhost:{port}/health", contains: "{version}", timeout: "{patience}" }
      - name: undrain
        delegate: lb
        edit: { path: "{conf}", match: "^ *{server}", line: "    {server};" }
        notify: reload
