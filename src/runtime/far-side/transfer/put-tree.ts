import { COMMON, MISOWNED } from './common.ts';

/**
 * Says what stands at some paths below `$destination`. The input is those paths as shell words, `.` first. The output
 * is fields that end in NUL: the uid and gids; a letter a path (see `Found`); the attributes of those that exist; the digests
 * of the files; each link's target; and then each path that is not owned by `$user` and `$group`.
 */
export const SURVEY_TREE = `${COMMON}
export user group
anchor "$destination"
if [ ! -d "$path" ]; then
  [ ! -e "$path" ] || fail 'it is not a folder'
  exit 0
fi
cd "$path" || exit
eval "set -- $(cat)" || exit
existing() { for p; do if [ -e "$p" ] || [ -L "$p" ]; then printf '%s\\0' "$p"; fi; done; }

printf '%s\\0' "$(id -u) $(id -G)"
kinds=''
for p; do
  if [ -L "$p" ]; then if [ -d "$p" ]; then kinds=\${kinds}L; else kinds=\${kinds}l; fi
  elif [ -f "$p" ]; then kinds=\${kinds}f
  elif [ -d "$p" ]; then if [ -w "$p" ]; then kinds=\${kinds}d; else kinds=\${kinds}r; fi
  elif [ -e "$p" ]; then kinds=\${kinds}s
  else kinds=\${kinds}n; fi
done
printf '%s\\0' "$kinds"
existing "$@" | attributes || exit
printf '\\0'
{ printf '/dev/null\\0'; for p; do if [ -f "$p" ] && [ ! -L "$p" ]; then printf '%s\\0' "$p"; fi; done; } | digests
printf '\\0'
for p; do if [ -L "$p" ]; then readlink "$p"; printf '\\0'; fi; done
[ -z "$user$group" ] || existing "$@" | xargs -0 sh -c '${MISOWNED}' sh
`;

/**
 * Unpacks a tar archive from its input below `$destination`, and then runs the shell code `$plan` there. All that the
 * archive holds lies in the private folders `$stages`, given as shell words; its last member is `$last`. There is no
 * archive when `$stages` is empty. `move FOLDER PATH...` is there for the plan.
 */
export const PUT_TREE = `${COMMON}
move() {
  into=$1; shift
  refusal=$(mv -f "$@" "$into" 2>&1) && return
  case $refusal in *[Bb]usy*) ;; *) fail "$refusal" ;; esac
  # Nothing can be renamed over a bind mount.
  for p; do
    [ ! -e "$p" ] || mv -f "$p" "$into" 2>/dev/null || { [ -f "$into\${p##*/}" ] && cat "$p" >"$into\${p##*/}"; } || fail "$refusal"
  done
}
clean_up() {
  eval "set -- $stages"
  [ "$#" -eq 0 ] || rm -rf "$@" 2>/dev/null || { chmod -R u+rwx "$@" && rm -rf "$@"; }
  [ -z "$created" ] || rmdir "$PWD" 2>/dev/null
}

anchor "$destination"
created=''
if [ ! -d "$path" ]; then mkdir -p "$path" && created=yes || exit; fi
cd "$path" || exit
eval "set -- $stages"
trap clean_up EXIT
if [ "$#" -gt 0 ]; then
  mkdir -m 700 "$@" && tar -xmopf - || exit
  [ -e "$last" ] || fail 'only part of the files arrived'
fi
# Once files start to move, a lost link must not leave the job half done.
trap '' HUP PIPE
eval "$plan"
created=''
`;
