# Logs in, and reports how that ended; ssh then goes to the background. It runs in a session of its own.
# Arguments: the ssh command. SCC_ASKPASS is the stem of the connection's files.
echo $$ >"$SCC_ASKPASS.dialing"
# The run tells this ssh's questions from those of a jump host's ssh by its process id.
sh -c 'echo $$ >"$SCC_ASKPASS.pid"; exec "$@"' scc "$@" 2>"$SCC_ASKPASS.said"
echo "ended $?" 1<>"$SCC_ASKPASS.ask"
