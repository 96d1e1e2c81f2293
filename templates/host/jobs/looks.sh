# Makes several looks, each in a subshell, and marks the end of each on both streams. It stops, with no mark, at the
# first that fails or finds a change, since the later ones would then look at a host that is about to change.
#   __scc_look_count, __scc_look_token
#   __scc_look_values_N   the assignments of look N, from 1
#   __scc_look_scripts_N  the functions that hold its scripts

# A script that sees this ends with an error where a run would have work to do.
__scc_looks_ahead=yes

__scc_look_number=0
while [ $((__scc_look_number += 1)) -le "${__scc_look_count:?}" ]; do
  eval "__scc_look_values=\$__scc_look_values_$__scc_look_number"
  eval "__scc_look_scripts=\$__scc_look_scripts_$__scc_look_number"
  (
    eval "${__scc_look_values?}"
    for __scc_look_script in ${__scc_look_scripts:?}; do
      "$__scc_look_script"
    done
  )
  # shellcheck disable=SC2181 # As a condition, the subshell would run with `set -e` switched off.
  [ $? -eq 0 ] || break
  printf '\036%s\n' "${__scc_look_token:?}"
  printf '\036%s\n' "$__scc_look_token" >&2
done
