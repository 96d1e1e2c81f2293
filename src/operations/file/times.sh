# The fields `modified` and `accessed`.

# expect_time NAME VALUE
expect_time() {
  case $2 in
    '' | now | [0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9]T[0-2][0-9]:[0-5][0-9]:[0-6][0-9]) ;;
    *) refuse "\`$1\` cannot be \"$2\"" 'write now, or a time such as 2030-01-31T23:59:00' ;;
  esac
}

# set_time -m|-a TIME PATH
set_time() {
  if [ "$2" = now ]; then
    touch -c "$1" "$3"
  else
    touch -c "$1" -t "$(printf %s "${2%:*}" | tr -d T:-).${2##*:}" "$3"
  fi
}

# seconds_of -m|-a PATH
seconds_of() {
  case $1 in
    -m) stat -L -c %Y "$2" 2>/dev/null || stat -L -f %m "$2" ;;
    -a) stat -L -c %X "$2" 2>/dev/null || stat -L -f %a "$2" ;;
  esac
}

# has_time -m|-a TIME. No `date` reads a time on every host, so `touch` does it, for a file of its own.
has_time() {
  local sample wanted
  [ "$2" != now ] && [ -e "$path" ] && sample=$(mktemp) || return
  wanted=$(set_time "$1" "$2" "$sample" 2>/dev/null && seconds_of "$1" "$sample")
  rm -f "$sample"
  [ "$wanted" = "$(seconds_of "$1" "$path")" ]
}

# settle_time -m|-a TIME WHAT
settle_time() {
  [ -n "$2" ] && ! has_time "$1" "$2" || return 0
  if [ "$previous" = absent ]; then needs_no_reversal; else not_reversible 'the old time is not kept'; fi
  change "set the $3 time of $path to $2" set_time "$1" "$2" "$path"
}
