# Prints this process's number and the time, for the name of a backup.
printf '%s.%s' "$$" "$(date +%Y-%m-%d@%H:%M:%S)"
