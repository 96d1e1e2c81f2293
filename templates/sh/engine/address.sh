# shellcheck shell=sh
# What a host's `host` may say: [ssh://][user@]address[:port], where an IPv6 address needs brackets to have a port.
_is_reading_address=''

# split_address TEXT sets `_written_user`, `_written_address` and `_written_port`.
split_address() {
  _r=$1
  # A pasted address may bring a no-break space along.
  case $1 in *[!\ -~]*) replace_all "$1" "$(printf '\302\240')" ' ' ;; esac
  trim_blanks "$_r"
  case $_r in
    ssh://?*@*)
      _r=${_r#ssh://}
      set -- "${_r##*@}"
      decode_user "${_r%@*}"
      _r=$_r@${1%/}
      ;;
    ssh://*) _r=${_r#ssh://} && _r=${_r%/} ;;
  esac
  _written_user='' _written_port=''
  case $_r in ?*@*) _written_user=${_r%@*} _r=${_r##*@} ;; esac
  case ${_r##*:} in
    '' | *[!0-9]*) ;;
    *)
      case $_r in
        \[?*\]:"${_r##*:}") _written_port=${_r##*:} _r=${_r%:*} ;;
        *:*:*) ;;
        ?*:*) _written_port=${_r##*:} _r=${_r%:*} ;;
      esac
      ;;
  esac
  case $_r in \[?*\]) _r=${_r#?} _r=${_r%?} ;; esac
  _written_address=$_r
}

# What the names of directory accounts hold, and a URI cannot: a space, an at sign and a backslash.
decode_user() {
  replace_all "$1" %20 ' '
  replace_all "$_r" %40 @
  replace_all "$_r" %5C \\
  replace_all "$_r" %5c \\
}

# The text of a host's `host`, or else its name.
address_text() {
  host_value "$1" host || return
  if [ -n "$_r" ]; then _r=${_r#?}; else host_name "$1"; fi
}

# written_in_address NUMBER user|port. A `host` has neither if it is itself made from them, or cannot be worked out.
written_in_address() {
  local _written_user='' _written_address='' _written_port='' _error='' _help='' _error_kind='' _unknown=''
  if [ -z "$_is_reading_address" ]; then
    local _is_reading_address=1
    ! address_text "$1" || split_address "$_r"
  fi
  eval "_r=\$_written_$2"
}
