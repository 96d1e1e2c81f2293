# Ends the SSH connections whose sockets are in a folder, and removes it.
# Arguments: the folder, and perhaps whose end to wait for first: a process id, or `stdin`.
folder=$1
awaited=${2-}

exec >/dev/null 2>&1
case $awaited in
  '') ;;
  stdin) read -r _ ;;
  *)
    while [ -d "$folder" ] && kill -0 "$awaited"; do
      sleep 1
    done
    ;;
esac
for login in "$folder"/*.dialing; do
  [ -s "$login" ] && read -r group <"$login" && kill -TERM -"$group"
done
for socket in "$folder"/*.ctl; do
  [ ! -S "$socket" ] || ssh -F /dev/null -S "$socket" -O exit host &
done
wait
rm -rf "$folder"
