# send.sh for a shell controller, which reads slowly: the lines go straight to the session's channel, on descriptor 7,
# between a message that announces them and the session's mark. Complaints wait, or they would be mixed into them.
send() (
  . ./send.sh
)

_scc_say files >&7
complaint=$(send 2>&1 >&7 </dev/null)
status=$?
printf '\n%s\n\n' "${_scc_edge?}" >&7
# The controller's reader reads ahead, so nothing more is said until it has finished and answers.
read -r _
[ -z "$complaint" ] || printf '%s\n' "$complaint" >&2
exit "$status"
