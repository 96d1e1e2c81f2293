# Ends the SSH connections whose sockets are in a folder, and removes it.
# Arguments: the folder, and perhaps a process whose end to wait for first.
folder=$1
run_pid=${2-}

while [ -n "$run_pid" ] && [ -d "$folder" ] && kill -0 "$run_pid"; do
  sleep 1
done
for login in "$folder"/*.dialing; do
  [ -s "$login" ] && read -r group <"$login" && kill -TERM -"$group"
done
for socket in "$folder"/*.ctl; do
  [ ! -S "$socket" ] || ssh -F /dev/null -S "$socket" -O exit host &
done
wait
rm -rf "$folder"
