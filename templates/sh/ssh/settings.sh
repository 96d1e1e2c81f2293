# shellcheck shell=sh
# What ssh_config says of a host, by `ssh -G`. `reach` declares the variables that this sets.

read_ssh_settings() {
  local _file="$_links/settings.$_pid" _keyword='' _value=''
  choose_config_files || return
  if [ -n "$_borrows_user" ]; then
    # Where ssh_config names no user, `ssh -G` would give the local one.
    printf '%s\n' "$_includes" 'User scc-no-user' >"$_file"
    ask_ssh "$_file" -p "$_port" || return
    grep -q '^user scc-no-user$' "$_file.answer" || _user=''
  fi
  printf '%s\n' "$_includes" >"$_file"
  # The control path shows ssh's home folder. As with `ssh -i`, a host's own key takes the place of the usual ones.
  set -- -p "$_port" -l "$_user" -o ControlPath=%d
  [ -z "$_key" ] || [ -n "$_borrows_key" ] || set -- "$@" -o IdentityFile=none
  own_options
  eval "ask_ssh \"\$_file\" \"\$@\" $_r" || return
  while read -r _keyword _value; do note_ssh_setting "$_keyword" "$_value"; done <"$_file.answer"
}

# Sets `_includes`: the lines that make ssh read this host's ssh_config.
choose_config_files() {
  local _path=''
  case $_config in
    '') set -- "${HOME-}/.ssh/config" /etc/ssh/ssh_config ;;
    none | /dev/null) set -- ;;
    /*) set -- "$_config" ;;
    \~/*) set -- "${HOME-}${_config#?}" ;;
    *) set -- "$PWD/$_config" ;;
  esac
  [ $# != 1 ] || [ -e "$1" ] || host_fault "cannot read $1, the ssh_config of $_name: there is no such file" || return
  for _path; do
    ssh_value "$_path"
    _includes="${_includes}Include $_r$_nl"
  done
}

# The host's `ssh_options`, as quoted arguments.
own_options() {
  local _option='' _words=''
  eval "set -- $_options"
  for _option; do append _words -o "${_option#?}"; done
  _r=$_words
}

# ask_ssh FILE [FLAG VALUE]... writes FILE.answer. A flag with an empty value is left out.
ask_ssh() {
  local _file="$1" _words=''
  shift
  while [ $# -gt 0 ]; do
    [ -z "$2" ] || append _words "$1" "$2"
    shift 2
  done
  eval "set -- $_words"
  # Without -N, `ForkAfterAuthentication yes` is refused for want of a command.
  ssh -G -N -T -F "$_file" "$@" -- "$_address" </dev/null >"$_file.answer" 2>"$_file.said" && return
  last_words "$_file.said"
  host_fault "ssh cannot read its settings for $_address: $_r" "mend ssh_config until \`ssh -G $_address\` works"
}

note_ssh_setting() {
  case $1 in
    hostname) _hostname=$2 ;;
    port) _final_port=$2 ;;
    user) _final_user=$2 ;;
    controlpath) _ssh_home=$2 ;;
    proxyjump) _proxy_jump=$2 ;;
    proxycommand) _proxy_command=$2 ;;
    identityfile) append _identity_files "$2" ;;
    identityagent) _identity_agent=$2 ;;
    userknownhostsfile) _known_files=$2 ;;
    globalknownhostsfile) _system_known_files=$2 ;;
    hostkeyalias) _key_alias=$2 ;;
    hostkeyalgorithms) _key_types=$2 ;;
    stricthostkeychecking) _strictness=$2 ;;
    preferredauthentications) _has_method_order=1 ;;
    connecttimeout) [ "$2" = none ] || [ "$2" = 0 ] || _config_limit=$(($2 * 1000)) ;;
    sendenv) append _session_options -o "SendEnv=$2" ;;
    forwardagent)
      _forward_agent=$2
      [ "$2" = no ] || append _session_options -o ForwardAgent=yes
      ;;
    # Our own defaults, where ssh's stand.
    serveraliveinterval) [ "$2" != 0 ] || append _added_options -o ServerAliveInterval=15 ;;
    numberofpasswordprompts) [ "$2" != 3 ] || append _added_options -o NumberOfPasswordPrompts=5 ;;
    # Only an ssh that knows the keyword prints it.
    stdinnull) append _added_options -o StdinNull=no ;;
  esac
}

# Fills in the `%` tokens that ProxyJump may have.
expand_tokens() {
  local _rest="$1" _done=''
  while [ "$_rest" != "${_rest#*%}" ]; do
    _done=$_done${_rest%%%*} _rest=${_rest#*%}
    case $_rest in
      h*) _done=$_done$_hostname ;;
      k*) _done=$_done${_key_alias:-$_address} ;;
      n*) _done=$_done$_address ;;
      p*) _done=$_done$_final_port ;;
      r*) _done=$_done$_final_user ;;
      %*) _done=$_done% ;;
      *) _done=$_done%${_rest%"${_rest#?}"} ;;
    esac
    _rest=${_rest#?}
  done
  _r=$_done$_rest
}
