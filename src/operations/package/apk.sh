# What run.sh asks of apk.

apk_options=''

apk_prepare() {
  need_programs apk
}

apk_list_installed() {
  awk '/^P:/ { name = substr($0, 3) } /^V:/ { print name, substr($0, 3), "whole" }' /lib/apk/db/installed
}

# Each call waits by itself.
apk_wait() {
  :
}

apk_prepare_refresh() {
  :
}

apk_refresh() {
  apk --wait "${lock_timeout:-600}" update </dev/null 2>&1
}

apk_take_spec() {
  add_line spec_words "$1"
}

# apk_transaction OPTION ACTION WORD...
apk_transaction() {
  local option="$1" action="$2" word
  shift 2
  for word; do
    shift
    case $word in
      *=*\*) word=${word%\*} && word=${word%.} && set -- "$@" "${word%%=*}~${word#*=}" ;;
      *) set -- "$@" "$word" ;;
    esac
  done
  case $action:$state in
    remove:*) set -- del --rdepends "$@" ;;
    upgrade:*) set -- upgrade ;;
    *:latest) set -- add --upgrade "$@" ;;
    *) set -- add "$@" ;;
  esac
  # shellcheck disable=SC2086 # One word an option.
  with_words "$options" may_start_daemons apk --wait "${lock_timeout:-600}" $apk_options "$option" "$@"
}

# Its lines are such as "(1/2) Upgrading tree (2.0-r0 -> 2.1-r0)".
apk_plan() {
  local output
  output=$(apk_transaction --simulate "$@") || fail "$output$newline$(joined "$output" ' ')"
  printf '%s\n' "$output" | sed -n 's|^( *[0-9]*/[0-9]*) ||p' | tr -d '()' | awk '
    $1 == "Purging" { print $2, "-" }
    $1 ~ /^(Installing|Upgrading|Downgrading|Replacing)$/ { print $2, $NF }'
}

apk_perform() {
  apk_transaction --no-progress "$@"
}

# The files' own signatures are not checked, as with apt and dnf.
apk_use_no_repository() {
  apk_options='--no-network --repositories-file /dev/null --allow-untrusted'
}

# Reads paths such as ./tree-2.1.1-r0.apk.
apk_index_by_name() {
  awk '{ file = $0; sub(/.*\//, "", file) }
    file !~ / / && sub(/\.apk$/, "", file) && match(file, /-[0-9][^-]*-r[0-9]+$/) {
      print substr(file, 1, RSTART - 1), substr(file, RSTART + 1), $0
    }'
}

apk_offers() {
  tar -xzOf "$1" .PKGINFO | awk '$1 == "pkgver" { version = $3 }
    $1 == "pkgname" || $1 == "provides" { sub(/=.*/, "", $3); names[$3] = 1 }
    END { for (name in names) print name, version }'
}

apk_unmet() {
  apk_transaction --simulate install "$@" | awk '
    /\((no such package|missing)\):$/ { missing = $1 }
    missing != "" && /required by:/ { sub(/-[0-9][^-]*-r[0-9]+\[.*/, "", $3); print $3, missing; missing = "" }'
}
