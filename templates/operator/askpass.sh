# ssh's SSH_ASKPASS. Passes what ssh would ask at a terminal to the run, and the answer back, through FIFOs: no argument
# list, no file. Argument: the question. SCC_ASKPASS is the stem of the connection's files.
if [ "${SSH_ASKPASS_PROMPT-}" = none ] || [ -z "${1-}" ]; then
  exit 0
fi
question=$(printf %s "$1" | tr '\n\r\033' '   ' | cut -c1-2000)
printf '%s %s\n' "$PPID" "$question" >"$SCC_ASKPASS.ask"
IFS= read -r answer <"$SCC_ASKPASS.answer" && [ -n "$answer" ] && printf '%s\n' "$answer"
