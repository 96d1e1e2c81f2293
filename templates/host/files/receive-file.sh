# Puts its input in one file, and prints `changed` if anything did. If the content is as it was, `owner`, `mode` or
# both follow on that line.
#   destination
#   encoding     `raw` or `base64`
#   size         in bytes; with `base64` it may be empty
#   digest       of the content, or empty; if the file has it already, the input is not read
#   mode         octal, for the file whether it is new or not; or empty
#   source_mode  for a new file; empty for the one that the umask gives
#   user, group  the file's owner; either may be empty
#   append       not empty to add to the end of the file
#   is_fetch     not empty to replace a link, and not the file that it points to
#   validate     optional: see validate.sh
#   replaces     optional: the fingerprint that the old file must still have
. ./put-file.sh

put_file
