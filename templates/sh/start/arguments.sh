# shellcheck shell=sh
# The command line. A message never repeats a --var value: nobody knows yet which are secret.
_performer=apply_performer
_local='' _accept_new_host_keys='' _known_hosts='' _only='' _skip='' _limit_hosts='' _args=l
_inventories='' _var_files='' _env_files='' _wanted_logs='' _wanted_reports='' _vars=''
_entry_word='' _words=0 _request='' _visit='' _allows_downgrade='' _chosen_level='' _preflight_wish=''

parse_arguments() {
  local _word='' _flag='' _attached='' _takes='' _translate=''
  while [ "$#" -gt 0 ]; do
    _word=$1
    shift
    case $_word in
      --) text_list "$@"; _args=$_args${_r#l}; break ;;
      --*=*) _flag=${_word%%=*} _attached="=${_word#*=}" ;;
      --*) _flag=$_word _attached='' ;;
      -?*) _attached=${_word#??} _flag=${_word%"${_word#??}"} ;;
      *) take_word "$_word"; continue ;;
    esac
    _translate=''
    find_flag "$_flag" || return
    if [ -n "$_translate" ]; then
      translate_flag "$@" || return
      eval "$_r"
      continue
    elif [ -z "$_takes" ]; then
      # `--version 1.2`, meant as an input, would run nothing and succeed.
      case $_flag:${_attached:-${1--}} in
        --version:[!-]*) fail '--version takes no value' 'an input is given as --var version=VALUE'; return ;;
      esac
      case $_attached in =*) fail "$_flag takes no value"; return ;; ?*) set -- "-$_attached" "$@" ;; esac
    elif [ -z "$_attached" ]; then
      # An option is never taken for a value, so `--report --dry-run` cannot become a real run.
      case ${1--none} in -?*) ;; *) _attached="=$1"; shift ;; esac
    fi
    take_flag "$_r" "${_attached#=}" || return
  done
}

take_word() {
  if [ "$_words" = 1 ] && takes_bare_arguments; then append _args "s$1"; else _entry_word=$1 _words=$((_words + 1)); fi
}

# For another tool's flag, gives the code that replaces it among the arguments by the words from `_translate`.
translate_flag() {
  local _shift=''
  if [ -n "$_takes" ] && [ -z "$_attached" ]; then
    case ${1---} in --*) fail "$_flag needs a value"; return ;; esac
    _attached="=$1" _shift='shift;'
  fi
  "$_translate" "${_attached#=}" && _r="$_shift set -- $_r \"\$@\""
}

unknown_flag() {
  ! is_among "$1" '--resume --from --unfinished-hosts' ||
    fail 'a shell bundle keeps no journal, so it cannot resume' \
      'choose the steps with --only or --skip, or build with --target node' || return
  [ "$1" != --env ] ||
    fail 'unknown option --env' 'a bundle holds one environment, which scc build --env chooses' || return
  local _given_flag="$1"
  shift
  suggest "$_given_flag" 'inputs are given as --var NAME=VALUE; --help lists the options' "$@"
  fail "unknown option $_given_flag" "$_r"
}

# no_such_entry HELP NAME...
no_such_entry() {
  [ -n "$_entry_word" ] || fail 'this scenario has no steps of its own; name an entry point' "$1" || return
  case $_entry_word in *=*)
    fail "${_entry_word%%=*}=… is no entry point" 'an input is given as --var NAME=VALUE'
    return
    ;;
  esac
  suggest "$_entry_word" "$@"
  fail "there is no entry point \"$_entry_word\"" "$_r"
}

# take_flag NAME VALUE
take_flag() {
  case $_takes:$2 in :* | *:*[![:space:]]*) ;; *) fail "--$1 needs a value" "write --$1 $_takes"; return ;; esac
  case $1 in
    var) take_variable "$2" ;;
    var-file) append _var_files "$2" ;;
    inventory) append _inventories "$2" ;;
    env-file) append _env_files "$2" ;;
    dry-run) take_performer plan_performer ;;
    check) take_performer check_performer ;;
    diff) _wants_diffs=1 ;;
    fail-on-change) _fails_on_change=1 ;;
    only) _only=$_only,$2 ;;
    skip) _skip=$_skip,$2 ;;
    limit) case $2 in *[!,\ ]*) append _limit_hosts "s$2" ;; *) fail '--limit names nothing' ;; esac ;;
    history | undo) take_visit "$1" ;;
    allow-downgrade) _allows_downgrade=1 ;;
    preflight | no-preflight)
      [ "${_preflight_wish:-$1}" = "$1" ] || fail '--preflight cannot be used with --no-preflight' || return
      _preflight_wish=$1
      ;;
    local) _local=1 ;;
    known-hosts) _known_hosts=$2 ;;
    accept-new-host-keys) _accept_new_host_keys=1 ;;
    format) take_choice "$@" && _format=$_r ;;
    report) append _wanted_reports "$2" ;;
    log-file) append _wanted_logs "$2" ;;
    log-level) take_choice "$@" && take_log_level "$_r" ;;
    quiet) _level=2 ;;
    *) [ "$_request" = help ] || _request=$1 _request_value=$2 ;;
  esac
}

take_visit() {
  [ "${_visit:-$1}" = "$1" ] || fail '--history cannot be used with --undo' || return
  _visit=$1
  # A history is a list, and no run whose progress could be told.
  [ "$1" != history ] || _level=2
}

take_performer() {
  [ "$_performer" = apply_performer ] || [ "$_performer" = "$1" ] ||
    fail '--check cannot be used with --dry-run' 'a check looks at the hosts, and a dry run does not' || return
  _performer=$1
}

take_variable() {
  case $1 in
    [!=]*=*) append _vars "${1%%=*}" "s${1#*=}" --var ;;
    *) fail '--var takes NAME=VALUE' 'write it with no space around the =' ;;
  esac
}

take_log_level() {
  case $1 in
    debug | trace) _chosen_level=0 ;;
    info) _chosen_level=1 ;;
    warn) _chosen_level=2 ;;
    *) _chosen_level=3 ;;
  esac
}

# take_choice FLAG VALUE gives the value in lower case, if it is one of those in `_takes`.
take_choice() {
  _r=$2
  case $2 in *[A-Z]*) _r=$(printf %s "$2" | awk '{ print tolower($0) }') ;; esac
  case "|$_takes|" in *"|$_r|"*) case $_r in *\|*) ;; *) return 0 ;; esac ;; esac
  replace_all "$_takes" '|' ', '
  fail "--$1 must be one of $_r, not \"$2\""
}
