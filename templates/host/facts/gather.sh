# Prints the facts that $__scc_facts names. One that this host cannot tell is left out.
#
# A fact starts with the line `NAME SHAPE`, where SHAPE is one, list or table. Each row that follows is cells, with a tab
# before each. In a table the first cell is the key. The rest is one value, or pairs of a field's name and its value.
# A value's first letter is its type: s for text, n a number, b a boolean, and c a list of texts between commas.
PATH=$PATH:/usr/sbin:/sbin
export LC_ALL=C
set -f

. ../system/init.sh
. ../system/package-manager.sh
. ./machine.sh
. ./network.sh
. ./mounts.sh
. ./packages.sh
. ./services.sh

row() {
  printf '\t%s' "$@"
  echo
}

# one_value NAME TYPE TEXT
one_value() {
  [ -n "$3" ] || return 0
  echo "$1 one"
  row "$2$3"
}

has_program() {
  command -v "$1" >/dev/null
}

for fact in ${__scc_facts:?}; do
  "fact_$fact" || {
    echo "cannot read facts.$fact" >&2
    exit 1
  }
done
