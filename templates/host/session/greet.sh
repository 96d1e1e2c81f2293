# Says `hello`, and runs the lines that follow. Until then a controller sends nothing that could be echoed by a terminal,
# or swallowed by sudo or by a shell that reads ahead. It stands between single quotes, so it holds none.
# Arguments: the public token, and `terminal` or `pipes`.
if [ "$2" = terminal ]; then
  # A session recorder may have put a pipe between the terminal and this shell.
  stty raw -echo -iexten 2>/dev/null || (stty raw -echo -iexten </dev/tty) 2>/dev/null
fi
printf "\036%shello\n" "$1"
. ./bootstrap.sh
