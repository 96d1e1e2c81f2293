# shellcheck shell=sh
# Finds the files of the inventories, and sends them to the reader as the records that received.awk describes.
# These functions run in a subshell that writes to awk, with patterns switched on.

send_texts() {
  local _text=''
  for _text; do printf '%s\001%s\001' "$_text" "$_mark"; done
}

# send_inventories PATH_OR_LIST...
send_inventories() {
  local _given='' _path='' _folders_sent=''
  set +f
  for _given; do
    resolve_path "$_start_folder" "$_given"
    _path=$_r
    case $_given in
      *,*) [ -e "$_path" ] || { send_texts list "$_given"; continue; } ;;
    esac
    send_texts given "$_given"
    send_source inventory "$_path" is_inventory_name
    [ -d "$_path" ] || _path=${_path%/*}
    send_variable_folders "${_path%/}"
  done
}

send_variable_folders() {
  local _entry=''
  case $_folders_sent in *"$_mark$1$_mark"*) return 0 ;; esac
  _folders_sent=$_folders_sent$_mark$1$_mark
  send_texts folder "$1"
  for _entry in "$1/group_vars" "$1/host_vars"; do
    ! is_closed_folder "$_entry" || send_source inventory "$_entry" false
  done
  for _entry in "$1"/group_vars/* "$1"/host_vars/*; do
    ! is_listed "$_entry" || send_source variables "$_entry" is_variables_name
  done
}

# send_source ROLE PATH TEST sends a file or, of a folder, the files at any depth whose names pass the test.
send_source() {
  local _is_wanted="$3" _folders_seen=''
  send_texts "$1" "$2"
  send_files_under "$2"
}

send_files_under() {
  local _entry=''
  if [ ! -d "$1" ]; then
    send_file "$1"
  elif is_closed_folder "$1"; then
    send_texts unreadable "$1" 'permission denied'
  elif is_first_visit "$1"; then
    for _entry in "${1%/}"/*; do
      if is_listed "$_entry" && "$_is_wanted" "${_entry##*/}"; then send_files_under "$_entry"; fi
    done
  fi
}

send_file() {
  if [ ! -e "$1" ]; then
    send_texts unreadable "$1" 'there is no such file'
  elif [ ! -r "$1" ]; then
    send_texts unreadable "$1" 'permission denied'
  elif read_bytes "$1" 8 it; then
    send_texts file "$1" "$_r"
  else
    send_texts unreadable "$1" "${_error#cannot read it: }"
  fi
}

is_closed_folder() { [ -d "$1" ] && ! { [ -r "$1" ] && [ -x "$1" ]; }; }

# A link back to a folder is not followed again.
is_first_visit() {
  _r=$(cd -P "$1" && pwd -P)
  case $_folders_seen in *"$_mark$_r$_mark"*) return 1 ;; esac
  _folders_seen=$_folders_seen$_mark$_r$_mark
}

# A pattern that matches nothing stays as it is written. Backups are passed over.
is_listed() {
  case $1 in *~) return 1 ;; esac
  [ -e "$1" ] || [ -L "$1" ]
}

# Ansible passes over the same names in a folder of inventories.
is_inventory_name() {
  case $1 in
    group_vars | host_vars | vars_plugins) return 1 ;;
    *.orig | *.bak | *.retry | *.cfg | *.md | *.txt | *.rst | *.rpm | *.swp | *.py[co]) return 1 ;;
  esac
}

is_variables_name() {
  case $1 in
    *.yml | *.yaml | *.json) return 0 ;;
    *.*) return 1 ;;
  esac
}
