# shellcheck shell=sh
# run_print STREAM TEXT
run_print() {
  if performer describes_actions; then begin_action "$2"; else begin_action; fi || return
  case $2 in *"$_nl") output "$1" "$2" ;; *) output "$1" "$2$_nl" ;; esac
}
