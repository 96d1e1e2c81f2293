# shellcheck shell=sh
# shellcheck disable=SC2015,SC2034,SC2154
# Puts what pack.sh printed at `$destination`, or under `$name` inside it when `$into` is set, and prints `changed` if
# anything did. All arrives in a private folder first. `$mode`, `$folder_mode`, `$user` and `$group` are enforced. For a
# fetch from `$host`, no link inside the destination is followed, and `$claims` records whose each path is.
# shellcheck disable=SC2016,SC2317
owner=$user${group:+:$group} stage='' made='' changed=''

clean_up() {
  [ -z "$stage" ] || rm -rf "$stage" 2>/dev/null || { chmod -R u+rwx "$stage" && rm -rf "$stage"; }
  [ -z "$made" ] || rmdir "$made" 2>/dev/null
}
trap clean_up EXIT

find_root() {
  anchor "$destination"
  if [ "$kind" != glob ] && [ -n "$into" ] && [ "$name" != . ]; then path=${path%/}/$name; else is_named=yes; fi
  while [ "$path" != "${path%/}" ] && [ "$path" != / ]; do path=${path%/}; done
  hops=0
  while [ -L "$path" ] && { [ -z "$host" ] || [ -n "$is_named" ]; }; do
    [ $((hops += 1)) -le 40 ] || fail 'too many levels of symbolic links'
    target=$(readlink "$path") || exit
    case $target in /*) path=$target ;; *) path=${path%/*}/$target ;; esac
  done
  if [ "$kind" = glob ] && ! exists "$path"; then mkdir -p "$path" && made=$path changed=changed || exit; fi
  [ -d "${path%/*}/" ] || mkdir -p "${path%/*}/" || exit
  root=$(cd "${path%/*}/" && pwd -P) || exit
  root=${root%/}/${path##*/}
}

receive() {
  folder=${root%/*}/
  [ ! -d "$root" ] || [ -L "$root" ] || folder=$root/
  [ -w "$folder" ] || folder=${TMPDIR:-/tmp}/
  stage=$(mktemp -d "$folder.scc-XXXXXXXX") || exit
  if [ "$kind" = file ]; then taker='cat >tree'; else taker='(cd tree && tar -xmopf -)' && mkdir "$stage/tree" || exit; fi
  (
    cd "$stage" && umask 022 || exit
    TAKE="base64 -d | { $taker || : >failed; cat >/dev/null; }" awk '
      $0 == "-next" { close(ENVIRON["TAKE"]); next }
      $0 == "-end" { whole = 1; next }
      $0 != "" { print | ENVIRON["TAKE"] }
      END { exit !whole }'
  ) || fail 'only part of the files arrived'
  [ ! -e "$stage/failed" ] || exit 1
  [ "$kind" != file ] || { : >>"$stage/tree" && chmod "$source_mode" "$stage/tree"; } || exit
}

dress() {
  if [ -n "$host" ]; then
    find "$1" ! -type f ! -type d ! -type l -exec rm -f {} + &&
      find "$1" ! -type l \( -perm -4000 -o -perm -2000 \) -exec chmod ug-s {} + || exit
  fi
  if [ -n "$owner" ]; then
    # chown clears the setuid bit.
    find "$1" -type f \( -perm -4000 -o -perm -2000 \) -exec sh -c 'for p; do
      bits=u+; [ ! -u "$p" ] || bits=u+s; [ ! -g "$p" ] || bits=$bits,g+s
      chown "$0" "$p" && chmod "$bits" "$p" || exit; done' "$owner" {} + -o -exec chown -h "$owner" {} + || exit
  fi
  [ -z "$mode" ] || { find "$1" -type d -exec chmod "$folder_mode" {} + && find "$1" -type f -exec chmod "$mode" {} +; } || exit
}

# each_below ACTION FROM TO
each_below() {
  for entry in "$2"/* "$2"/.[!.]* "$2"/..?*; do
    if exists "$entry"; then "$1" "$entry" "$3/${entry##*/}"; fi
  done
}

is_folder() { [ -d "$1" ] && [ ! -L "$1" ]; }
is_in_the_way() { exists "$1" && { [ -z "$host" ] || [ ! -L "$1" ]; }; }

claim() {
  [ -d "$claims${1%/*}" ] || mkdir -p "$claims${1%/*}" 2>/dev/null
  if [ -f "$claims$1" ]; then
    IFS= read -r other <"$claims$1"
    [ "$other" = "$host" ] || fail "fetching from $host would overwrite $1, which this run fetches from $other" 73
  else
    set -C
    { printf '%s\n' "$host" >"$claims$1"; } 2>/dev/null || { [ -f "$claims$1" ] && sleep 1 && claim "$1"; }
    set +C
  fi
}

# A clash is refused before anything is written.
check() {
  if is_folder "$1"; then
    if is_in_the_way "$2" && [ ! -d "$2" ]; then fail "$2: it is a file, and the source is a folder" 74; fi
    if [ -n "$host" ] || [ -d "$2" ]; then each_below check "$1" "$2"; fi
    return
  fi
  if [ -L "$1" ]; then
    ! is_folder "$2" || fail "$2: it is a folder, and the source is a link" 74
  elif is_in_the_way "$2" && [ -d "$2" ]; then
    [ "$kind" != file ] || fail 'it is a folder' 71
    fail "$2: it is a folder, and the source is a file" 74
  fi
  [ -z "$host" ] || claim "$2"
}

is_settled() { [ -n "$(find "$1" -prune ${2:+-perm "$2"} ${user:+-user "$user"} ${group:+-group "$group"} -print)" ]; }

settle_owner() { [ -z "$owner" ] || is_settled "$1" '' || { chown -h "$owner" "$1" && changed=changed; } || exit; }

# Moved into the folder above, so that a folder which another upload has just made is not entered.
move_in() {
  changed=changed from=${1%/*}/${2##*/} was_closed=''
  if is_folder "$1" && [ ! -w "$1" ]; then was_closed=yes && chmod u+w "$1" || exit; fi
  [ "$from" = "$1" ] || mv "$1" "$from" || exit
  if [ -L "$2" ] && { [ -d "$2" ] || is_folder "$from"; }; then rm -f "$2" || exit; fi
  if refusal=$(mv -f "$from" "${2%/*}/" 2>&1); then
    [ -z "$was_closed" ] || chmod u-w "$2" || exit
  elif is_folder "$from" && is_folder "$2"; then
    merge "$from" "$2"
  else
    fail "$refusal"
  fi
}

update() {
  if [ -f "$2" ] && [ ! -L "$2" ] && cmp -s "$1" "$2"; then
    if [ -z "$mode$owner" ] || is_settled "$2" "$mode"; then return; fi
  fi
  examine "$1"
  result=$(destination=$2 size=$now_size new_mode=$now_mode sum='' append='' && put_file <"$1") || exit
  changed=${result:-$changed}
}

merge() {
  if [ -L "$1" ]; then
    if [ -L "$2" ] && [ "$(readlink "$1")" = "$(readlink "$2")" ]; then settle_owner "$2"; else move_in "$1" "$2"; fi
  elif ! is_in_the_way "$2"; then
    move_in "$1" "$2"
  elif [ -d "$1" ]; then
    [ "$kind:$2" = "glob:$root" ] || settle_owner "$2/."
    [ -w "$1" ] || chmod u+rwx "$1" || exit
    each_below merge "$1" "$2"
  else
    update "$1" "$2"
  fi
}

is_named=''
read -r kind source_mode && [ -n "$kind" ] || fail 'nothing arrived'
find_root
receive
check "$stage/tree" "$root"
dress "$stage/tree"
# Once files start to move, a lost link must not leave the job half done.
trap '' HUP PIPE
merge "$stage/tree" "$root"
made=''
echo "$changed"
