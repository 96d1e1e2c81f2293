# shellcheck shell=sh
# The values of a site's variables. Each is kept under its number as an entry of a table, for the hosts that have it.

# check_site_value NUMBER INPUT ''|secret PLACE VALUE keeps the value, with the type that the contract gives it.
check_site_value() {
  # A path is one on the host, so its `~` must stay.
  local _input_origin='' _input_path='' _secrecy='' _checked='' _has_secret_key='' HOME=\~
  eval "[ -z \"\${_site_entry_$1-}\" ]" || return 0
  read_input "$2"
  _secrecy=$_input_is_secret _input_path=$_input_written _input_is_secret=$_input_is_secret$3
  _r=$5
  "$2" check || { site_fault "$4: $_error" "$_help"; return; }
  _checked=$_r
  [ "$_secrecy" != whole ] || add_secret_value "$_checked"
  mask_by_name "$_checked" "${3:+$_input_name}"
  _secrecy=$_input_is_secret$_has_secret_key
  keep_site_value "$1" "$_checked" "${_secrecy:+secret}"
}

# keep_site_default NUMBER INPUT SLOT SOURCE
keep_site_default() {
  read_input "$2"
  [ -z "$_input_is_secret" ] || append _inventory_secrets "$3"
  if [ -n "$_input_is_secret" ] || names_secret "$_input_name"; then set -- "$1" "$2" "$3" '***'; fi
  keep_site_value "$1" "$3" default "$4"
}

# keep_site_value NUMBER SLOT ''|secret|default [SOURCE], for the input that was read last.
keep_site_value() {
  quote_all "$_input_slot" "$2"
  eval "_site_entry_$1=\$_r"
  [ "$_request" != list-hosts ] || note_listed_value "$@"
}

# mask_by_name VALUE NAME masks the secrets in a value, and sets `_has_secret_key` if a key in it is named like one.
# NAME is that of the value, or of a table around it, which makes it a secret. It is empty if there is none.
mask_by_name() {
  local _part='' _under="$2"
  case $1 in
    [sn]?*)
      # A short value is a switch or a count, unless it is called a password.
      case $2 in '') return 0 ;; *[Pp][Aa][Ss][Ss]*) ;; *) [ "${#1}" -gt 6 ] || return 0 ;; esac
      add_secret "${1#?}"
      ;;
    l*)
      eval "set -- ${1#l}"
      for _part; do mask_by_name "$_part" "$_under"; done
      ;;
    t*)
      eval "set -- ${1#t}"
      while [ "$#" -gt 0 ]; do
        if names_secret "$1"; then
          _has_secret_key=1
          mask_by_name "$2" "$1"
        else
          mask_by_name "$2" "$_under"
        fi
        shift 2
      done
      ;;
  esac
}

# Most names are ruled out without starting awk.
names_secret() {
  case $1 in *[Pp][Aa][Ss][Ss]* | *[Ss][Ee][Cc][Rr][Ee][Tt]* | *[Tt][Oo][Kk][Ee][Nn]* | *[Aa][Pp][Ii]*) ;; *) return 1 ;; esac
  run_awk "$_awk_secret_names"'
    function main() { give(holds_secret(A[1])) }' "$1" && [ "$_r" = 1 ]
}
