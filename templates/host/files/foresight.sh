# Looks at a file before it is replaced. It needs common.sh, which the scripts that include it have already.

# The most bytes of a text that a controller is sent, to edit or to show.
# shellcheck disable=SC2034 # The scripts that include this file read it.
LARGEST_TEXT=4194304

# print_real_path PATH gives a file one name, however it was reached, and on one line. A check remembers what it would
# have written under that name. It changes the working folder, so it is for use inside $( ).
print_real_path() {
  folder=${1%/*}/ rest=${1##*/}
  while ! cd -P "$folder" 2>/dev/null; do
    case $folder in / | ./) break ;; esac
    folder=${folder%/}
    case ${folder##*/} in '' | .) ;; *) rest=${folder##*/}/$rest ;; esac
    folder=${folder%/*}/
  done
  case $PWD$rest in
    *[[:cntrl:]]*) printf %s "${PWD%/}/$rest" | tr '\n' '?' ;;
    *) printf %s "${PWD%/}/$rest" ;;
  esac
}

# has_no_nul FILE
has_no_nul() {
  [ "$(tr -cd '\000' <"$1" | wc -c)" -eq 0 ]
}

# can_replace_file PATH, which exists: it is written in place, or a new one with the same owner is renamed over it.
can_replace_file() {
  [ -w "$1" ] || { [ -w "${1%/*}/" ] && is_owned_by "$1" "$(id -u)" ''; }
}

# can_set_attributes PATH USER is false where chown or chmod would surely refuse. USER may be empty.
can_set_attributes() {
  [ "$(id -u)" = 0 ] && return
  case $2 in '' | "$(id -u)" | "$(id -un)") ;; *) return 1 ;; esac
  ! exists "$1" || is_owned_by "$1" "$(id -u)" ''
}
