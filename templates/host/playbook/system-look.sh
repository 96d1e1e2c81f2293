# What the modules for services, accounts and the system ask of a host. It changes nothing.
# In: $__scc_question, which is one of the functions here, $__scc_subject, and for some $__scc_detail.
# shellcheck disable=SC2154 # The inputs arrive as variables.
. ../files/common.sh
. ../system/accounts-look.sh
. ../system/init.sh
. ../system/real-paths.sh

PATH=$PATH:/usr/sbin:/sbin
subject=${__scc_subject-} detail=${__scc_detail-}

# The detail is the scope. Prints the unit's properties, and then as one more what `is-enabled` says of it.
systemd_unit() {
  [ "$detail" != user ] || export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-/run/user/$(id -u)}"
  properties=''
  [ "$detail" = global ] || properties=$(systemctl "--$detail" show -- "$subject") || return
  unit=$(printf '%s\n' "$properties" | sed -n 's/^Id=//p')
  printf '%s\nIsEnabled=%s\n' "$properties" "$(systemctl "--$detail" is-enabled -- "${unit:-$subject}" 2>/dev/null)"
}

# Only what OpenRC has started is asked. Debian's `rc` is listed too, and takes any word for an order to change the runlevel.
openrc_state() {
  for state in started starting stopping inactive; do
    [ -e "/run/openrc/$state/$1" ] || continue
    rc-service "$1" status 2>&1 | sed -n 's/.*status: //p' | grep . || echo "$state"
    return
  done
  echo stopped
}

# Each line is `openrc NAME STATE`, `script NAME STATE`, `unit NAME LOAD ACTIVE SUB` or `file NAME STATE [ACTIVE]`.
services() {
  if [ "$(find_init)" = openrc ]; then
    for name in $(rc-service --list); do
      printf 'openrc %s %s\n' "$name" "$(openrc_state "$name")"
    done
    return
  fi
  ! has_program service || service --status-all 2>&1 | sed -n 's/^ *\[ + \] *\(.*\)/script \1 running/p; s/^ *\[ [-?] \] *\(.*\)/script \1 stopped/p'
  [ "$(find_init)" = systemd ] || return 0
  systemctl list-units --type=service --all --no-legend --full --plain | awk '{ print "unit", $1, $2, $3, $4 }'
  files=$(systemctl list-unit-files --type=service --no-legend --full) || return
  printf '%s\n' "$files" | awk '/@\.service/ { print "file", $1, $2 }'
  files=$(printf '%s\n' "$files" | grep -v '@\.service')
  # shellcheck disable=SC2046 # A unit's name has no space.
  systemctl show --property=ActiveState -- $(printf '%s\n' "$files" | cut -d' ' -f1) | sed -n 's/^ActiveState=//p' |
    files=$files awk 'BEGIN { split(ENVIRON["files"], lines, "\n") } { split(lines[NR], words); print "file", words[1], words[2], $0 }'
}

# The account's entry and its shadow entry, which may be empty, and then NAME:GID for each group that has it as a
# member. Nothing if there is no such account.
account() {
  look_up passwd "$subject" 2>/dev/null || return 0
  look_up shadow "$subject" 2>/dev/null || echo
  { getent group 2>/dev/null || cat /etc/group; } | name=$subject awk -F: 'index("," $4 ",", "," ENVIRON["name"] ",") { print $1 ":" $3 }'
}

# The group that `useradd` gives an account which gets none of its own.
common_group() {
  useradd -D 2>/dev/null | sed -n 's/^GROUP=//p'
}

# The subject is a home, and the detail a path from there. No link in that path is followed.
text_in_home() {
  cd -P "$subject" && print_real_file "${PWD%/}/$detail"
}

# The detail is the database.
entry() {
  look_up "$detail" "$subject" || true
}

# The detail is the user, or empty.
crontab_text() {
  [ "$detail" != "$(id -un)" ] || detail=''
  crontab ${detail:+-u "$detail"} -l 2>/dev/null && return
  complaint=$(crontab ${detail:+-u "$detail"} -l 2>&1)
  case $complaint in
    *'no crontab for'* | *'No such file'*) ;;
    *) fail "$complaint" ;;
  esac
}

# Prints nothing for a parameter that the kernel lacks, and otherwise = and the value.
parameter() {
  ! value=$(sysctl -n "$subject" 2>/dev/null) || printf '=%s\n' "$value"
}

# Prints what is mounted there last, as /proc/mounts has it.
mounted() {
  target=$(readlink -f "$subject" | sed 's/\\/\\134/g; s/ /\\040/g') awk '$2 == ENVIRON["target"] { found = $0 } END { print found }' /proc/mounts
}

# For a clone, four lines: its commit, its branch, its origin, and the first of its edits.
clone() {
  [ -e "$subject/.git" ] || return 0
  cd "$subject" || return
  edits=$(GIT_OPTIONAL_LOCKS=0 git status --porcelain --untracked-files=no) || return
  printf '%s\n' "$(git rev-parse -q --verify HEAD)" "$(git symbolic-ref -q --short HEAD)" "$(git config remote.origin.url)" "$edits"
}

files_in() {
  for path in "$subject"/*; do
    [ ! -f "$path" ] || printf '%s\n' "$path"
  done
}

# The detail is an option. Apache ends a complaint with advice, so all of it goes on the one line that is shown.
apache() {
  program=apache2ctl
  has_program "$program" || program=apachectl
  answer=$("$program" "$detail" 2>&1) || fail "$(printf '%s' "$answer" | tr '\n' ' ')"
  printf '%s\n' "$answer"
}

host_names() {
  uname -n
  hostname -f 2>/dev/null || uname -n
}

"$__scc_question"
