# shellcheck shell=sh
# A secret that was typed serves every branch. It waits in a FIFO, so never on disk, which a process of ours holds open.
keep_secret() {
  [ -p "$_tmp/typed.$1" ] || mkfifo "$_tmp/typed.$1" || return
  recall_secret "$1" forget
  {
    printf '%s\n' "$2" >&0
    start_apart sh -c "$_code_hold_fifo" scc "$_tmp/typed.$1" $$
  } <>"$_tmp/typed.$1"
  true >"$_tmp/typed.$1.kept"
}

recall_secret() {
  [ -e "$_tmp/typed.$1.kept" ] || return 1
  { IFS= read -r _r && { [ -n "${2-}" ] || printf '%s\n' "$_r" >&0; }; } <>"$_tmp/typed.$1"
}

# ask_once KEY PROMPT
ask_once() {
  local _typed=''
  ! recall_secret "$1" || return 0
  ask "$2" hidden || return
  _typed=$_r
  keep_secret "$1" "$_typed"
  _r=$_typed
}
