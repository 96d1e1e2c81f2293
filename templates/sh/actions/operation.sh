# shellcheck shell=sh
# Any operation. The host checks the fields and decides what to change.
# One that asks the controller for something has two functions here: one that prepares, and one that answers. Both may
# set `_response`, which holds more variables for the host's script. An answer that leaves the host nothing to do
# empties `_question`.
_prepare_response='' _respond='' _more_detail=''

# run_operation NAME DEFINITION SUDO [FIELD TEXT]... The FIELD of a list ends in `:list`.
run_operation() {
  local _operation="$1" _sudo_field="$3" _operation_library='' _operation_script='' _operation_results=''
  local _operation_output='' _operation_changes=''
  local _operation_values='' _detail=''
  "$2"
  shift 3
  while [ $# -gt 0 ]; do
    quote "$2"
    _operation_values="${_operation_values}__scc_field_${1%:list}=$_r; "
    case $1 in *:list) replace_all "${2%"$_nl"}" "$_nl" , ;; *) _r=$2 ;; esac
    [ "$1" = validate ] || _detail="${_detail:+$_detail }${1%:list}=$_r"
    shift 2
  done
  begin_looking "$_detail$_more_detail" || return
  if performer makes_changes; then operate_on_host apply; else operate_on_host check; fi
}

# list_field NAME VALUE... gives the text of a list, with a newline after each item.
list_field() {
  local _list_name="$1" _lines=''
  shift
  make_list "$@"
  list_flat "$_r"
  eval "set -- ${_r#l}"
  for _r; do
    as_text "an item of \`$_list_name\`" || return
    # An item may end in a newline, as the text of a file does.
    case $_r in *"$_cr$_nl") _r=${_r%??} ;; *) _r=${_r%"$_nl"} ;; esac
    case $_r in
      *"$_nl"*) fail "an item of \`$_list_name\` has several lines" 'give a list, with one line in each item' || return ;;
    esac
    _lines=$_lines$_r$_nl
  done
  _r=$_lines
}

# operate_on_host apply|check
operate_on_host() {
  local _earlier_lines='' _operation_fault='' _operation_help='' _status=''
  local _become='' _heard='' _complaint='' _response='' _scratch='' _question='' _data="$_tmp/question.$_branch"
  local _gathered='' _newly_gathered='' _operation_diff=''
  ! host_has_pending_change || _operation_values="${_operation_values}__scc_pending=yes; "
  ! shows_diffs || _operation_values="${_operation_values}__scc_shows_diffs=yes; "
  _job_on=${_acts_on:-0}
  sudo_user "$_sudo_field" && enter_place "$_r" || return
  [ -z "$_prepare_response" ] || "$_prepare_response" || return
  [ -z "$_is_planned" ] || return 0
  while :; do
    run_operation_script "$1" || return
    [ "$_status" = 0 ] && [ -n "$_question" ] || break
    "$_respond" || return
    [ -n "$_question" ] || break
  done
  record_list_results "$_gathered$_newly_gathered"
  # What a check has not made, it cannot give.
  [ -z "$_operation_output" ] || [ -z "$_changed" ] || performer makes_changes || _has_no_output=1
  [ "$_status" = 0 ] || fail "${_operation_fault:-$_operation ended with exit code $_status}" "$_operation_help"
}

# run_operation_script apply|check sets `_status`. The exit code is scc's own business, and not the step's.
run_operation_script() {
  local _script_sink=hear_operation _is_cut_short=''
  _question='' _fields='' _gathered='' _newly_gathered=''
  [ -z "$_respond" ] || true >"$_data"
  quote "$_scratch"
  run_stored "$_become" "_operation_library $_operation_script" \
    "$_operation_values${_response}__scc_scratch=$_r; __scc_performer=$1; " || return
  _status=$_code _code=''
  [ -z "$_is_cut_short" ] || fail_for_room
}

# The user that the text of a `sudo` field names: none for false, and root for true.
sudo_user() {
  case $1 in
    '') fail '`sudo` is empty' 'give true, false or the name of a user' ;;
    true | True | TRUE) _r=root ;;
    false | False | FALSE) _r='' ;;
    *) _r=$1 ;;
  esac
}

# hear_operation STREAM LINE. templates/host/operations/library.sh lists the tags.
hear_operation() {
  local _answer="${2%"$_nl"}"
  if [ "$1" != stdout ]; then
    output "$1" "$2"
    return
  fi
  _answer=$_earlier_lines${_answer#* }
  _earlier_lines=''
  case ${2%% *} in
    part) _earlier_lines=$_answer$_nl ;;
    fault) _operation_fault=$_answer ;;
    help) _operation_help=$_answer ;;
    result) record_result "${_answer%% *}" "${_answer#* }" ;;
    item) gather "${_answer%% *}" "${_answer#* }" ;;
    output)
      [ "$_operation_output" != secret ] || add_secret "$_answer"
      keep_output "$_answer$_nl"
      ;;
    ask) _question=$_answer ;;
    data) printf '%s\n' "$_answer" 2>/dev/null >>"$_data" || _is_cut_short=1 ;;
    scratch) _scratch=$_answer ;;
    change)
      report_change "$_answer" "$_operation_diff"
      _operation_diff=''
      ;;
    diff) _operation_diff=$_answer ;;
    depends)
      depends_on "$_answer"
      _changed=$_operation_changes
      ;;
  esac
}

# record_result NAME TEXT
record_result() {
  case " $_operation_results " in
    *" $1:string "*) record_field "$1" "s$2" ;;
    *" $1:integer "*) record_field "$1" "n$2" ;;
    *" $1:boolean "*) record_field "$1" "b$2" ;;
  esac
}

# record_list_results WORDS, which are a name and a text for each item.
record_list_results() {
  local _result='' _word='' _name='' _gathered='' _newly_gathered=''
  eval "set -- $1"
  for _result in $_operation_results; do
    [ "${_result#*:}" = list ] || continue
    _gathered=l _newly_gathered=''
    for _word; do
      [ -n "$_name" ] || { _name=$_word && continue; }
      [ "$_name:list" != "$_result" ] || gather "s$_word"
      _name=''
    done
    record_field "${_result%:*}" "$_gathered$_newly_gathered"
  done
}
