# shellcheck shell=sh
# Logs in to the host `_job_on`, as each account that its steps use, and has it look for what they need. The shells
# that this opens stay open for the run.

# Fails if the host cannot be reached.
look_at_host() {
  local _wants='' _account='' _accounts_seen='' _heard='' _job_stdin='' _cwd=''
  eval "_wants=\${_wants_$_job_on-}"
  [ -n "$_wants" ] || return 0
  eval "set -- $_wants"
  while [ "$#" -gt 0 ]; do
    _account=$1
    shift 4
    case $_accounts_seen in *"<$_account>"*) continue ;; esac
    _accounts_seen="$_accounts_seen<$_account>"
    if [ -z "$_account" ]; then look_as ''; else look_with_sudo; fi || { lack_account login ''; return 1; }
  done
  add_finding login ok ''
}

# lack_account CHECK ACCOUNT, from `_error`. There is no excuse if any step is sure to use the account.
lack_account() {
  local _check="$1" _lacking="$2" _excuse="$_excuse_optional"
  eval "eval \"set -- \${_wants_$_job_on-}\""
  while [ "$#" -gt 0 ] && [ -n "$_excuse" ]; do
    [ "$1 $2" != "$_lacking account" ] || _excuse=$3
    shift 4
  done
  add_lack "$_check" "$_excuse"
}

look_with_sudo() {
  host_flag sudo true || return
  [ "$_r" = true ] || { look_as ''; return; }
  case $_account in -) ask_sudo_for_rules ;; *) look_as "$_account" ;; esac && { add_finding sudo ok ''; return 0; }
  case $_error_kind in host | unknown) return 1 ;; esac
  lack_account sudo "$_account"
  # So that the host's other faults are listed too.
  look_as ''
}

# look_as SUDO
look_as() {
  local _line='' _unread=''
  quote "$_account"
  set -- "$1" "$_r"
  quote "$_wants"
  ask_host "$1" _code_preflight "__scc_account=$2 __scc_wants=$_r; " || return
  _unread=$_heard
  while [ -n "$_unread" ]; do
    _line=${_unread%%"$_nl"*} _unread=${_unread#*"$_nl"}
    set -- "${_line%% *}" "${_line#* }"
    add_finding "$1" "${2%% *}" "${2#* }"
  done
}

# With no program, sudo lists what the user may run, and so runs nothing that its rules could forbid.
ask_sudo_for_rules() {
  local _become=root _sink=: _text='' _values='' _environment='' _code='' _job_has_stdin='' _job_detach='' _job_path=''
  "$_run_listed" || return
  [ "$_code" = 0 ] || fail 'sudo is missing, or lets this user run nothing'
}
