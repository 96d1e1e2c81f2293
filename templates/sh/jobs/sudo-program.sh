# shellcheck shell=sh
# Calls sudo on the program itself, so that a sudoers rule for that one program is enough.
run_listed() {
  local _outer_sink="$_sink" _sink=watch_sudo _on_message=answer_sudo _form=stored _input=password _marked_env='' _word=''
  local _prompts=0 _verdict='' _will_ask='' _is_refused='' _timer='' _returned=0
  eval "set -- $_environment"
  for _word; do
    case $_word in
      *=*) if has_secret "${_word#*=}"; then append _marked_env "secret:$_word"; else append _marked_env "open:$_word"; fi ;;
    esac
  done
  quote "$_become"
  _values="_scc_user=$_r _scc_ask=$_public_token"
  quote "$_marked_env"
  _values="$_values _scc_env=$_r"
  quote "$_text"
  _values="$_values _scc_words=$_r; "
  local _text=_code_sudo_program _become='' _job_errexit='' _interpreter=''
  with_shell converse_with_sudo || return
  # A prompt that came late got no password, so nothing has run, and it is now known that sudo will ask.
  if [ "$_verdict" = withheld ] && [ "$_prompts" -gt 0 ] && [ "$_code" = 1 ]; then
    _prompts=0 _verdict='' _will_ask=1
    with_shell converse_with_sudo || return
  fi
  [ -z "$_is_refused" ] || { _code='' && fail "$_is_refused" "$_how_to_give"; }
}

# sudo never says that it will not ask. After a while, or at the program's first output, stdin is the program's.
converse_with_sudo() {
  [ -n "$_will_ask" ] || after_seconds 1 5 tell_reader waited
  perform
  _returned=$?
  cancel_timer
  return "$_returned"
}

withhold_password() {
  [ -n "$_verdict" ] || echo : >&5
  _verdict=${_verdict:-withheld}
}

answer_sudo() {
  case $_message in waited | exited) withhold_password ;; esac
}

watch_sudo() {
  case $1:$2 in
    stdout:*) withhold_password ;;
    *"$_separator${_public_token}ask"*)
      _prompts=$((_prompts + 1))
      [ "$_verdict" != withheld ] || return 0
      if [ -z "$_verdict" ] && [ ! -e "$_tmp/refused.$_job_on" ]; then
        _verdict=sent
        if sudo_password; then printf '#%s\n' "$_r" >&5; else _is_refused=$_error && echo : >&5; fi
      else
        withhold_password
        [ -n "$_is_refused" ] || sudo_refused_password || _is_refused=$_error
      fi
      return 0
      ;;
  esac
  [ -n "$_is_refused" ] || "$_outer_sink" "$1" "$2"
}
