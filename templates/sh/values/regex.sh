# shellcheck shell=sh
# Regular expressions. The compiler turns each into a small program, since those of sed and awk mean something else.

# regex_method NAME TEXT PATTERN [ARGUMENT]. A pattern is `FLAGS GROUPS INSTRUCTION...`, or `=` and plain text.
regex_method() {
  local _matcher="$_awk_unicode$_awk_matcher$_awk_substitution$_awk_regex"
  run_awk "BEGIN { GIVES_UP = 1 } $_matcher" "$@" || return
  [ "$_r" != gave-up ] || { await_slow_regex "$@" && run_awk "$_matcher" "$@"; }
}

# The shell hears no signal while it waits for an answer, and an answer in a file could leave a secret on the disk. So a
# slow search first runs where it can be stopped, only to see that it ends.
# needs: sleep
await_slow_regex() {
  local _argument='' _search=''
  for _argument; do printf '%s\001%s\001' "$_argument" "$_mark"; done |
    awk -v MARK="$_mark" "$_awk_common$_matcher" >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&- &
  _search=$!
  while kill -0 "$_search" && ! aborted; do sleep 0.1 || sleep 1; done 2>/dev/null
  { kill -KILL "$_search"; wait "$_search"; } 2>/dev/null
  ! aborted
}

# replace_by_function replace|replaceAll TEXT PATTERN FUNCTION
replace_by_function() {
  local _function="$4" _piece='' _gathered=s _newly_gathered=''
  regex_method "$1" "$2" "$3" || return
  eval "set -- ${_r#l}"
  for _piece; do
    case $_piece in
      l*) eval "\"\$_function\" ${_piece#l}" && as_text 'a replacement' || return ;;
      *) _r=${_piece#s} ;;
    esac
    gather_text "$_r"
  done
  _r=$_gathered$_newly_gathered
}

# In a replacement only what the scenario spells out may refer to a group.
plain_replacement() { replace_all "$1" '$' '$$'; }
