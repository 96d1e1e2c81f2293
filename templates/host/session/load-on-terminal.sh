# Runs one job on the stdin, stdout and stderr that this shell was given. Descriptor 3 has main.sh, and then the job.
# Argument: a tag, by which stop.sh knows this process.
IFS= read -r handed_source <&3 || exit
handed_home=$HOME
set -- open-terminal "$1"
eval "$handed_source"
