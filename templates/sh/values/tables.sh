# shellcheck shell=sh
# Functions of tables.

# table_list keys|values|entries|records TABLE
table_list() {
  local _wanted="$1" _gathered=l _newly_gathered=''
  eval "set -- ${2#t}"
  while [ "$#" -gt 0 ]; do
    case $_wanted in
      keys) _r=s$1 ;;
      values) _r=$2 ;;
      entries) make_list "s$1" "$2" ;;
      *) make_table key "s$1" value "$2" ;;
    esac
    gather "$_r"
    shift 2
  done
  _r=$_gathered$_newly_gathered
}

table_has() { table_list keys "$1" && method_includes "$_r" "s$2"; }

# What is spread into a table may be missing.
as_spread_table() { [ -z "$_r" ] || as_table "$1"; }

# output_member TABLE KEY SLOT: `outputs` may be a step's, whose keys are slots, or a key of that name in other data.
output_member() { member "$1" "$2" && [ -n "$_r" ] || member "$1" "$3"; }

# table_merge TABLE OTHER
table_merge() {
  _r=$1
  eval "set -- ${2#t}"
  while [ "$#" -gt 0 ]; do
    table_put "$_r" "$1" "$2"
    shift 2
  done
}

table_from_entries() {
  local _entry='' _result=t _entry_key=''
  eval "set -- ${1#l}"
  for _entry; do
    _r=$_entry && as_list 'an entry' && member "$_entry" 0 && as_text 'the key of an entry' || return
    _entry_key=$_r
    member "$_entry" 1
    table_put "$_result" "$_entry_key" "$_r"
    _result=$_r
  done
  _r=$_result
}
