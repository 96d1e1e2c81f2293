systems: [systemd]
before: |
  apt-get -qq install -y --no-install-recommends python3-venv >/dev/null 2>&1
  offer_wheels shop_kit-1.0 shop_kit-2.0 spare-1.0 old-1.0
  python3 -m venv --without-pip --system-site-packages /srv/app
  python3 -m zipfile -e /usr/share/python-wheels/pip-*.whl /usr/lib/python3/dist-packages
  printf '#!/bin/sh\nexec /srv/app/bin/python -m pip "$@"\n' >/srv/app/bin/pip3
  chmod +x /srv/app/bin/pip3
  /srv/app/bin/pip3 -q install shop-kit==1.0 old
  ln -s /srv/app/lib/python3*/site-packages /var/local/packages
  mkdir /srv/project
cases:
  - case: one is upgraded and another installed, quietly
    step: { name: [Shop.Kit, spare], state: latest, virtualenv: /srv/app, options: [--quiet] }
    changes: ["install Shop.Kit, spare with pip"]
    holds: cd /var/local/packages && test -d shop_kit-2.0.dist-info -a -f spare.py
    result: { versions_changed: true, made_virtualenv: false }

  - case: one is removed
    step: { name: [old, nothing], state: absent, program: /srv/app/bin/pip3 }
    changes: ["remove old, nothing with pip"]
    holds: test ! -e /var/local/packages/old.py

  - case: one that is not on offer
    step: { name: nothing, virtualenv: /srv/app }
    error: No matching distribution found for nothing

  - case: a check does not build a folder
    step: { name: /srv/project, virtualenv: /srv/app }
    unforeseen: [install /srv/project with pip]
    error: is not installable

  - case: a name that would be an option
    step: { name: [--upgrade, spare], virtualenv: /srv/app }
    error: pip would take it for an option

  - case: a pip that is broken
    step: { name: old, state: absent, program: [/srv/app/bin/python, -m, no_pip] }
    error: pip cannot list its packages
