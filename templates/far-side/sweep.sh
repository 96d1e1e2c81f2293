# shellcheck shell=sh
# Ends the connections whose sockets are in the folder $1, and removes it. Given a process, it first waits for its end.
while [ -n "${2-}" ] && [ -d "$1" ] && kill -0 "$2"; do sleep 1; done
for _file in "$1"/*.dialing; do
  [ -s "$_file" ] && read -r _group <"$_file" && kill -TERM -"$_group"
done
for _file in "$1"/*.ctl; do
  [ ! -S "$_file" ] || ssh -F /dev/null -S "$_file" -O exit host &
done
wait
rm -rf "$1"
