# shellcheck shell=sh
# For messages about a shell or a connection that failed.

place_name() {
  if [ "$_job_on" = local ]; then _r='this machine'; else host_name "$_job_on"; fi
}

# The last lines of a file, joined.
last_words() {
  local _line='' _first='' _second='' _third=''
  if [ -r "$1" ]; then
    while IFS= read -r _line || [ -n "$_line" ]; do
      _line=${_line%"$_cr"}
      case $_line in '' | @*) ;; *) _first=$_second _second=$_third _third=$_line ;; esac
    done <"$1"
  fi
  _r=${_first:+$_first; }${_second:+$_second; }$_third
}

# A host that cannot be reached, trusted or logged in to.
host_fault() {
  fail "$@"
  _error_kind=host
  return 1
}
