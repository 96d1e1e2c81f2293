# Starts hold-lock.sh in a process of its own, whose command line shows the run's id to other runs.
# Values: script, the text of hold-lock.sh; run, name and holder, its arguments.
# shellcheck disable=SC2086 # The session's shell is several words.
exec ${_scc_sh?} -c "${script?}" scc-lock "${run?}" "${name?}" "${holder?}"
