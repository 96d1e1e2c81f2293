# What an SSH channel without a terminal runs first. A session recorder may put one in between all the same, which would
# garble what has been sent ahead, so the controller is told to start again with greet.sh.
if [ -t 0 ]; then
  echo scc-found-a-terminal
  exit
fi
. ./bootstrap.sh
