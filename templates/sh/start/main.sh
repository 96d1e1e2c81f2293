# shellcheck shell=sh
# The run, from its command line to its exit code.
_closers='' _refusals='' _on_start='' _check_host='' _has_planned='' _has_result='' _has_started='' _host_rows='' _entry_name='' _generated=''
_in_scope=b0 _in_depth=0 _in_env='' _in_env_log='' _in_env_saved=t _in_pinned='' _in_watch=stop _in_role=step _in_trail=''
_in_item='' _in_prefix='' _in_margin='' _in_doubt='' _in_recorded='' _cwd='' _host='' _can_ask='' _wants_detail='' _error='' _unknown=''
_step_action='' _step_key='' _step_id='' _step_label='' _step_source='' _step_role='' _step_host='' _step_json='' _step_record='' _step_is_allowed=''

scc_main() {
  start_shell
  end_as ok
  parse_arguments "$@" || { _format=text; refuse_run; finish_run; }
  _level=${_chosen_level:-$_level}
  case $_request in
    help | version | list) canonical_name "$_entry_word"; describe_scenario "$_request:$_format:$_r"; exit ;;
  esac
  if open_run && prepare_run; then in_callee_scope run_entry; else refuse_run; fi
  finish_run
}

# needs: mktemp rm cat
start_shell() {
  set -f +aeu
  command -v local >/dev/null || { echo 'error: this script needs a shell that has `local`, such as dash, bash or ash' >&2; exit 2; }
  IFS=" $_tab$_nl"
  _had_locale=${LC_ALL+1} _locale=${LC_ALL-} _pid=$$ _tmp=''
  export LC_ALL=C
  check_programs
  eval "$(printf '_escape="\033" _cr="\r" _controls="\001\002\003\004\005\006\007\010\013\014\015\016\017\020\021\022\023\024\025\026\027\030\031\032\033\034\035\036\037\177"')"
  trap remove_folder EXIT
  _tmp=$(mktemp -d "${TMPDIR:-/tmp}/scc.XXXXXXXXXX" 2>/dev/null || mktemp -d /tmp/scc.XXXXXXXXXX) || exit 2
  _start_folder=$(pwd -P)
  resolve_path "$_start_folder" "$_tmp"
  _tmp=$_r _mark=scc-${_tmp##*.}$$
  _nul="<nul-$_mark>"
  resolve_path "$_start_folder" "$0"
  _folder=${_r%/*}
  _folder=${_folder:-/}
  trap_signals
  clock
  _run_began=$_r
  if [ -t 2 ]; then
    [ -n "${NO_COLOR-}" ] || [ "${TERM-}" = dumb ] || _has_colour=1
    [ ! -t 1 ] || _shares_screen=1
    [ ! -t 0 ] || _can_ask=1
  fi
}

# A shell that is still starting may add a file meanwhile, but not once the folder has another name.
remove_folder() {
  [ -z "$_tmp" ] || rm -rf "$_tmp" 2>/dev/null || { mv "$_tmp" "$_tmp.ended" && rm -rf "$_tmp.ended"; }
}

# require_programs NAME|NAME...
require_programs() {
  local _choices='' _program='' _missing='' IFS='|'
  for _choices; do
    for _program in $_choices; do
      ! command -v "$_program" >/dev/null 2>&1 || continue 2
    done
    replace_all "$_choices" '|' ' or '
    _missing="$_missing, $_r"
  done
  [ -n "$_missing" ] || return 0
  printf '%s\n' "error: this script needs programs that are not on the PATH: ${_missing#, }" \
    '  help: install them, or build the scenario with --target node' >&2
  exit 2
}

at_exit() { _closers="$1 $_closers"; }

# refuse_run [PLACE] notes `_error` as a reason not to start.
refuse_run() {
  case $_refusals in *"$_mark$_error$_mark"*) return 0 ;; esac
  _refusals=$_refusals$_mark$_error$_mark _error=${1-}$_error
  add_fault
}

open_run() {
  [ "$_format" = text ] || _wants_events=1
  if [ -n "$_wants_events$_wanted_logs$_wanted_reports" ]; then
    epoch_ms
    _epoch=$_r
    clock
    _epoch=$((_epoch - _r))
  fi
  [ -z "$_dry_run$_wants_events$_wanted_logs$_wanted_reports" ] && [ "$_level" != 0 ] || _wants_detail=1
  read_process_env && open_files && set_up || return
  [ -z "$_request" ] || { bundle_command "$_request" "$_request_value" && exit 0; }
}

prepare_run() {
  [ "$_words" -le 1 ] || fail "only one entry point can be named, but $_words words are not options" \
    'give each input its own --var NAME=VALUE, and put arguments for the entry point after --' || return
  canonical_name "$_entry_word"
  choose_entry "$_r" && gather_given || return
  define_scenario
  check_given_names
  apply_filters
  return 0
}

run_entry() {
  local _step="$_entry_point" _step_parts=''
  "$_step" about
  "$_step" inputs
  [ -n "$_end_faults" ] || "$_step" preflight
  [ -z "$_end_faults" ] && ! aborted || return 0
  _has_started=1
  [ -z "$_wants_events" ] || run_started_event
  if [ -n "$_dry_run" ]; then _r='Dry run of'; else _r=Running; fi
  first_line "$_r $_scenario $_entry_name"
  say 1 1 '' "$_r"
  [ -n "$_dry_run" ] || [ -z "$_on_start" ] || "$_on_start" || { end_failed; return; }
  if [ -n "$_entry_name" ]; then
    with_own_env "$_step" run || end_failed
    # Around a sequence, the file's own handlers see only what the file defines.
    in_callee_scope run_handlers
  else
    "$_step" run
    run_handlers
  fi
}

in_file_scope() {
  local _in_scope=b0
  "$@"
}

# The hosts in `_expected` are sure to be used.
check_hosts() {
  local _number=''
  [ -z "$_dry_run" ] && [ -n "$_check_host" ] || return 0
  for _number in $_expected; do "$_check_host" "$_number" || refuse_run; done
}

# Under --local a remote step might make the file, and under --limit its step might have no host.
looks_for_sources() { [ -z "$_dry_run$_local$_limit_hosts" ]; }

finish_run() {
  local _closer='' _status=ok _code=0 _took=0 _in_watch=abandon
  ! first_fault || case $_fault_kind in host | unknown) _code=3 ;; *) _code=1 ;; esac
  _code=${_end_exit:-$_code}
  for _closer in $_closers; do
    "$_closer" || { add_fault; [ "$_code" != 0 ] || _code=1; }
  done
  [ "$_code" = 0 ] || _status=failed _end_value=''
  case $_end_value in \?*) _end_value='' ;; esac
  if [ -n "$_has_started" ]; then list_hosts; else _status=refused _code=2; fi
  [ ! -s "$_tmp/stop" ] || { signal_exit_code; _status=interrupted _code=$_r; }
  clock
  _took=$((_r - _run_began))
  [ -z "$_wants_events" ] || run_finished_event "$_status" "$_code" "$_took"
  [ -z "$_has_started" ] || say 1 0 '' ''
  show_errors
  [ -z "$_has_started" ] || { [ -z "$_end_faults" ] || say 1 0 '' ''; show_hosts; closing_line "$_status" "$_code" "$_took"; }
  [ -z "$_end_value" ] || [ "$_format" != text ] || show_result "$_end_value"
  write_reports
  [ -z "$_output_lost" ] || { show_line 31 '' error: ' some output could not be written'; [ "$_code" != 0 ] || _code=1; }
  exit "$_code"
}
