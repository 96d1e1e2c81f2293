# Replaces this shell by another user's, which runs greet.sh. It first says `login PID HOME`. sudo's prompt is the
# message `ask`, and `absent` means that there is no sudo. The prompt and the greeting show in `ps` and in sudo's log,
# which is why they carry the public token and not the session's.
# Arguments: the public token, `terminal` or `pipes`, the relay, the user, and the text of greet.sh.
public_token=$1
channel_kind=$2
relay_kind=$3
wanted_user=$4
greeting_code=$5

# A controller that reads lines has only one stream.
if [ "$relay_kind" = lines ]; then
  exec 2>&1
fi
printf '\036%slogin %s %s\n' "$public_token" $$ "$HOME"
set -- sh -c "$greeting_code" scc "$public_token" "$channel_kind"

# The login user needs sudo to be itself only for a group that it has joined since it logged in.
lacks_group() {
  held_groups=" $(id -G) "
  for group_id in $(id -G "$wanted_user" 2>/dev/null); do
    [ "$held_groups" != "${held_groups#*" $group_id "}" ] || return 0
  done
  return 1
}

# Looking at USER first usually saves a process.
if [ "${USER:-$wanted_user}" = "$wanted_user" ] && [ "$(id -un)" = "$wanted_user" ]; then
  if [ "$wanted_user" = root ] || ! command -v sudo >/dev/null || ! lacks_group; then
    exec "$@"
  fi
fi
if command -v sudo >/dev/null; then
  # The prompt needs a newline at its end, and a new shell's IFS ends in one.
  exec sudo -H -S -p "$(printf '\036')${public_token}ask${IFS#??}" -u "$wanted_user" -- "$@"
fi
if [ "$(id -u)" = 0 ]; then
  exec su -s /bin/sh -c "exec sh -c '$greeting_code' scc $public_token $channel_kind" -- "$wanted_user"
fi
printf '\036%sabsent\n' "$public_token"
exit
