# shellcheck shell=sh
# Functions that look at this machine: its files, clock and name.

# A step that the dry run left out might have made or changed the file.
needs_real_run() {
  [ -z "$_has_planned" ] || unknown "$1"
}

call_exists() {
  call_abspath "$1"
  truth test -e "${_r#s}"
}

# needs: readlink
call_realpath() {
  call_abspath "$1"
  [ -e "${_r#s}" ] || return 0
  # The dot keeps a newline at the end of the name.
  _r=s$(readlink -f "${_r#s}" && echo .) || fail "cannot follow the links of $1" || return
  _r=${_r%?.}
}

call_read_file() {
  call_abspath "$1"
  set -- "${_r#s}"
  [ -e "$1" ] || fail "cannot read $1: no such file or directory" || return
  [ -f "$1" ] || fail "$1 is not a file" || return
  read_bytes "$1" 64 "$1" && run_awk "$_awk_unicode$_awk_decode"'function main(  text, unit) {
    text = decoded(A[1], A[2], 1)
    if (INVALID) refuse("cannot read " A[2] ": it is not UTF-8 text without NUL bytes")
    give("s" text)
  }' "$_r" "$1"
}

# read_bytes FILE MOST_MIB SHOWN_AS gives a file, or `-` for stdin, as decimal bytes, since a variable cannot hold them all.
# needs: od wc
read_bytes() {
  local _most=$(($2 * 1048576)) _size=0
  if [ "$1" = - ]; then
    _r=$(exec od -An -v -tu1 -N "$((_most + 1))")
  else
    [ ! -f "$1" ] || _size=$(wc -c 2>/dev/null <"$1") 2>/dev/null
    [ "$((_size))" -gt "$_most" ] ||
      _r=$(od -An -v -tu1 -N "$((_most + 1))" 2>/dev/null <"$1") 2>/dev/null || fail "cannot read $3" || return
  fi
  # A pipe or a device has no size to look at first.
  [ "${#_r}" -le "$_most" ] || [ "$((_size))" != 0 ] || _size=$(printf %s "$_r" | wc -w)
  [ "$((_size))" -le "$_most" ] || fail "cannot read $3: it is larger than $2 MiB"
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
