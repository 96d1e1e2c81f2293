# Prints the digest of a file if it has the size of the one that is to replace it, and otherwise nothing.
#   destination, size
. ./common.sh

anchor "${destination?}"
[ -f "$path" ] || exit 0
examine "$path"
[ "$found_size" -eq "${size?}" ] || exit 0
digest_of "$path" || true
