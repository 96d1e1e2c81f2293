# shellcheck shell=sh
# A provider that is a pair of commands.
_provider_sink=''

# check_out PROVIDER KEEP CHECKOUT GIVE_BACK SPLICED [NAME VALUE]... CHECKOUT is a function that runs a job.
# SPLICED are the names, with spaces between, that no host may have a variable of.
check_out() {
  local _provider="$1" _keep="$2" _checkout="$3" _give_back="$4" _held='' _lease='' _lease_env='' _detail='' _listing=''
  local _heard='' _fault='' _is_unreadable='' _failure='' _failure_help='' _spliced="$5"
  begin_action "$1" || return
  shift 5
  env_words
  _lease_env=$_r
  set -- "$@" SCC_PROVIDER "s$_provider"
  while [ $# -gt 0 ]; do
    case $2 in [lt]*) value_json "$2" ;; *) _r=${2#?} ;; esac
    set -- "$_r" "$@"
    note_env "$2" "$1"
    quote "$2=$1"
    _lease_env="$_lease_env $_r"
    shift 3
  done
  open_lease
  # What it printed counts even when it fails, since those hosts must be released.
  call_provider checkout "$_checkout" hear_listing '' || _failure=$_error _failure_help=$_help
  run_awk "$_awk_unicode$_awk_json$_awk_listing" "$_heard" ||
    _fault="printed JSON that cannot be read: $_error" _is_unreadable=1 _r=''
  _listing=$_r
  each_listed note_listed
  keep_output "$_heard"
  # A command that ended well has handed something out, even if its words cannot be read.
  if [ -n "$_held" ] || { [ -z "$_failure" ] && [ -n "$_is_unreadable" ]; }; then
    [ -n "$_held" ] || _detail=$_heard
    hold_lease
  fi
  _held=''
  each_listed admit_listed
  [ -z "$_held" ] || save_lease
  [ -z "$_failure" ] || fail "$_failure" "$_failure_help" || return
  [ -z "$_fault" ] || fail "the checkout command of $_provider $_fault" \
    'it must print JSON such as [{"name": "a", "host": "192.0.2.1"}] on stdout, and all else on stderr' || return
  conclude_checkout
}

each_listed() { eval "$_listing"; }

note_listed() {
  append _held "$1" '' "$2"
  shift 4
  while [ $# -gt 0 ]; do
    case $1:$2 in password:* | passphrase:* | sudo_password:* | private_key:*'PRIVATE KEY'*) add_secret "${2#?}" ;; esac
    shift 2
  done
}

admit_listed() {
  local _number='' _listed="$1"
  if [ -n "$3" ]; then
    fail "the ${3%% *} of $1, from $_provider, ${3#* }"
  else
    eval "host_add \"\$1\" \"\$_provider\" $4" && _number=$_r
  fi || [ -n "$_failure" ] || _failure=$_error _failure_help=$_help
  append _held "$1" "$_number" "$2"
  [ -z "$_number" ] || host_set "$_number" details "s$2"
  shift 4
  while [ $# -gt 0 ] && [ -n "$_number" ]; do
    case $1 in =*) admit_variable "${1#=}" "$2" ;; *) host_set "$_number" "$1" "$2" ;; esac
    shift 2
  done
}

# Commands would quietly go on using the scenario's value.
admit_variable() {
  host_variable "$_number" "$1" "$2"
  case " $_spliced " in *" $1 "*) [ -z "$_failure" ] || return 0 ;; *) return 0 ;; esac
  _failure="the host $_listed has its own \`$1\`, but the defined variable of that name is compiled into commands"
  _failure_help="write \${{ $1 }} in those commands and paths, or make it an input with a default"
}

hear_listing() {
  if [ "$1" = stdout ]; then hear "$@"; else hear_provider "$@"; fi
}

hear_provider() {
  [ "$1" = stdout ] || [ "$2" = "$_nl" ] || _last_words=${2%"$_nl"}
  "${_provider_sink:-output}" "$@"
}

# call_provider ROLE FUNCTION SINK MORE_ENV [STDIN]
call_provider() {
  local _job_on=local _job_sink="$3" _job_env="$_lease_env $4" _job_has_stdin="${5+1}" _job_stdin="${5-}" _cwd='' _last_words=''
  local _job_form='' _job_code='' _job_values='' _job_errexit='' _job_argv='' _job_file='' _job_shell='' _job_sudo=''
  local _job_detach='' _job_interactive='' _job_gpus='' _job_cpus='' _job_path='' _shown='' _code='' _complaint=''
  "$2" || return
  [ "$_code" = 0 ] || fail "the $1 command of $_provider exited with code $_code${_last_words:+: $_last_words}"
}

# give_back_all FUNCTION GOING
give_back_all() {
  local _function="$1" _json='' _host_names=''
  eval "set -- $2"
  while [ $# -gt 0 ]; do
    _host_names="${_host_names:+$_host_names }$1" _json="${_json:+$_json,}$3"
    shift 3
  done
  quote "SCC_HOSTS=$_host_names"
  call_provider checkin "$_function" hear_provider "$_r" "${_detail:-[$_json]$_nl}"
}

# For a command that reads `host`.
give_back_each() {
  local _function="$1" _host='' _held='' _failure=''
  eval "set -- $2"
  while [ $# -gt 0 ]; do
    _host=$2 _held=''
    append _held "$1" "$2" "$3"
    if [ -n "$2" ]; then give_back_all "$_function" "$_held"; else fail "$1 is no usable host, so the checkin command cannot name it"; fi ||
      _failure=${_failure:-$_error}
    shift 3
  done
  [ -z "$_failure" ] || fail "$_failure"
}
