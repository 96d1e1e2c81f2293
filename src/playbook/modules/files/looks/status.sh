# Sets $status_option and $status_format for this host's `stat`. status.ts reads what it then prints.
# shellcheck disable=SC2034 # The scripts that include this file read them.
if stat -c %f / >/dev/null 2>&1; then
  status_option=-c status_format='%f|%u|%g|%U|%G|%s|%i|%d|%h|%b|%o|%X %x|%Y %y|%Z %z'
else
  status_option=-f status_format='%Xp|%u|%g|%Su|%Sg|%z|%i|%d|%l|%b|%k|%a|%m|%c'
fi
