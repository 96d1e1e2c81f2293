# shellcheck shell=sh
# run_print STREAM TEXT
run_print() {
  if performer describes_actions || rests_on_unknown; then begin_looking "$2"; else begin_looking; fi || return
  case $2 in *"$_nl") output "$1" "$2" ;; *) output "$1" "$2$_nl" ;; esac
}
