# Cancels a Slurm job once the run has ended, however it ends.
# Arguments: a file for this process's id, by which the run can call it off; the run's process id; and the job's id.
echo $$ >"$1"
while kill -0 "$2"; do
  sleep 1
done
exec scancel --quiet "$3"
