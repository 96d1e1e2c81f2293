import { COMMON, IS_A_FOLDER, MISOWNED } from './common.ts';

/** Prints the digest of `$destination` if it is a file of `$size` bytes. */
export const DIGEST_FILE = `${COMMON}
anchor "$destination"
[ -f "$path" ] || exit 0
examine "$path"
[ "$now_size" -ne "$size" ] || printf '%s\\0' "$path" | digests || :
`;

/**
 * Puts `$size` bytes of input at `$destination`, and prints `changed` if anything did. A file with the digest `$sum`
 * is left alone and the input is not read. `$mode`, `$user` and `$group` are enforced, `$new_mode` is for a file that
 * did not exist, and `$append` adds to the end. All but the first two may be empty.
 */
export const PUT_FILE = `${COMMON}
staged='' backup='' owner=$user\${group:+:$group}
trap '[ -z "$staged" ] || rm -f "$staged" \${backup:+"$backup"}' EXIT

follow_links() {
  hops=0
  while [ -L "$path" ]; do
    [ $((hops += 1)) -le 40 ] || fail 'too many levels of symbolic links'
    target=$(readlink "$path") || exit
    case $target in /*) path=$target ;; *) path=\${path%/*}/$target ;; esac
  done
}
misowned() { ${MISOWNED.replace('-print0', '-print')}; }
settle() {
  [ -n "$owner$2" ] || return 0
  examine "$1"
  wrong=\${owner:+$(misowned "$1")} || exit
  if [ -n "$wrong" ]; then
    # chown clears the setuid bit, so the mode comes second.
    chown "$owner" "$1" && chmod "\${2:-$now_mode}" "$1" || exit
  elif [ $((0\${2:-$now_mode})) -ne $((0$now_mode)) ]; then chmod "$2" "$1" || exit
  else return 0; fi
  changed=changed
}
finish() { settle "$path" "$mode"; echo "$changed"; exit 0; }
receive() {
  cat >"$staged" || exit
  examine "$staged"
  [ "$now_size" -eq "$size" ] || fail "only $now_size of $size bytes arrived"
}
overwrite() {
  [ -w "$path" ] || fail 'Permission denied'
  if [ -r "$path" ]; then backup=$(mktemp "$staged.XXXXXX") && cat "$path" >"$backup" || exit; fi
  trap '' HUP INT PIPE TERM
  cat "$staged" >"$path" || { [ -z "$backup" ] || cat "$backup" >"$path"; exit 1; }
  changed=changed
  finish
}
add_to_end() {
  if [ ! -e "$path" ]; then
    (if [ -n "$mode" ]; then umask 077; fi; : >>"$path") || exit
    changed=changed
  fi
  settle "$path" "$mode"
  examine "$path"
  cat "$staged" >>"$path" || { dd if=/dev/null of="$path" bs=1 seek="$now_size" 2>/dev/null; exit 1; }
  [ "$size" -eq 0 ] || changed=changed
  echo "$changed"
  exit 0
}

changed='' old_mode='' in_place=''
anchor "$destination"
[ ! -d "$path" ] || fail 'it is a folder' ${IS_A_FOLDER}
if [ -e "$path" ] && [ ! -f "$path" ]; then cat >"$path" && echo changed; exit; fi
follow_links
folder=\${path%/*}/
if [ -f "$path" ]; then
  examine "$path"
  old_mode=$now_mode old_owner=$now_owner old_size=$now_size
  if [ -n "$sum" ] && [ "$old_size" -eq "$size" ]; then
    case $(printf '%s\\0' "$path" | digests) in "$sum"* | \\\\"$sum"*) finish ;; esac
  fi
  [ -w "$folder" ] || in_place=yes
  case $path in /proc/* | /sys/*) in_place=yes ;; esac
else
  [ -d "$folder" ] || mkdir -p "$folder" || exit
fi

[ -z "$in_place" ] || folder=\${TMPDIR:-/tmp}/
staged=$(mktemp "$folder.scc-XXXXXXXX") || exit
receive
[ -z "$append" ] || add_to_end
if [ -n "$old_mode" ]; then
  if [ "$old_size" -eq "$size" ] && cmp -s "$staged" "$path"; then finish; fi
  [ -z "$in_place" ] || overwrite
  # A new file could not have the old one's owner.
  [ "$now_owner" = "$old_owner" ] || chown "$old_owner" "$staged" 2>/dev/null || overwrite
  # An ACL or a security context.
  case $(ls -ld "$path") in
    ??????????[+.]*) cp --attributes-only --preserve=all "$path" "$staged" 2>/dev/null && touch "$staged" ;;
  esac
fi
[ -z "$owner" ] || chown "$owner" "$staged" || exit
chmod "\${mode:-\${old_mode:-\${new_mode:-=rw}}}" "$staged" || exit
if refusal=$(mv -f "$staged" "$path" 2>&1); then staged=''; echo changed; exit 0; fi
# Nothing can be renamed over a bind mount.
case $refusal in *[Bb]usy*) overwrite ;; *) fail "$refusal" ;; esac
`;
