# shellcheck shell=sh
# Runs on this machine, in a session of its own: logs in, and reports how that ended. ssh then goes to the background.
echo $$ >"$SCC_ASKPASS.dialing"
sh -c 'echo $$ >"$SCC_ASKPASS.pid"; exec "$@"' scc "$@" 2>"$SCC_ASKPASS.said"
echo "ended $?" 1<>"$SCC_ASKPASS.ask"
