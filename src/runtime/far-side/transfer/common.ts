// The far side of a transfer is POSIX sh that runs on GNU, BusyBox and BSD tools. Its inputs are shell variables.

/** Exit codes by which a script names a fault that has its own advice. */
export const IS_A_FOLDER = 71;
export const NO_SUCH_SOURCE = 72;

/**
 * `anchor PATH` sets `$path` to a form that no program takes for an option; `~` is the login user's home,
 * under sudo too. `attributes` prints the mode, uid, gid
 * and size of each path on its input, and `digests` the SHA-256; both take names that end in NUL.
 */
export const COMMON = `
LC_ALL=C; export LC_ALL; unset CDPATH TAR_OPTIONS
trap 'exit 1' HUP INT PIPE TERM
fail() { printf '%s\\n' "$1" >&2; exit "\${2:-1}"; }
anchor() {
  case $1 in
    /*) path=$1 ;;
    \\~ | \\~/*) path=\${_scc_home:-$HOME}\${1#?} ;;
    *) path=./$1 ;;
  esac
}
has() { command -v "$1" >/dev/null 2>&1; }
attributes() {
  if stat -c %a / >/dev/null 2>&1; then xargs -0 stat "$@" -c '%a %u %g %s'
  else xargs -0 stat "$@" -f '%Mp%Lp %u %g %z'; fi
}
examine() {
  found=$(stat -L -c '%a %u %g %s' "$1" 2>/dev/null || stat -L -f '%Mp%Lp %u %g %z' "$1") || exit
  now_mode=\${found%% *} now_size=\${found##* } found=\${found#* }
  now_owner=\${found%% *} found=\${found#* }
  now_owner=$now_owner:\${found%% *}
}
digests() {
  if has sha256sum; then xargs -0 sha256sum
  elif has shasum; then xargs -0 shasum -a 256
  elif has sha256; then xargs -0 sha256 -r
  else xargs -0 openssl dgst -sha256 -r; fi 2>/dev/null
}
`;

/** Prints those of its arguments that do not belong to `$user` and `$group`, either of which may be empty. */
export const MISOWNED = `find "$@" -prune ! \\( -name "*" \${user:+-user "$user"} \${group:+-group "$group"} \\) -print0`;
