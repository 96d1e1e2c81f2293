# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Starts the shell that runs a host's steps. Both of its streams come back as lines of one: stdout as it is, but for
# NUL, which `read` would drop; stderr as messages. Its arguments are a tag for the command line, and the word for NUL.

_scc_stdout() {
  # Only some seds can pass on each line as it comes.
  case $(printf 'a\0b\n' | LC_ALL=C sed -u 's/\x00/-/') in a-b) LC_ALL=C exec sed -u "s/\\x00/$1/g" ;; esac
  while dd bs=65536 count=1 | od -An -v -tu1 |
    LC_ALL=C awk -v nul="$1" '
      { text = ""; for (i = 1; i <= NF; i++) text = text ($i == 0 ? nul : sprintf("%c", $i + 0)); printf "%s", text }
      END { exit !NR }'; do :; done
}

# A short write is never mixed with the other stream's.
_scc_pieces() {
  while [ ${#2} -gt 900 ]; do
    _scc_x=$(printf '%.900s.' "$2")
    _scc_say part "${_scc_x%.}"
    set -- "$1" "${2#"${_scc_x%.}"}"
  done
  _scc_say "$1" "$2"
}

_scc_stderr() (
  LC_ALL=C
  while IFS= read -r _scc; do
    case $_scc in
      "$_scc_edge"*) printf '%s\n' "$_scc" ;;
      *"$_scc_edge"*) _scc_pieces part "${_scc%"$_scc_edge"*}" && _scc_say "${_scc##*"$_scc_edge"}" ;;
      *) _scc_pieces line "$_scc" ;;
    esac || exit
  done
)

_scc_apart() ("$@")

# Only bash can give each step a process group without a terminal, so another shell gets a session of its own.
_scc_launch() {
  case $_scc_sh in *--norc) _scc_x='' ;; *) _scc_x=$(command -v setsid) ;; esac
  {
    {
      # shellcheck disable=SC2086
      $_scc_x $_scc_sh -c "$_scc_loop" scc "$1" 2>&1 >&4 4>&- | _scc_relay _scc_stderr >&7 4>&- 7>&-
    } 4>&1 | _scc_relay _scc_apart _scc_stdout "$2" 7>&-
  } 7>&1 2>/dev/null
  _scc_say gone
}
