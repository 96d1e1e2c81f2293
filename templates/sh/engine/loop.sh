# shellcheck shell=sh
# `for_each` and `matrix`. The step's `items` part calls over_items or over_matrix.

run_loop() { reporting run_spread in_scope i run_iterations; }

run_iterations() {
  local _loop_names='' _loop_over=list _loop_count=0 _items='' _at_once=1
  local _pool_run=run_iteration _pool_note=note_iteration _pool_identify=identify_iteration _pool_keeps_unstarted=''
  "$_step" items || { or_unknown_slot "$_unknown" && _loop_over=unknown && make_list "$_r"; } || return
  _items=$_r
  option loop_parallel && to_integer "${_r:-n1}" max_parallel 1 || return
  _at_once=$_r
  eval "set -- ${_items#l}"
  _loop_count=$#
  performer most_at_once "$_at_once"
  run_pool "$_r" "$@"
}

# over_items WHAT, with the source in _r.
over_items() {
  case $_r in
    t*) _loop_over=table; table_list records "$_r" ;;
    l*) case $_loop_names in *' '*) list_each map "$_r" as_pair ;; esac ;;
    *) not_a_list "$1" ;;
  esac
}

not_a_list() {
  case $_r in
    s*) fail "a loop needs a list, and \`$1\` is not one" 'split the text first, or capture it with as = "lines"' ;;
    *) fail "a loop needs a list, and \`$1\` is not one" ;;
  esac
}

as_pair() {
  case $1 in l*) member "$1" length; [ "$_r" = n2 ] ;; *) member "$1" key; [ -n "$_r" ] ;; esac && _r=$1 ||
    fail 'two names in `as` need a table, or a list of pairs'
}

# over_matrix NAME LIST...: a table for each combination, the last name changing fastest.
over_matrix() {
  local _rows="l 't'" _axis='' _axis_name='' _size=1
  _loop_over=matrix
  while [ "$#" -gt 0 ]; do
    _axis_name=$1 _axis=$2
    member "$2" length
    _size=$((_size * ${_r#n}))
    [ "$_size" -le 100000 ] || fail 'the matrix has too many combinations; the limit is 100000' || return
    list_each flatMap "$_rows" widen_row
    _rows=$_r
    shift 2
  done
  _r=$_rows
}

widen_row() {
  local _row="$1"
  list_each map "$_axis" add_cell
}

add_cell() {
  quote_all "$_axis_name" "$1"
  _r=$_row$_r
}

run_iteration() {
  local _in_outer_items="$_in_outer_items$_in_item$_nl"
  local _in_trail="${_in_trail}[$2]" _in_item='' _in_prefix="$_in_prefix"
  case $_loop_over in
    unknown) _r="<unknown: ${1#?}>" ;;
    table) member "$1" key; _r=${_r#s} ;;
    matrix) table_list values "$1"; list_join "$_r" ', '; _r=${_r#s} ;;
    *) _r=${1:-s}; as_text item ;;
  esac
  _in_item=$_r
  [ "$_at_once" = 1 ] || _in_prefix=${_in_prefix:+$_in_prefix/}$_in_item
  in_scope b run_with_item "$1" "$2"
}

run_with_item() {
  local _name='' _position=0 _half=key
  for _name in $_loop_names; do
    case $_loop_over:$_loop_names in
      unknown:*) _r="?$_name" ;;
      matrix:*) table_list values "$1"; member "$_r" "$_position" ;;
      *' '*) case $1 in l*) member "$1" "$_position" ;; *) member "$1" "$_half" ;; esac ;;
      *) _r=$1 ;;
    esac
    declare_variable "$_name" "$_r"
    _position=$((_position + 1)) _half=value
  done
  make_table index "n$2" first bfalse last bfalse count "n$_loop_count"
  [ "$2" != 0 ] || table_put "$_r" first btrue
  [ "$2" != $((_loop_count - 1)) ] || table_put "$_r" last btrue
  [ "$_loop_over" != unknown ] || _r="?loop"
  declare_variable scc__loop "$_r"
  run_once test_until
}

# `_end_reason` tells note_iteration that the loop is over. It comes back from a branch, and is shown only for a skip.
test_until() {
  has_part until && ! stops_run && [ "$_end_status" != skipped ] || return 0
  holds until || { add_fault; return 0; }
  [ "$_r" = bfalse ] || _end_reason=until
}

note_iteration() {
  if stops_run || [ "$_end_reason" = until ]; then _has_ended=1; fi
}

identify_iteration() { quote_all item "$1"; }
