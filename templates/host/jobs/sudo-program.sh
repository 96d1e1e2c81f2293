# Calls sudo on one program, so that a sudoers rule for that program is enough. sudo's prompt is the message `ask`.
# The values have the session's prefix, since the job's own environment is already in place.
# Values: _scc_user; _scc_words, the program and its arguments, quoted; _scc_keep, sudo's option for the environment,
# or nothing; _scc_ask, the prompt's token.
eval "set -- ${_scc_words?}"

# Root needs no sudo to be root.
if ! command -v sudo >/dev/null && [ "${_scc_user?}" = root ] && [ "$(id -u)" = 0 ]; then
  exec "$@"
fi

# The full stop keeps the newline.
_scc_prompt=$(printf '\036%sask\n.' "${_scc_ask?}")
# With -k, whether sudo asks does not depend on an earlier step.
exec sudo -k -H -S -p "${_scc_prompt%.}" ${_scc_keep:+"$_scc_keep"} -u "$_scc_user" -- "$@"
