# shellcheck shell=sh
# Paths as text.

without_last_slashes() {
  _r=$1
  while :; do
    case $_r in */) _r=${_r%/} ;; *) return 0 ;; esac
  done
}

call_basename() {
  without_last_slashes "$1"
  _r=s${_r##*/}
}

call_stem() {
  call_basename "$1"
  case $_r in s..) ;; s?*.*) _r=${_r%.*} ;; esac
}

call_ext() {
  call_basename "$1"
  case $_r in s?*.*) _r=s${_r##*.} ;; *) _r=s ;; esac
}

call_dir() {
  without_last_slashes "$1"
  case $_r in
    '') _r=s${1:+/} ;;
    */*) _r=${_r%/*}; case $_r in '' | /) _r=$_r/ ;; esac; _r=s$_r ;;
    *) _r=s. ;;
  esac
}

expand_home() {
  case $1 in \~ | \~/*) _r=${HOME-\~}${1#?} ;; *) _r=$1 ;; esac
}

# resolve_path FOLDER PATH, with `.` and `..` worked out and links left alone.
resolve_path() {
  local _part='' _resolved='' IFS=/
  expand_home "$2"
  case $_r in /*) ;; *) _r=$1/$_r ;; esac
  for _part in $_r; do
    case $_part in
      '' | .) ;;
      ..) _resolved=${_resolved%/*} ;;
      *) _resolved=$_resolved/$_part ;;
    esac
  done
  _r=${_resolved:-/}
}

local_path() {
  resolve_path "$_start_folder" "$_cwd"
  resolve_path "$_r" "$1"
}

call_abspath() {
  resolve_path "$_start_folder" "$1"
  _r=s${1:+$_r}
}
