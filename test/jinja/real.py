"""Renders templates with Debian's Ansible, as its `template` module does.

In: JSON with `variables`, `folder` and the `names` of files there. Out: JSON with each one's text, or null if it fails.
"""

import json
import sys

from ansible.parsing.dataloader import DataLoader
from ansible.plugins.loader import lookup_loader
from ansible.template import Templar


def render(name, variables, folder):
    loader = DataLoader()
    loader.set_basedir(folder)
    lookup = lookup_loader.get("template", loader=loader, templar=Templar(loader=loader, variables=variables))
    try:
        return lookup.run([f"{folder}/{name}"], variables=variables, convert_data=False)[0]
    except Exception:
        return None


given = sys.stdin.read()
request = json.loads(given)
# A template may change its variables, so each gets its own.
print(json.dumps([render(name, json.loads(given)["variables"], request["folder"]) for name in request["names"]]))
