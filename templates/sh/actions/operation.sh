# shellcheck shell=sh
# Any operation. The host checks the fields and decides what to change.

# run_operation NAME DEFINITION SUDO [FIELD TEXT]...
run_operation() {
  local _operation="$1" _sudo_field="$3" _operation_library='' _operation_script='' _operation_results=''
  local _operation_values='' _detail=''
  "$2"
  shift 3
  while [ $# -gt 0 ]; do
    quote "$2"
    _operation_values="${_operation_values}__scc_field_$1=$_r; "
    _detail="${_detail:+$_detail }$1=$2"
    shift 2
  done
  begin_action "$_detail" && operate_on_host apply
}

# operate_on_host apply|check
operate_on_host() {
  local _script_sink=hear_operation _earlier_lines='' _operation_fault='' _operation_help='' _status=''
  local _become='' _heard='' _complaint=''
  _job_on=${_host:-0}
  sudo_user "$_sudo_field" && enter_place "$_r" || return
  run_stored "$_become" "_operation_library $_operation_script" "${_operation_values}__scc_performer=$1; " || return
  # The script's exit code is scc's own business, and not the step's.
  _status=$_code _code=''
  [ "$_status" = 0 ] || fail "${_operation_fault:-$_operation ended with exit code $_status}" "$_operation_help"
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
    change)
      _changed=true
      log info "change: $_answer"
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
