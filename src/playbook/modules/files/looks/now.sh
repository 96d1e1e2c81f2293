# Prints the host's time, in seconds since 1970.
date +%s
