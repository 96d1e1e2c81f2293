# Runs the next line of stdin, which is main.sh. `read` would take a system call for each byte of it. `head` reads ahead
# instead, so nothing may follow that line until the session has said `ready`.
# Arguments: those of open_session.
handed_source=$(head -n 1)
set -- open "$@"
eval "$handed_source"
exit
