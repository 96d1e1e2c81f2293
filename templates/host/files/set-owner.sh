# Gives an owner to the paths on its input that lack it, and prints those. Each path ends in NUL. Node runs this on its
# own machine after a fetch, because it has no way to look up a user's or a group's name.
#   user, group  either may be empty
. ./common.sh

export SCC_USER="${user?}" SCC_GROUP="${group?}"
# shellcheck disable=SC2016 # The inner shell expands these.
xargs -0 sh -c '
  find "$@" -prune ! \( -name "*" ${SCC_USER:+-user "$SCC_USER"} ${SCC_GROUP:+-group "$SCC_GROUP"} \) \
    -print -exec chown -h "$SCC_USER${SCC_GROUP:+:$SCC_GROUP}" {} +' sh
