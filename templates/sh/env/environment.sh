# shellcheck shell=sh
# The scenario's env: words NAME=value, NAME to take a name away, and - to forget all before it. The last one wins.
# None of it is in this shell's own environment. `_file_env` is the file's, and `_in_env` lies on top of it.
_file_env='' _pending_env=''

# Keeps the environment that the script was started with. Values that are secrets by their name are masked.
# needs: awk
read_process_env() {
  _process_env=$(exec awk "$_awk_common"'function main(  name) {
    for (name in ENVIRON) if (name != "LC_ALL") printf " %s", quoted(name "=" ENVIRON[name])
  }' </dev/null) || fail 'awk failed' || return
  [ -z "$_had_locale" ] || append _process_env "LC_ALL=$_locale"
  eval "set -- $_process_env"
  for _r; do note_env "${_r%%=*}" "${_r#*=}"; done
  add_secret "${SCC_PASSWORD-}"
  add_secret "${SCC_SUDO_PASSWORD-}"
  add_secret "${SCC_PASSPHRASE-}"
}

restore_locale() {
  if [ -n "$_had_locale" ]; then LC_ALL=$_locale; else unset LC_ALL; fi
}

# Shorter values are switches such as USE_SECRETS=1, and masking those would garble everything.
note_env() { [ "${#2}" -lt 6 ] || ! is_secret_name "$1" || add_secret "$2"; }

env_words() {
  local _word='' _words=''
  _r=$_file_env$_in_env
  case $_r in *" '-'"*) ;; *) return 0 ;; esac
  eval "set -- $_r"
  for _word; do
    if [ "$_word" = - ]; then _words=''; else append _words "$_word"; fi
  done
  _r=$_words
}

# find_env NAME WORDS
find_env() {
  local _wanted="$1" _word=''
  eval "set -- $2"
  _r=''
  for _word; do
    case $_word in "$_wanted="*) _r=s${_word#*=} ;; "$_wanted") _r='' ;; esac
  done
}

process_env() { find_env "$1" "$_process_env" && [ -n "$_r" ] && _r=${_r#s}; }

env_value() {
  settle_env "$1" || return
  env_words
  find_env "$1" "$_process_env$_r"
}

call_env() {
  env_value "$1" || return
  [ -n "$_r" ] || fail "the environment variable $1 is not set" "set it, or write \${{ env.$1 ?? \"\" }}"
}

builtin_env() {
  local _word='' _all=t
  env_words
  eval "set -- $_process_env$_r"
  for _word; do
    env_value "${_word%%=*}" || return
    [ -z "$_r" ] || { table_put "$_all" "${_word%%=*}" "$_r"; _all=$_r; }
  done
  _r=$_all
}

# An entry of the file's `env` is worked out when it is first read. Until then its name gives the inherited value.
settle_env() {
  case $_pending_env in *"$_nl$1$_nl"*) ;; *) return 0 ;; esac
  local _in_scope=b0 _in_env='' _host=''
  replace_all "$_pending_env" "$_nl$1$_nl" "$_nl"
  _pending_env=$_r
  file_env "$1" || return
  set -- "$1" "$_r"
  note_env "$@"
  append _file_env "$1=$2"
}

set_env() {
  note_env "$1" "$2"
  append _in_env "$1=$2"
}

# A step's own `env`, which a sequence's does not replace.
pin_env() {
  _in_pinned="$_in_pinned $1"
  set_env "$@"
}

is_pinned() { is_among "$1" "$_in_pinned"; }

# with_step_env COMMAND: what `environ` changes inside the step outlasts the step's own entries.
with_step_env() {
  local _outer_env="$_in_env" _outer_log="$_in_env_log" _in_pinned="$_in_pinned"
  _in_env_log=''
  "$@"
  _in_env=$_outer_env$_in_env_log _in_env_log=$_outer_log$_in_env_log
}

# For a sequence or a host: `environ` inside it changes nothing outside.
with_own_env() {
  local _in_env="$_in_env" _in_env_log='' _in_env_saved="$_in_env_saved"
  "$@"
}

# defer_env NAME...: the entries of the file's `env`, for settle_env.
defer_env() {
  _pending_env=$_nl
  for _r; do _pending_env=$_pending_env$_r$_nl; done
}
