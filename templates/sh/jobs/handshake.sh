# shellcheck shell=sh
# The first exchange with a new shell.

# Takes a carrier to a shell that is ready for jobs. Nothing is sent ahead of a stage that might read too much: a shell
# that reads ahead, a terminal that is not raw yet, or sudo. What rc files print is kept only to explain a failure.
shake_hands() {
  local _on_abort=interrupt_reader _timer='' _returned=0
  local _sink=hear_handshake _heard='' _far_path='' _stdout_part='' _stderr_part='' _message=''
  ! aborted || return 1
  [ -z "$_open_limit" ] || after_seconds $((_open_limit / 1000)) 9 tell_reader late
  greet_shell || _returned=1
  cancel_timer
  return "$_returned"
}

hear_handshake() {
  case $2 in
    *"$_separator$_prompt_token"*) _message=${2##*"$_separator$_prompt_token"} _is_message=1 ;;
    *_scc* | "$_nl") ;;
    *) _heard=$2 ;;
  esac
}

# One line for each new shell, whose IFS ends in a newline. A terminal may echo it, so it never holds the whole `_edge`.
shell_basics() {
  _r="_scc_say() { printf '\\036%s%s\\n' $_token \"\$*\"; }; unset TMOUT"
  _r="$_r; _scc_mark=$_token _scc_n=\${IFS#??}; _scc_edge='$_separator'$_token"
}

greet_shell() {
  local _home='"$HOME"' _raw="${_has_tty:+stty raw -echo -iexten 2>/dev/null; }" _tag="$_run_id${_shell##*.}x"
  local _basics=''
  shell_basics
  _basics=$_r
  if [ -n "$_first_line$_has_tty" ]; then
    printf '%s\n' "${_first_line:-$_raw$_basics; _scc_say hello}" >&5
    expect_message hello || return
    cancel_timer
  fi
  [ -z "$_become" ] || "$_enter_sudo" || return
  printf '%s\n' "$_basics; _scc_size=${#_far_launch}; $_far_receiver" "$_far_launch" "$_edge" >&5
  if [ -n "$_has_tty" ]; then
    # Steps are in the background, where they may not read the terminal.
    printf '%s\n' "trap '' HUP; cat | _scc_launch $_tag '$_nul'; exit 0" >&5
  else
    printf '%s\n' "_scc_launch $_tag '$_nul'; exit 0" >&5
  fi
  printf '%s\n' "$_basics; _scc_home=$_home; _scc_size=${#_far_prelude}; $_far_receiver" "$_far_prelude" "$_edge" >&5
  expect_message ready && note_facts && expect_message ready && note_facts || return
  printf '%s\n' "$_become" "$_far_pid" "$_far_path" >"$_shell.facts"
}

# One `ready` is from stderr, and bare. The other has the shell's process, whether it has jobs and dash, and its PATH.
note_facts() {
  [ "$_message" != ready ] || return 0
  _message=${_message#ready }
  _far_pid=${_message%% *} _far_path=${_message#* * }
  case $_message in "$_far_pid jobs+dash "*) _series=0 ;; *) _series=- ;; esac
}

expect_message() {
  next_message
  case $_message in
    "$1"*) return 0 ;;
    interrupted) aborted ;;
    *) "$_why_closed" ;;
  esac
  return 1
}

# What the far side or its carrier last printed, after a colon.
handshake_words() {
  last_words "$_shell.said"
  _r=${_r:-${_heard%"$_nl"}}
  _r=${_r:+: ${_r%"$_cr"}}
}

no_shell_started() {
  local _said=''
  handshake_words
  _said=$_r
  place_name
  host_fault "no shell could be started on $_r (exit code ${_message#closed })$_said" \
    'the account needs a login shell that runs commands, and `sh` on its PATH; files go over SFTP alone with --target node'
}
