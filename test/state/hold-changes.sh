#!/bin/sh
# In a test machine this stands in front of the programs that make changes, under their names. It holds back the change
# whose number is in /run/hold/at until /run/hold/go appears, so that a test can strike at exactly that moment.
program=${0##*/}

is_change() {
  [ -z "${DPKG_MAINTSCRIPT_NAME-}" ] || return 1
  case "$program $* " in
    # These only look, or move a file within scc's own folder for an upload.
    'apt-get '*' --simulate '* | 'useradd -D ' | 'mv '*.stage/*) return 1 ;;
    'apt-get '*' install '* | 'useradd '* | 'crontab '*' - ' | 'mv '*) return 0 ;;
    'systemctl --no-ask-password '*) return 0 ;;
    *) return 1 ;;
  esac
}

if [ -e /run/hold/at ] && is_change "$@"; then
  echo "$program $*" >>/run/hold/changes
  if [ "$(wc -l </run/hold/changes)" = "$(cat /run/hold/at)" ]; then
    touch /run/hold/held
    until [ -e /run/hold/go ]; do sleep 0.05; done
  fi
fi
PATH=/usr/sbin:/usr/bin exec "$program" "$@"
