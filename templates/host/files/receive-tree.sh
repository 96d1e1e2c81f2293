# Gives a folder what a survey found that it needs, and prints `changed` if anything did. Its input is an archive of
# the files that the survey asked for, if it asked for any. Nothing is replaced until all has arrived.
#   entries   the survey's answer
#   encoding  `raw` or `base64`
#   validate  optional: see validate.sh
#   destination, mode, user, group, is_fetch, is_exact: as for survey-tree.sh
# shellcheck disable=SC2317 # ShellCheck does not see that `perform` and `trap` call these functions.
. ./plan.sh
. ./arrival.sh
. ./put-file.sh

size='' made_root='' arrival='' plan='' changed=''

clean_up() {
  trap '' HUP INT PIPE TERM
  remove_stages
  [ -z "$made_root" ] || rmdir "$root" 2>/dev/null
  end_recording
}

record_tree() {
  [ -n "${__scc_keeps_files-}" ] || return 0
  anchor "$destination"
  record_transfer keep_listed "$path" "$(each_entry '{ print path }')"
}

remove_stages() {
  [ -n "$arrival" ] || return 0
  remove_all "$arrival"
  perform stages remove_all
  arrival=''
}

remove_all() {
  rm -rf "$@" 2>/dev/null || { chmod -R u+rwx "$@" && rm -rf "$@"; }
}

enter_destination() {
  if ! find_destination; then
    [ -z "$is_fetch" ] || [ ! -L "$path" ] || rm -f "$path" || exit
    mkdir -p "$path" || exit
    made_root=yes changed=changed
  fi
  cd -P "$path" || exit
  root=$PWD
}

# Adds to `facts`, and sets `busiest`. In a folder that has just been made only the folder itself is worth a look.
look_at_destination() {
  all_entries=$entries
  [ -z "$made_root" ] || entries=${entries%%"$newline"*}
  look_at_entries
  look_at_owners
  look_at_folders
  look_at_acls
  busiest=$(print_busiest_folder) || exit
  [ -z "$made_root" ] || busiest=.
  unescape "$busiest"
  busiest=$unescaped entries=$all_entries
}

# Makes the private folder `$arrival`, in which the archive is unpacked, and names the stages after it.
make_arrival() {
  folder=${busiest:+$root/$busiest}
  arrival=$(mktemp -d "${folder:-${TMPDIR:-/tmp}}/.scc-XXXXXXXX") || exit
  stage=${arrival##*/}.stage
}

# Where `mode` lets someone read the files, they may also enter a new folder.
choose_folder_mode() {
  SCC_FOLDER_MODE=$(printf %04o $((0$mode & 0777 | (0$mode & 0444) >> 2 | 0700)))
  export SCC_FOLDER_MODE
}

# A file takes its group, ACL and security context from the folder that it is made in, and a rename would keep those.
# `ls` shows whether any folder here hands such things down.
folders_hand_down() {
  {
    ls -ld "$arrival"
    perform stages ls -ld
  } | awk '/^d.....[sS]/ || /^d.........[+.]/ { found = 1 } END { exit !found }'
}

# carry_to_stage FOLDER PATH...
carry_to_stage() {
  folder=$1
  shift
  if [ -n "$must_copy" ] && [ "$folder" != "$busiest" ]; then
    cp -RP "$@" "$root/$folder/$stage/" && rm -rf "$@"
  else
    mv "$@" "$root/$folder/$stage/"
  fi
}

# Each file is judged with the others that have arrived beside it.
validate_arrivals() {
  [ -n "${validate-}" ] || return 0
  each_entry 'is_sent { print path }' | while IFS= read -r arrived; do
    unescape "${arrived#./}"
    validate_candidate "$PWD/$unescaped" "$unescaped"
  done || exit
}

fill_stages() {
  perform stages mkdir -m 700
  must_copy=''
  ! folders_hand_down || must_copy=yes
  mkdir "$arrival/tree" || exit
  (
    cd "$arrival/tree" || exit
    perform folders mkdir -p
    case $entries$newline in
      *"${tab}content$newline"* | *"${tab}comparison$newline"*) unpack_archive ;;
    esac
    perform links ln -sn --
    validate_arrivals
    perform carry carry_to_stage
  ) || exit
  # chown clears the setuid bit, so the modes come last.
  perform old_owners chown
  perform staged_owners chown -hR "$owner"
  perform staged_modes chmod
  # A copy has lost the mode that it had in the archive, and the modes in a fetched archive are not trusted.
  [ -z "$must_copy$is_fetch" ] || perform archived_modes chmod
}

# move_into FOLDER PATH...
move_into() {
  folder=$1
  shift
  mv -f "$@" "$folder/" 2>/dev/null && return
  for unmoved; do
    ! exists "$unmoved" || move_one "$unmoved" "$folder/${unmoved##*/}"
  done
}

# move_one FROM TO
move_one() {
  refusal=$(mv -f "$1" "${2%/*}/" 2>&1) && return
  if is_real_folder "$1" && is_real_folder "$2"; then
    # Hosts that share a file system race to make the same folder, and the loser fills the winner's.
    for child in "$1"/* "$1"/.[!.]* "$1"/..?*; do
      ! exists "$child" || move_one "$child" "$2/${child##*/}"
    done
    return
  fi
  # Nothing can be renamed over a bind mount.
  case $refusal in
    *[Bb]usy*) if [ -f "$1" ] && [ -f "$2" ]; then put_alone '' "$2" "$1"; else fail "$refusal"; fi ;;
    *) fail "$refusal" ;;
  esac
}

# put_alone SOURCE_MODE PATH [FILE]
put_alone() {
  answer=$(
    exec <"${3:-$arrival/tree/$2}"
    destination=$2 source_mode=$1 encoding=raw size='' digest='' append='' validate=''
    [ -z "${is_exact-}" ] || mode=$1
    put_file
  ) || exit
  changed=${answer:-$changed}
}

# note_change COMMAND...
note_change() {
  changed=changed
  "$@"
}

put_in_place() {
  # Once files start to move, a lost link must not leave the job half done.
  trap '' HUP PIPE
  perform owners note_change chown -h "$owner"
  perform owners_behind_links note_change chown "$owner"
  perform links_in_the_way rm -f
  perform move note_change move_into
  made_root=''
  perform alone put_alone
  # Nothing could be removed from a folder that has been made read-only.
  remove_stages
  perform modes note_change chmod
}

trap clean_up EXIT
trap 'exit 1' HUP INT PIPE TERM
record_tree
enter_destination
look_at_destination
choose_folder_mode
make_arrival
plan=$(print_plan) || exit
fill_stages
put_in_place
echo "$changed"
