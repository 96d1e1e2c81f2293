# shellcheck shell=sh
# What a host's `host` may say: [ssh://][user@]address[:port], where an IPv6 address needs brackets to have a port.
_is_reading_address=''

# split_address TEXT sets `_written_user`, `_written_address` and `_written_port`.
split_address() {
  trim_blanks "$1"
  case $_r in
    ssh://*)
      _r=${_r#ssh://}
      replace_all "${_r%/}" %40 @
      ;;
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
