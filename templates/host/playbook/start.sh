# Starts a program with its arguments, in the long-lived shell of its user, so that sudo is not entered again.
#
# In: $__scc_words, quoted for a shell.

eval "exec ${__scc_words:?}"
