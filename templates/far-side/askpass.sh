#!/bin/sh
# Passes what ssh would ask at a terminal to the run, through FIFOs: no argument list, no file.
[ "${SSH_ASKPASS_PROMPT-}" != none ] && [ -n "${1-}" ] || exit 0
printf '%s %s\n' "$PPID" "$(printf %s "$1" | tr '\n\r\033' '   ' | cut -c1-2000)" >"$SCC_ASKPASS.ask"
IFS= read -r answer <"$SCC_ASKPASS.answer" && [ -n "$answer" ] && printf '%s\n' "$answer"
