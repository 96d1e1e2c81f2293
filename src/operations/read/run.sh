# Tells the text of $path.
. ../../../templates/host/files/foresight.sh

# The most that a step can capture.
LARGEST_CAPTURE=67108864

expect_reachable "$path"
[ -e "$path" ] || refuse_missing "$path does not exist"
[ -f "$path" ] || refuse "$path is not a regular file"
[ -r "$path" ] || refuse_closed "cannot read $path"
examine "$path"
[ "$found_size" -le "$LARGEST_CAPTURE" ] ||
  refuse "$path is larger than the 64 MiB that a step can capture" "fetch it with \`sftp_fetch\`"
has_no_nul "$path" || refuse "$path has a NUL byte, so it is binary or UTF-16" "fetch it with \`sftp_fetch\`"
tell_file output "$path"
