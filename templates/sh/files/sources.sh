# shellcheck shell=sh
# Where a local path is: in the bundle, else beside the file that wrote it, else in the working directory.
_find_embedded='' _copy_embedded='' _embedded_content=''

# disk_roots PATH BASE HAS_BASE sets `_root`, `_other_root` (or empty) and `_below`. HAS_BASE is `only` for the
# path of an imported file, which is not looked for in the working directory.
disk_roots() {
  _root=$PWD _other_root='' _below=$1
  case $1 in
    \~ | \~/*) _root=${HOME-} _below=.${1#?} ;;
    /*) _root=/ ;;
    *)
      [ -n "$3" ] || return 0
      case $2 in /*) _root=$2 ;; '' | .) _root=$_folder ;; *) _root=$_folder/$2 ;; esac
      # shellcheck disable=SC3013
      [ "$3" = only ] || [ "$_root" -ef "$PWD" ] || _other_root=$PWD
      ;;
  esac
}

root_path() {
  case $_below in /*) _r=$_below ;; *) _r=${1%/}/${_below#./} ;; esac
}

refuse_ambiguous() {
  fail "$1 could be $2 or $3, and they differ" \
    'remove one of them, write the whole path, or work in the folder of the one you mean'
}

# Fails with no message when there is no such file, and leaves in `_r` where it should have been.
locate_on_disk() {
  local _root='' _other_root='' _below='' _first=''
  _error=''
  disk_roots "$@"
  root_path "$_root"
  _first=$_r
  if [ -n "$_other_root" ] && root_path "$_other_root" && [ -f "$_r" ]; then
    [ -f "$_first" ] || return 0
    cmp -s "$_first" "$_r" || refuse_ambiguous "$1" "$_first" "$_r" || return
  fi
  _r=$_first
  [ -e "$_r" ] && [ ! -d "$_r" ]
}

# find_source PATH BASE HAS_BASE gives a file to read.
find_source() {
  _error=''
  if [ -n "$_copy_embedded" ] && "$_copy_embedded" "$@"; then return 0; fi
  [ -z "$_error" ] && locate_on_disk "$@"
}

# list_source DETAIL lists what resolve_source found, as a host would.
list_source() {
  local _settings=''
  add_settings source "$_source" exclude "$_exclude" detail "$1"
  run_here "$_source_root" _code_list
}

# resolve_source PATH BASE HAS_BASE EMBED sets `_kind`, and `_source`, which starts from `_source_root`.
resolve_source() {
  local _root='' _other_root='' _below='' _first='' _second='' _other_outline=''
  [ -n "$1" ] || fail 'the path of the source is empty' || return
  _error=''
  if [ -n "$_find_embedded" ] && [ "$4" != false ] && "$_find_embedded" "$@"; then return 0; fi
  [ -z "$_error" ] || return 1
  disk_roots "$@"
  _source=$_below
  root_path "$_root"
  _first=$_r
  if [ -n "$_other_root" ]; then
    root_path "$_other_root"
    _second=$_r
    look_in "$_root" "$_first" || return
    if [ -z "$_kind" ]; then
      _root=$_other_root
    else
      look_in "$_other_root" "$_second" || return
      [ -z "$_kind" ] || _other_outline=$(source_outline)
    fi
  fi
  root_path "$_root"
  look_in "$_root" "$_r" || return
  [ -n "$_kind" ] || fail "cannot find $1: looked for $_first${_second:+ and $_second}" || return
  [ -z "$_other_outline" ] || [ "$_other_outline" = "$(source_outline)" ] || refuse_ambiguous "$1" "$_first" "$_second"
}

# The same for two sources that differ at most in their modes.
source_outline() {
  list_source digests 2>&1 | cut -f 1,3- | cksum
}

# look_in ROOT PATH leaves `_kind` empty if the source is not there.
look_in() {
  _source_root=$1 _source_file=$2 _kind='file'
  [ ! -f "$2" ] || return 0
  _kind=$(list_source kind 2>&1)
  case $? in
    0) ;;
    72) _kind='' ;;
    *) fail "cannot read $2: $_kind" ;;
  esac
}

source_exists() {
  local _kind='' _source='' _source_root='' _source_file='' _exclude='' _size='' _source_mode='' _digest='' _end=''
  local _kept_links=''
  resolve_source "$@"
}
