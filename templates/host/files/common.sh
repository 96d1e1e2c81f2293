# What any script that looks at a host's files needs. It works with GNU, BusyBox and BSD tools.
# shellcheck disable=SC2034 # The scripts that include this file read the variables that it sets.

# Names are bytes, and the tools' complaints are read in English.
LC_ALL=C
export LC_ALL
unset CDPATH TAR_OPTIONS

# fail MESSAGE [STATUS]
fail() {
  printf '%s\n' "$1" >&2
  exit "${2:-1}"
}

has_program() {
  command -v "$1" >/dev/null 2>&1
}

# expect_programs NAME...
expect_programs() {
  for program; do
    has_program "$program" || fail "$program is not installed"
  done
}

# True of a link that leads nowhere, too.
exists() {
  [ -e "$1" ] || [ -L "$1" ]
}

is_real_folder() {
  [ -d "$1" ] && [ ! -L "$1" ]
}

# Such a path only seems not to exist.
is_behind_closed_folder() {
  ! exists "$1" || return
  case $(ls -d "$1" 2>&1) in
    *': Permission denied') return 0 ;;
    *) return 1 ;;
  esac
}

# find_at PATH TEST... GNU's find fails in a working folder that is closed to it, as a home may be after `sudo`.
find_at() (
  case $1 in
    /*) cd / || exit ;;
  esac
  find "$@"
)

# anchor PATH sets `path` to a form that no program takes for an option. `~` is the login user's home, under sudo too.
anchor() {
  case $1 in
    /*) path=$1 ;;
    \~ | \~/*) path=${_scc_home:-$HOME}${1#?} ;;
    *) path=./$1 ;;
  esac
}

# read_link PATH sets `link_target`. The dot keeps a newline at the end of the target from being dropped.
read_link() {
  link_target=$(readlink -n "$1" && echo .) || exit
  link_target=${link_target%.}
}

# Replaces an anchored `path` by what it finally points to, which need not exist.
follow_links() {
  links_followed=0
  while [ -L "$path" ]; do
    [ $((links_followed += 1)) -le 40 ] || fail 'too many levels of symbolic links'
    read_link "$path"
    case $link_target in
      /*) path=$link_target ;;
      *) path=${path%/*}/$link_target ;;
    esac
  done
}

# examine PATH follows a link, and sets `found_mode` (octal), `found_owner` (UID:GID), `found_size` and `found_names`
# (USER:GROUP). A redirection inside $( ) would cost bash another process.
examine() {
  { examined=$(stat -L -c '%a %u:%g %s %U:%G' "$1"); } 2>/dev/null ||
    examined=$(stat -L -f '%Mp%03Lp %u:%g %z %Su:%Sg' "$1") || exit
  found_mode=${examined%% *} examined=${examined#* }
  found_owner=${examined%% *} examined=${examined#* }
  found_size=${examined%% *} found_names=${examined#* }
}

# found_as_asked MODE USER GROUP, any of which may be empty, is true if `examine` has seen just these. So the usual case
# needs no further look. False proves nothing, since an account may be given by its number or by a second name.
found_as_asked() {
  # That is what stat calls an account without a name.
  [ "$2" != UNKNOWN ] && [ "$3" != UNKNOWN ] || return
  [ "${2:-${found_names%:*}}:${3:-${found_names#*:}}" = "$found_names" ] && [ $((0${1:-$found_mode})) -eq $((0$found_mode)) ]
}

# is_owned_by PATH USER GROUP looks at a link itself. Either name may be empty, or a number.
is_owned_by() {
  [ -n "$2$3" ] || return 0
  owned_path=$(find_at "$1" -prune ${2:+-user "$2"} ${3:+-group "$3"} -print) || exit
  [ -n "$owned_path" ]
}

# Sets `digest_command` to the words of a command that prints "SHA-256 NAME" for each file. False if there is none.
find_digest_command() {
  if has_program sha256sum; then
    digest_command=sha256sum
  elif has_program shasum; then
    digest_command='shasum -a 256'
  elif has_program sha256; then
    digest_command='sha256 -r'
  elif has_program openssl; then
    digest_command='openssl dgst -sha256 -r'
  else
    return 1
  fi
}

# digest_of FILE prints its SHA-256. False if it cannot be read, or the host has no tool for that.
digest_of() {
  { digest_of_input <"$1"; } 2>/dev/null
}

digest_of_input() {
  read_digest && printf '%s\n' "$found_digest"
}

# has_digest FILE DIGEST
has_digest() {
  [ -n "$2" ] && [ -r "$1" ] && { read_digest <"$1"; } 2>/dev/null && [ "$found_digest" = "$2" ]
}

# Sets `found_digest` to the SHA-256 of its input.
read_digest() {
  find_digest_command && found_digest=$($digest_command) || return
  found_digest=${found_digest%% *}
}

# fingerprint_of PATH prints one word that changes with a file's content, even on a host with no tool for digests.
fingerprint_of() {
  if [ -e "$1" ]; then digest_of "$1" || cksum <"$1" | tr ' ' -; else echo absent; fi
}
