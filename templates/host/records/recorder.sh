# Sent ahead of an operation or a transfer whose changes are to be recorded.
#   $__scc_scenario, $__scc_run, $__scc_job, $__scc_about
#   $__scc_account  the user that the job became through sudo, or empty
#   $__scc_secrets  the secrets among the job's own values, one a line
#   $__scc_hidden_as  what to call each change, if its own words may not be shown

# recorder FUNCTION WORD... It is defined in a subshell, so that its names clash with none of its caller's.
recorder() (
  . ./changes.sh
  unset IFS
  set +f
  umask 077
  "$@" </dev/null
)
