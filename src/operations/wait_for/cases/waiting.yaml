systems: [systemd, busybox]
before: |
  [ ! -x /usr/bin/apt-get ] || apt-get -qq install busybox >/dev/null
  [ -e /etc/hosts ] || echo '127.0.0.1 localhost' >/etc/hosts
  mkdir -p /srv/site
  echo 'all is well' >/srv/site/health
  busybox httpd -p 127.0.0.1:8080 -h /srv/site >/dev/null 2>&1
cases:
  - case: a port that is open
    step: { port: 8080 }

  - case: a port that stays closed
    step: { port: 8081, host: 127.0.0.1, timeout: 100ms }
    error: "waited 1s for port 8081 of 127.0.0.1: Connection refused"

  - case: a port that is to be closed
    step: { port: 8081, state: absent }

  - case: a URL with the right text
    step: { url: "http://127.0.0.1:8080/health", contains: is well }

  - case: a URL that answers with an error, whose password is not shown
    step: { url: "http://me:hunter2@127.0.0.1:8080/missing", timeout: 1 }
    error: waited 1s for http://127.0.0.1:8080/missing

  - case: a text is no pattern
    step: { path: /srv/site/health, contains: "all*", timeout: 1s }
    error: it does not hold the text of `contains`

  - case: a path that is there
    variables: { patience: 1m 0.5s }
    step: { path: /srv/site, timeout: "{patience}" }

  - case: a duration is checked when only the run knows it
    variables: { patience: soon }
    step: { path: /srv/site, timeout: "{patience}" }
    error: '`timeout` cannot be "soon"'

  - case: and so is a port
    variables: { number: 70000 }
    step: { port: "{number}" }
    error: "`port` must be from 1 to 65535, not 70000"
