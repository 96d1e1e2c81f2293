# Calls sudo on one program, so that a sudoers rule for that program is enough. sudo's prompt is the message `ask`.
# The values have the session's prefix, since the job's own environment is already in place.
# Values: _scc_user; _scc_words, the program and its arguments, quoted; _scc_env, the job's environment as quoted words,
# each `open:NAME=VALUE` or `secret:NAME=VALUE`; _scc_ask, the prompt's token.
# With no words it asks sudo for the user's rules, which fails if there are none.

# sudo-rs ignores -E, and before 0.2.7 it ignores --preserve-env=NAME too.
_scc_identify_sudo() {
  case "$(sudo -V 2>&1) " in
    *'sudo-rs 0.2.'[0-6][!0-9]*) _scc_sudo=old-rs ;;
    *sudo-rs*) _scc_sudo=rs ;;
    *) _scc_sudo=original ;;
  esac
}

# Whether sudo can take this name from its own environment. The loader hides some from every set-user-ID program.
_scc_reaches_sudo() {
  case $1 in
    LD_* | DYLD_* | MALLOC_* | GCONV_PATH | GETCONF_DIR | GLIBC_TUNABLES | HOSTALIASES | LOCALDOMAIN | LOCPATH) false ;;
    NIS_PATH | NLSPATH | RESOLV_HOST_CONF | RES_OPTIONS | TMPDIR | TZDIR | *[!A-Za-z0-9_]*) false ;;
    *) [ "$_scc_sudo" != old-rs ] ;;
  esac
}

# Whether -E lets this NAME=VALUE through, by sudo's own lists.
_scc_survives_whole_env() {
  case ${1%%=*} in
    PATH | HOME | USER | LOGNAME | SUDO_* | IFS | CDPATH | ENV | BASH_ENV | BASHOPTS | SHELLOPTS | PS4 | GLOBIGNORE) return 1 ;;
    PERL5LIB | PERL5OPT | PERL5DB | PERLLIB | PERLIO_DEBUG | RUBYLIB | RUBYOPT | JAVA_TOOL_OPTIONS | NODE_OPTIONS | NODE_PATH) return 1 ;;
    PYTHONHOME | PYTHONPATH | PYTHONINSPECT | PYTHONUSERBASE | FPATH | NULLCMD | READNULLCMD | TMPPREFIX | ZDOTDIR) return 1 ;;
    TERMCAP | TERMINFO | TERMINFO_DIRS | TERMPATH | PATH_LOCALE | _RLD* | TZ | TERM | COLORTERM | LANG* | LINGUAS | LC_*) return 1 ;;
  esac
  case ${1#*=} in
    '()'*) return 1 ;;
  esac
}

_scc_refuse_secret() {
  echo "error: $1 holds a secret, and this sudo would drop it or show it; write the command as shell code, not as a list" >&2
  exit 1
}

# Root needs no sudo to be root.
if ! command -v sudo >/dev/null && [ "${_scc_user?}" = root ] && [ "$(id -u)" = 0 ]; then
  eval "exec ${_scc_words?}"
  exit
fi

# A variable goes by its name where it can, which keeps its value out of `ps`. The original sudo logs the values of such
# names, so there a secret goes by -E. What is left in the arguments goes as NAME=VALUE.
_scc_names='' _scc_whole_env=''
eval "set -- ${_scc_env?}"
[ $# = 0 ] || _scc_identify_sudo
for _scc_word in "$@"; do
  shift
  _scc_secrecy=${_scc_word%%:*} _scc_assignment=${_scc_word#*:}
  _scc_name=${_scc_assignment%%=*}
  if ! _scc_reaches_sudo "$_scc_name"; then
    [ "$_scc_secrecy" = open ] || _scc_refuse_secret "$_scc_name"
    set -- "$@" "$_scc_assignment"
  elif [ "$_scc_secrecy $_scc_sudo" = 'secret original' ]; then
    _scc_survives_whole_env "$_scc_assignment" || _scc_refuse_secret "$_scc_name"
    _scc_whole_env=-E
  else
    _scc_names=${_scc_names:+$_scc_names,}$_scc_name
  fi
done
eval "set -- \"\$@\" -- $_scc_words"

# The full stop keeps the newline.
_scc_prompt=$(printf '\036%sask\n.' "${_scc_ask?}")
[ -n "$_scc_words" ] || exec sudo -k -S -p "${_scc_prompt%.}" -l
# With -k, whether sudo asks does not depend on an earlier step.
exec sudo -k -H -S -p "${_scc_prompt%.}" ${_scc_whole_env:+"$_scc_whole_env"} ${_scc_names:+"--preserve-env=$_scc_names"} \
  -u "$_scc_user" "$@"
