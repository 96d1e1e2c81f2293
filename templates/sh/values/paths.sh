# shellcheck shell=sh
# The modifiers for paths, and functions that look at this machine.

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

# A step that the dry run left out might have made or changed the file.
needs_real_run() {
  [ -z "$_has_planned" ] || unknown "$1"
}

call_exists() {
  call_abspath "$1"
  truth test -e "${_r#s}"
}

call_read_file() {
  call_abspath "$1"
  set -- "${_r#s}"
  [ -e "$1" ] || fail "cannot read $1: no such file or directory" || return
  [ -f "$1" ] || fail "$1 is not a file" || return
  read_bytes "$1" && run_awk "$_awk_unicode$_awk_decode"'function main(  text, unit) {
    text = decoded(A[1], 1)
    if (INVALID) refuse("cannot read " A[2] ": it is not UTF-8 text without NUL bytes")
    give("s" text)
  }' "$_r" "$1"
}

# A file as decimal bytes, since a variable cannot hold them all.
# needs: od
read_bytes() {
  _r=$(od -An -v -tu1 2>/dev/null <"$1") 2>/dev/null || fail "cannot read $1"
}

# needs: od
call_uuid() {
  # shellcheck disable=SC2046
  set -- $(od -An -N16 -tx1 /dev/urandom)
  [ "$#" = 16 ] || fail 'cannot read /dev/urandom' || return
  case $9 in [0-3]?) _r=8 ;; [4-7]?) _r=9 ;; [89ab]?) _r=a ;; *) _r=b ;; esac
  _r=s$1$2$3$4-$5$6-4${7#?}$8-$_r${9#?}${10}-${11}${12}${13}${14}${15}${16}
}

# call_date now|strftime [FORMAT]
# needs: date
call_date() {
  run_awk "$_awk_dates" "$1" "${2-YYYY-MM-DDTHH:mm:ssZ}" "$(date '+%s %z %Y %m %d %H %M %S %w %j %U %W %G %V %N')"
}

# needs: uname
builtin_hostname() { _r=s$(uname -n); }

# needs: uname
builtin_os() {
  _r=$(uname -s)
  case $_r in
    Linux) _r=slinux ;;
    Darwin) _r=smacos ;;
    *) run_awk 'function main() { give("s" tolower(A[1])) }' "$_r" ;;
  esac
}
