# shellcheck shell=sh
# run_print STREAM TEXT
run_print() {
  begin_action "${_dry_run:+$2}" || return
  case $2 in *"$_nl") output "$1" "$2" ;; *) output "$1" "$2$_nl" ;; esac
}
