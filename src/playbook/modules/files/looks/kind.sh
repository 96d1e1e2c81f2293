# Prints a line with the MIME type of $subject if $mime is not empty, and then its flags if $flags is not.
printf '%s\n' "$([ -z "$mime" ] || file -b --mime "$subject" 2>/dev/null)"
[ -z "$flags" ] || lsattr -vd "$subject" 2>/dev/null || true
