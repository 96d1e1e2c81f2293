# shellcheck shell=sh
# Turns steps into the text that a host keeps for --undo. templates/host/records/README.md has its form.

# resolve_steps NEEDS COMMAND... gives the text. No action runs: the engine goes through them as in a dry run.
resolve_steps() {
  local _needs="$1"
  shift
  _r=$_needs$(print_resolved "$@")
}

print_resolved() {
  local _named_secrets=''
  _performer=resolving_performer _level=9 _wants_events='' _log_files='' _around_action=run_action
  find_named_secrets
  in_scope b "$@"
  first_fault || return 0
  mask "${_fault_message%%"$_nl"*}"
  printf 'needs a value that could not be worked out: %s\n' "$_r"
}

resolving_performer() {
  case $1 in
    choose | choose_to_look) print_action; pass_over_action ;;
    # A value must be as sound as in a real run. Only the action itself is passed over.
    allows_unknown_values) [ -n "${_is_planned-}" ] ;;
    *) plan_performer "$@" ;;
  esac
}

find_named_secrets() {
  local _name=''
  for _name in $_secret_names; do
    case $_name in
      env:*) env_value "${_name#env:}" ;;
      *) get_variable "$_name" && [ -n "$_r" ] || entry_variable "$_name" ;;
    esac && name_secret "$_name" "$_r"
  done
  env_words
  eval "set -- $_r"
  for _name; do name_secret "env:${_name%%=*}" "s${_name#*=}"; done
}

entry_variable() {
  local _in_scope="$_entry_scope"
  get_variable "$1"
}

# name_secret NAME VALUE
name_secret() {
  case $2 in [sn]?*) ! has_secret "${2#?}" || append _named_secrets "$1" "${2#?}" ;; esac
}

print_action() {
  local _user="$_job_sudo"
  case $_step_action in
    print | set) return 0 ;;
    remote | remote_sudo) ;;
    *) sudo_user "$_sudo_field" && _user=$_r ;;
  esac
  [ -z "$_in_doubt$_has_read_unknown" ] || echo 'needs the result of another step, which a record cannot hold'
  print_tagged label "$_step_label"
  [ -z "$_user" ] || print_tagged sudo "$_user"
  [ -z "$_cwd" ] || print_hidden cwd "$_cwd"
  [ -z "$_step_is_allowed" ] || print_tagged allow_failure yes
  if [ -n "$_job_form" ]; then
    print_command
  else
    print_hidden values "$_operation_values"
    print_tagged run "$_operation"
  fi
}

print_command() {
  local _word='' _exports=''
  env_words
  eval "set -- $_r"
  for _word; do
    case $_word in *=*) quote "$_word" && _exports="${_exports}export $_r; " ;; esac
  done
  [ "$_job_form" != argv ] || _job_values="set --$_job_argv; " _job_code='"$@"'
  print_hidden values "$_exports$_job_values"
  print_hidden code "$_job_code"
  [ -z "$_job_errexit" ] || print_tagged errexit yes
  [ -z "$_ok_codes" ] || print_tagged ok_codes "$_ok_codes"
  [ -z "$_job_has_stdin" ] || print_hidden stdin "$_job_stdin"
  print_tagged run command
}

# print_tagged TAG TEXT
print_tagged() {
  local _rest="$2"
  while [ "$_rest" != "${_rest#*"$_nl"}" ]; do
    printf 'part %s\n' "${_rest%%"$_nl"*}"
    _rest=${_rest#*"$_nl"}
  done
  printf '%s %s\n' "$1" "$_rest"
}

# print_hidden TAG TEXT puts names in the place of secrets. In `values` they stand between single quotes.
print_hidden() {
  local _hidden_tag="$1"
  eval "hide_secrets \"\$2\" $_named_secrets"
  print_tagged "$1" "$_r"
}

# hide_secrets TEXT [NAME VALUE]...
hide_secrets() {
  local _rest="$1" _name="${2-}" _secret="${3-}" _hidden=''
  [ "$#" -gt 1 ] || { without_unnamed_secret "$1"; return; }
  shift 3
  [ "$_hidden_tag" != values ] || { replace_all "$_secret" "'" "'\\''" && _secret=$_r; }
  while [ "$_rest" != "${_rest#*"$_secret"}" ]; do
    printf 'needs secret %s\n' "$_name"
    hide_secrets "${_rest%%"$_secret"*}" "$@"
    _hidden="$_hidden$_r<secret: $_name>" _rest=${_rest#*"$_secret"}
  done
  hide_secrets "$_rest" "$@"
  _r=$_hidden$_r
}

without_unnamed_secret() {
  _r=$1
  [ "$_hidden_tag" != values ] || replace_all "$1" "'\\''" "'"
  has_secret "$_r" || { _r=$1; return; }
  echo 'needs a value made from a secret, which a record cannot hold'
  _r='***'
}
