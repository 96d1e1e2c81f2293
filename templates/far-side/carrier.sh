# shellcheck shell=sh
# Runs on this machine, in a session of its own: it joins a program that carries a shell to two FIFOs. The holder keeps
# them open between steps, and lets go on TERM or when the run has died. Arguments: the stem of its files, the
# mark, the run's process and folder, whether the program may be killed afterwards, and the program.
_shell=$1 _mark=$2 _run=$3 _tmp=$4 _may_kill=$5
shift 5
exec 3<>"$_shell.out" 4<>"$_shell.in"
{
  _ticks=0
  trap '_run=$$_; kill $!' TERM
  while kill -0 "$_run"; do
    sleep 1 3>&- 4>&- &
    wait $!
    [ $((_ticks += 1)) -lt 12 ] || { _ticks=0 && [ -e "$_shell.beats" ] && echo >&4; }
  done
  exec 3>&- 4>&-
  [ "$_run" = $$_ ] || rm -rf "$_tmp"
  [ -z "$_may_kill" ] || { sleep 0.5; kill -TERM -$$; }
} &
echo $! >"$_shell.holder"
exec <"$_shell.in" >"$_shell.out" 3>&- 4>&-
("$@") 2>"$_shell.said"
set -- $?
true >"$_shell.closed" 3>"$_shell.ended"
# Twice, since BusyBox's sed reads a line ahead.
printf '%sclosed %s\n' "$_mark" "$1" "$_mark" "$1"
exec cat >/dev/null
