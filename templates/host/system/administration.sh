# What the operations that change a system share.

# Only root's PATH has these on Debian, and not after every `su`.
PATH=$PATH:/usr/sbin:/sbin

# need_root WHAT refuses ahead of the tool, so that a check does too.
need_root() {
  is_root || refuse_after_tool "cannot $1" 'Permission denied'
}

# expect_form FIELD TEXT PATTERN WANTED, where the extended regular expression must match all of a one-line text.
expect_form() {
  case $2 in
    *"$newline"*) false ;;
    *) printf '%s\n' "$2" | grep -Eqx -e "$3" ;;
  esac || refuse_form "$1" "$2" "$4"
}

# refuse_form FIELD TEXT WANTED is also for a form that `case` can check, with no process.
refuse_form() {
  case $2 in
    *"$newline"*) refuse "\`$1\` has several lines" "write $3" ;;
    *) refuse "\`$1\` cannot be \"$2\"" "write $3" ;;
  esac
}

# has_line LINES LINE
has_line() {
  case $newline$1$newline in
    *"$newline$2$newline"*) return 0 ;;
    *) return 1 ;;
  esac
}

# add_line NAME LINE adds to the variable NAME, unless it has that line.
add_line() {
  eval "has_line \"\$$1\" \"\$2\" || $1=\${$1:+\$$1\$newline}\$2"
}

# joined LINES [SEPARATOR]
joined() {
  printf '%s\n' "$1" | awk -v separator="${2-, }" 'NF { printf "%s%s", (count++ ? separator : ""), $0 }'
}

# may_start_daemons COMMAND... keeps its output in a file, since a daemon would hold a pipe open for ever.
may_start_daemons() {
  local log status=0
  log=$(mktemp) || return
  "$@" </dev/null >"$log" 2>&1 || status=$?
  cat "$log"
  rm -f "$log"
  return "$status"
}
