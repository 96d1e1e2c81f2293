# A session: the long-lived shell that runs one user's jobs on a host. ../README.md has the protocol.
#
# Every shell of a session runs this same text, in the role that its first argument names (roles.sh). While it serves,
# stdin has the requests, stdout is the jobs' stdout, and descriptor 8 is their stderr. Its own stderr is /dev/null,
# since a shell's notice about a killed job would quote this code.
# SHELLOPTS or BASH_ENV may have set options that would show or export the jobs' values, or end the session.
{ set +aeuvx; } 2>/dev/null
. ./messages.sh
. ./roles.sh
. ./relays.sh
. ./requests.sh
. ./input.sh
. ./program.sh
. ./script-file.sh
. ./detach.sh
. ./ending.sh
. ./leftovers.sh
. ./simple.sh

take_role "$@"
set --
while receive_job; do
  if [ -n "$has_job_control" ]; then
    # Job control gives the job a process group of its own.
    set -m
    (
      . ./subshell.sh
    ) &
    await_background_job
  else
    (
      . ./subshell.sh
    )
    end_foreground_job $?
  fi
done
# The inner dash ends with 0 only to hand the session back to bash.
[ "$session_role" != inner-dash ]
