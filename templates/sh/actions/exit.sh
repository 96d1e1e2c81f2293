# shellcheck shell=sh
# run_exit VALUE [MESSAGE]
run_exit() {
  to_integer "$1" 'the exit code' 0 255 || return
  set -- "$_r" "${2-}"
  # A check ends here too, or it would name changes that the run never comes to.
  begin_looking "exit $1" || return
  [ -z "$2" ] || output stderr "$2$_nl"
  _exit=$1
}
