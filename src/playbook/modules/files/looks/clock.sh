# Prints a new process's number and the time, for the name of a backup.
printf '%s.%s' "$(sh -c 'echo "$$"')" "$(date +%Y-%m-%d@%H:%M:%S)"
