# shellcheck shell=sh
# A job as the lines that a session reads, on descriptor 5. templates/host/README.md has the protocol.

# The lines wait in `_unsent`, so that a request is one packet. Fails if the run was stopped before all had been sent.
send_job_request() {
  local _unsent="general$_nl" _sent_form="$_form"
  [ "$_form" != simple ] || offer_shortcut || _sent_form=plain
  [ "$_form" != stored ] || store_scripts
  add_field values "$_values"
  add_field env "$_environment"
  add_field cwd "$_cwd"
  add_field errexit "$_job_errexit"
  add_field shell "$_interpreter"
  add_field log "$_job_detach"
  [ "$_input" = none ] || add_field input "$_input"
  case $_input in text | password) add_field stdin "$_job_stdin" ;; esac
  case $_interpreter:$_form in ?*:* | :text | :bytes | :compiled) random_hex && add_field folder "$_r" ;; esac
  add_text "run:$_sent_form" "$_text"
  ! aborted || return 1
  printf %s "$_unsent" >&5 2>/dev/null
  return 0
}

# The compiler has found the command simple. Fails unless the rest of the job lets the session's own shell start it.
offer_shortcut() {
  local _name='' _names=''
  [ "$_input$_cwd$_job_detach" = none ] || return
  eval "set -- $_environment"
  for _name; do
    _name=${_name%%=*}
    case $_name in [0-9]* | *[!A-Za-z0-9_]*) return 1 ;; esac
    _names="$_names $_name"
  done
  _unsent="shortcut ${_names# }$_nl"
}

# `_text` names the variables that hold the job's scripts, and `_stored` those that this shell has been sent.
store_scripts() {
  local _script=''
  for _script in $_text; do
    case " $_stored " in *" $_script "*) continue ;; esac
    eval "add_field script \"\$$_script\""
    add_field store "$_script"
    _stored="$_stored $_script"
  done
}

# add_field NAME TEXT leaves out a field that is empty.
add_field() { [ -z "$2" ] || add_text "$@"; }

# add_text NAME TEXT. Nothing is quoted, and nothing is an argument.
add_text() {
  local _rest="$2"
  [ ${#2} -le 2048 ] || { send_as_frames "$@"; return; }
  while :; do
    case $_rest in *"$_nl"*) ;; *) break ;; esac
    add_line + "${_rest%%"$_nl"*}"
    _rest=${_rest#*"$_nl"}
  done
  add_line "$1" "$_rest"
}

add_line() {
  case $2 in
    *[!"$_tab"\ -~]*) _unsent="${_unsent}raw $_nl$2$_nl$1 $_nl" ;;
    *) _unsent="$_unsent$1 $2$_nl" ;;
  esac
}

# wc counts, since some shells' ${#2} is in characters.
# needs: wc
send_as_frames() {
  printf '%sframes\n%s 1\n%s0 0\n' "$_unsent" $(($(printf %s "$2" | wc -c))) "$2" >&5 2>/dev/null
  _unsent="$1 $_nl"
}

# send_call SCRIPT WORD... has a starting shell run one of the one-line scripts in templates/host/session.
send_call() {
  local _script="$1"
  shift
  case $* in *"$_nl"*) fail "a user's name cannot have several lines" || return ;; esac
  quote_all "$@"
  printf '%s\n' "set --$_r; $_script" >&5
}
