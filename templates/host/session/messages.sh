# Writes a message for the controller among the output. The mark is never kept whole in a variable, or a job that runs
# `set` would print it.
_scc_say() {
  printf '\036%s%s\n' "$session_token" "$*"
}

# Says it on both streams, so that the controller knows when it has all the output that came before.
# Arguments: the message, and details for stdout alone.
say_on_both() {
  _scc_say "$@"
  _scc_say "$1" >&8
}

# Ends a job that cannot start. Argument: why, in one word.
refuse_job() {
  _scc_say fault "$1"
  remove_script
  exit 1
}
