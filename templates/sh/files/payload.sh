# shellcheck shell=sh
# The embedded files are one tar archive at the end of this script, in base64, 57 bytes to a line of 79. embedded_files
# calls its argument with each one's type, mode, size, hash, start, end, layer and path. A layer above 0 holds what is
# behind a link that the scenario also names.

_bundle_state=''

# `_archive_bytes` names one of the next two functions. Each takes a START and a LENGTH.
# needs: base64 tar tail head cut
stored_bytes() {
  local _lead="$(($1 % 57))"
  [ "$2" -gt 0 ] || return 0
  tail -c "+$((_bundle_size - _archive_tail + ($1 - _lead) * 79 / 57 + 1))" "$_bundle" 2>/dev/null |
    head -n "$(((_lead + $2 + 56) / 57))" | cut -c3- | base64 -d | tail -c "+$((_lead + 1))" | head -c "$2"
}

# A compressed archive is a gzip member for each `_block_size` bytes. `_block_starts` has their starts, and then the end.
# needs: gzip
decompressed_bytes() {
  local _first="$(($1 / _block_size + 1))" _after="$((($1 + $2 - 1) / _block_size + 2))" _span=''
  [ "$2" -gt 0 ] || return 0
  _span=$(printf '%s\n' "$_block_starts" | cut -d ' ' -f "$_first,$_after")
  # GZIP would give it options.
  stored_bytes "${_span% *}" $((${_span#* } - ${_span% *})) | (unset GZIP && exec gzip -dc 2>/dev/null) |
    tail -c "+$(($1 % _block_size + 1))" | head -c "$2"
}

note_bundle_state() { _bundle_state=$(print_bundle_state 2>/dev/null); }

# Changes whenever the script's file is written or replaced.
print_bundle_state() {
  stat -L -c '%i %s %z' "$_bundle" || stat -L -f '%i %z %Fc' "$_bundle"
}

# The files are read from the script long after it has checked itself, and it may have been built again meanwhile.
bundle_is_intact() {
  local _line='' _hash=''
  { read -r _ && IFS= read -r _line; } 2>/dev/null <"$_bundle" && [ "$_line" = "$_line_two" ] || return 1
  [ -z "$_bundle_state" ] || [ "$_bundle_state" != "$(print_bundle_state 2>/dev/null)" ] || return 0
  _hash=$({ read -r _ && read -r _ && sha256_of; } <"$_bundle")
  [ "${_hash%% *}" = "$_body_hash" ]
}

expect_intact_bundle() {
  bundle_is_intact ||
    fail "$_bundle has been changed or removed since this run began, so its embedded files cannot be read" \
      'leave a bundle as it is while it runs'
}

# The name that the archive has for PATH BASE HAS_BASE.
embedded_name() {
  local _rest="$1/" _name='' _part=''
  case $1 in
    /*) _name=/_root_ ;;
    \~ | \~/*) _name=/_home_ _rest=${_rest#?} ;;
    *) [ -z "$3" ] || _rest=$2/$_rest ;;
  esac
  while [ -n "$_rest" ]; do
    _part=${_rest%%/*} _rest=${_rest#*/}
    case $_part in
      '' | .) ;;
      ..) case $_name in /_root_) ;; '' | */_up_) _name=$_name/_up_ ;; *) _name=${_name%/*} ;; esac ;;
      *) _name=$_name/$_part ;;
    esac
  done
  _name=${_name#/}
  _r=${_name:-.}
}

note_named() {
  [ "$8" = "$_source" ] && [ "$1" != link ] || return 0
  _kind=$1 _source_mode=$2 _size=$3 _digest=$4 _start=$5 _end=$6 _layer=$7
}

note_range() {
  case ./$8/ in "$_prefix"/* | ./"$_prefix"/*) ;; *) return 0 ;; esac
  _start=${_start:-$5} _end=$6
  _first_layer=${_first_layer:-$7} _last_layer=$7
}

embedded_content() { "$_archive_bytes" $((_end - (_size + 511) / 512 * 512)) "$_size"; }

copy_embedded() {
  local _source='' _kind='' _source_mode='' _size='' _digest='' _start='' _end='' _layer=''
  embedded_name "$@"
  _source=$_r
  embedded_files note_named
  [ "$_kind" = file ] || return 1
  _r=$_tmp/embedded.$_start.$_branch/${_source##*/}
  [ ! -e "$_r" ] || return 0
  { mkdir -p "${_r%/*}" && embedded_content >"$_r" && [ $(($(wc -c <"$_r"))) = "$_size" ]; } 2>/dev/null ||
    fail "cannot unpack $1 in $_tmp" 'free some space, or set TMPDIR' || { rm -f "$_r" && return 1; }
  expect_intact_bundle || { rm -f "$_r" && return 1; }
}

# As resolve_source. A single file stays in the script; a folder or glob is unpacked, once.
find_embedded() {
  local _start='' _layer='' _first_layer='' _last_layer='' _prefix='' _place=''
  embedded_name "$@"
  _source=$_r _prefix=$_r _kind='' _source_file=''
  embedded_files note_named
  [ "$_kind" != file ] || return 0
  if [ -z "$_kind" ]; then
    case $1 in *[*?\[\{]*) ;; *) return 1 ;; esac
    _prefix=./${_source%%[*?\[\{]*} _prefix=${_prefix%/*}
  fi
  _start=''
  embedded_files note_range
  [ -n "$_start" ] || return 1
  _place=$_tmp/embedded.$_start-$_end
  if [ -z "$_kind" ] && [ "$_first_layer" != "$_last_layer" ]; then
    _place=$_place.linked _kept_links=$_place/kept
  fi
  in_turn embedded unpack_source || return
  _source_root=$_place/${_layer:-$_first_layer}
  [ -z "$_kind" ] || return 0
  case $1 in */) _source=$_source/ ;; esac
  _kind=$(list_source kind 2>/dev/null) || { _kept_links='' && return 1; }
}

unpack_source() {
  unpack_range "$_place" "$_start" "$_end" || return
  [ -n "$_kept_links" ] && [ ! -d "$_kept_links" ] || return 0
  mkdir "$_kept_links" "$_place/.scc-behind" && embedded_files lead_link_to_layer
  [ -z "$_error" ]
}

# A glob follows the links that it names, and what was behind such a link is in the next layer. So the link is led
# there, by way of a number under which the original is kept, in case the glob brings it as a link too.
lead_link_to_layer() {
  local _link="$_place/$7/$8" _behind="$_place/$(($7 + 1))/$8"
  [ "$1" = link ] && [ -L "$_link" ] && [ -e "$_behind" ] || return 0
  mv "$_link" "$_kept_links/$5" &&
    ln -s "$_behind" "$_place/.scc-behind/$5" &&
    ln -s "$_place/.scc-behind/$5" "$_link" && return
  fail "cannot unpack the embedded files in $_tmp"
}

unpack_range() {
  [ ! -e "$1.done" ] || return 0
  true >"${1%/*}/embedded.any"
  mkdir -p "$1" && { "$_archive_bytes" "$2" $(($3 - $2)) && dd if=/dev/zero bs=1024 count=1; } 2>/dev/null |
    (cd "$1" && unset TAR_OPTIONS && umask 022 && tar -xmopf -) 2>"$1.said" &&
    bundle_is_intact && true >"$1.done" && return
  expect_intact_bundle || return
  last_words "$1.said"
  fail "cannot unpack the embedded files in ${1%/*}: $_r" 'free some space, or set TMPDIR'
}

# A folder that nobody may write could not be emptied.
open_unpacked() {
  [ ! -e "$_tmp/embedded.any" ] || chmod -R u+rwx "$_tmp" 2>/dev/null
  return 0
}

# Links give way to what is behind them.
extract_embedded() {
  local _place=''
  _place=$(mktemp -d "$1/.scc-XXXXXXXX") && unpack_range "$_place/files" 0 "$_archive_length" || return
  (
    cd "$1" && cd "${_place##*/}/files" || exit
    find . ! -type l \( -perm -4000 -o -perm -2000 \) -exec chmod ug-s {} +
    set +f
    for _layer in *; do
      find "$_layer" -type l | while IFS= read -r _link; do
        [ ! -e "$((_layer + 1))/${_link#*/}" ] || rm -f "$_link"
      done
      (cd "$_layer" && tar -cf - .) | (cd ../.. && tar -xmopf -) || exit
    done
  )
  set -- $?
  chmod -R u+rwx "$_place" && rm -rf "$_place" && return "$1"
}
