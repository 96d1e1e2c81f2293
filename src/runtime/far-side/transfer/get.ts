import { COMMON, MISOWNED, NO_SUCH_SOURCE } from './common.ts';

const DESCRIBE = `${COMMON}
follow=$1; shift
printf '%s\\0' "$#"
for p; do
  if [ -z "$follow" ] && [ -L "$p" ]; then printf 'l%s\\0' "$p"; readlink "$p"; printf '\\0'
  elif [ -d "$p" ]; then printf 'd%s\\0\\0' "$p"
  elif [ -f "$p" ]; then printf 'f%s\\0\\0' "$p"
  else printf 's%s\\0\\0' "$p"; fi
done
printf '%s\\0' "$@" | attributes \${follow:+-L} || exit
printf '\\0'
`;

/**
 * Lists `$source`, or if there is none, what the shell words `$globs` match in the folder `$start`. Names that the
 * `find` tests in `$skip` match are not entered. The output is fields that end in NUL: `file`, `folder` or `glob`, and
 * then batches. A batch is a count; for each entry a letter with its path, and its target; and their attributes.
 */
export const LIST_SOURCE = `${COMMON}
describe='${DESCRIBE.replaceAll("'", "'\\''")}'
list_below() {
  eval "set -- \\"\\$1/.\\" $skip"
  find "$@" -exec sh -c "$describe" sh '' {} + || exit
}

anchor "$source"
if [ -d "$path" ]; then
  cd "$path" && printf 'folder\\0' && list_below .
  exit
elif [ -e "$path" ]; then
  printf 'file\\0' && sh -c "$describe" sh yes "$path"
  exit
fi

[ -z "$globs" ] || anchor "$start/"
[ -n "$globs" ] || path=\${path%/*}/
above=\${path%/}
while [ -n "$above" ] && [ ! -e "$above" ]; do above=\${above%/*}; done
[ ! -d "$above/" ] || [ -x "$above/" ] || fail 'Permission denied'
[ -n "$globs" ] && [ -d "$path" ] || exit ${NO_SUCH_SOURCE}
[ -r "$path" ] || fail 'Permission denied'
cd "$path" || exit
printf 'glob\\0'
eval "set -- $globs"
IFS=''
for glob; do
  for match in ./$glob; do
    case $match in ./.) ;; */. | */..) continue ;; esac
    if [ -d "$match" ]; then list_below "$match"; fi
  done
done
for glob; do
  for match in ./$glob; do if [ -f "$match" ]; then printf '%s\\0' "$match"; fi; done
done | xargs -0 sh -c "[ \\$# -gt 1 ] || exit 0; $describe" sh yes
`;

const IN_FOLDER = `${COMMON}
anchor "$folder"
cd "$path" || exit
`;

/** Both take paths below `$folder` on their input, each ending in NUL. The second may print several archives. */
export const DIGEST_FILES = `${IN_FOLDER}digests || :\n`;
export const GET_FILES = `${IN_FOLDER}COPYFILE_DISABLE=1 xargs -0 tar -chf -\n`;

export const GET_FILE = `${IN_FOLDER}cat "$file"\n`;

/** Gives `$owner`, which is `$user` and `$group`, to the paths on its input that lack it, and prints those. */
export const SET_OWNER = `${COMMON}
export user group owner
xargs -0 sh -c '${MISOWNED} -exec chown -h "$owner" {} +' sh
`;
