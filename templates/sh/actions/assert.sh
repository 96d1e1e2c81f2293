# shellcheck shell=sh
# unmet SOURCE starts the explanation of a condition that is false, and `compared` adds a value to it.
unmet() { _unmet="${_unmet:+$_unmet$_nl}\`$1\` is false"; }

compared() {
  case $_unmet in *"$_nl  $1 is "*) return 0 ;; esac
  if [ -n "$_r" ]; then value_json "$_r"; else _r=missing; fi
  # Masked before it is cut, since half a secret would not be recognised.
  mask "$_r"
  [ "${#_r}" -le 400 ] || _r=$(printf %.400s… "$_r")
  _unmet="$_unmet$_nl  $1 is $_r"
}
