#!/bin/sh
# Runs ShellCheck on all the shell code in the repository. A folder's .shellcheckrc holds its exceptions.
set -eu
cd "$(dirname "$0")/.."
find . \( -name node_modules -o -name dist -o -name .git \) -prune -o \
  -type f \( -name '*.sh' -o -name '*.bash' -o -path ./.ci/run \) -exec shellcheck --format=gcc {} +
