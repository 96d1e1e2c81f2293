# Keeps its stdin, a FIFO, open so that what was written to it stays there. It ends with the FIFO or with the run.
# Arguments: the FIFO's path, and the run's process id.
while [ -p "$1" ] && kill -0 "$2"; do
  sleep 1
done
