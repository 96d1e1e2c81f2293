# shellcheck shell=sh
# Host selectors: names, tags, globs, `all`, regexes, `!` and `&`.
_host_lines='' _hosts_in_lines=''

# match_hosts VALUE leaves the numbers in _r, and the first pattern that matched nothing in `_unmatched`.
match_hosts() {
  local _patterns=''
  case $1 in l*) eval "set -- ${1#l}" ;; esac
  for _r; do
    as_text hosts || return
    _patterns=$_patterns$_r$_nl
  done
  update_host_lines
  run_awk "$_awk_selectors" "$_patterns" "$_host_lines" "$_empty_groups"
}

# The hosts as selectors.awk takes them. They are kept, since each host of a fleet may look for its delegate.
update_host_lines() {
  local _gathered='' _newly_gathered='' _labels='' _number=''
  [ "$_hosts_in_lines" != "$_hosts ${_has_server:+0}" ] || return 0
  _hosts_in_lines="$_hosts ${_has_server:+0}"
  for _number in $_hosts_in_lines; do
    eval "eval \"set -- \$_host_tags_$_number\""
    host_name "$_number"
    _labels=$_r
    for _r; do _labels=$_labels$_tab$_r; done
    gather_text "$_number$_tab$_labels$_nl"
  done
  _host_lines=$_gathered$_newly_gathered
}

hosts_select() {
  match_hosts "$1" || return
  [ -n "$_unmatched" ] || return 0
  eval "suggest \"\${_unmatched#[\&!]}\" '' $_host_labels"
  fail "no host matches \"$_unmatched\"" "$_r"
}

# The hosts that a step selects, less those that --limit leaves out.
hosts_for() {
  local _selected='' _awaited=''
  if [ -n "$_has_providers" ] && performer allows_unknown_values; then
    # Nothing has been checked out, so a pattern that matches no host may stand for a provider's.
    match_hosts "$1" || return
  else
    hosts_select "$1" || return
  fi
  _selected=$_r _awaited=$_unmatched
  [ -n "$_selected$_awaited$_is_empty_on_purpose" ] || [ "$1" = l ] ||
    { _r=$1; as_text hosts; fail "the selector \"$_r\" leaves no host"; } || return
  within_limit "$_selected" || return
  _selected=$_r _r=''
  [ -z "$_awaited" ] || unknown_host "<unknown: $_awaited>"
  _r="$_selected $_r"
}

# within_limit NUMBERS gives those that --limit leaves, in their order.
within_limit() {
  _r=$1
  [ -n "$_limit_hosts" ] || return 0
  match_hosts "l$_limit_hosts" && run_awk 'function main(   numbers, allowed, kept, count, i, n) {
    for (i = split(A[2], numbers); i; i--) allowed[numbers[i]]
    count = split(A[1], numbers)
    for (i = 1; i <= count; i++) if (numbers[i] in allowed) kept[++n] = " " numbers[i]
    give(joined(kept, 1, n + 0, ""))
  }' "$1" "$_r"
}

# unknown_host NAME stands in for hosts that only a real run could name.
unknown_host() {
  define_host unknown "$1"
  _r=unknown
}

# expect_hosts SELECTOR: the hosts of a selector that needs nothing from the run. A provider may add them later.
expect_hosts() {
  hosts_for "$1" && replace_all "$_r" unknown '' || _r=''
  _expected=$_r
  # shellcheck disable=SC2086
  mark_selected $_expected
}

# A limit that no host can meet would skip every step and end well. With a `!`, as in `!all`, that may be meant.
check_limit() {
  [ -n "$_limit_hosts" ] && [ -z "$_has_providers" ] || return 0
  hosts_select "l$_limit_hosts" || { refuse_run '--limit: '; return; }
  case $_r:$_limit_hosts in :*!*) ;; :*) fail 'no host is left' || refuse_run '--limit: ' ;; esac
}
