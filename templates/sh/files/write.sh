# shellcheck shell=sh
_serialize=''

# write_file VALUE DESTINATION MODE OWNER SUDO IS_REMOTE APPEND
write_file() {
  local _job_on=local _path="$2" _settings='' _sudo='' _become='' _heard='' _complaint=''
  local _job_stdin="${1#?}" _cwd="$_cwd" _timer='' _has_stalled=''
  local _destination='' _size='' _digest='' _verb="${7:+append to}"
  case $2 in
    /dev/stdout | /dev/stderr) begin_action "${_verb:=write} $2" ;;
    *) begin_looking "${_verb:=write} $2" ;;
  esac || return
  [ -n "$2" ] || fail 'the destination is empty' || return
  ! names_folder "$2" || fail "cannot write $2: it names a folder" "end the destination in the file's name" || return
  case $1 in
    '') fail 'the content has no value' || return ;;
    [lt]*) "$_serialize" "$1" "$2" && _job_stdin=$_r || return ;;
  esac
  case $2 in /dev/stdout | /dev/stderr)
    write_to_stream "${2#/dev/}" "$_job_stdin"
    return
    ;;
  esac
  file_settings "$3" "$4" "$5" || return
  if [ -n "$6" ]; then
    _job_on=${_acts_on:-0}
  else
    local_path "$2"
    _path=$_r _cwd=''
  fi
  # With the digest, a host that has this text need not stage it to compare.
  [ -n "$7" ] || _digest=$(written_text | sha256_of)
  add_settings destination "$_path" size ${#_job_stdin} source_mode '' append "$7" digest "${_digest%% *}" encoding raw is_fetch ''
  [ -z "$_validate" ] || add_settings validate "$_validate"
  _destination=$_path _size=${#_job_stdin}
  enter_place "$_sudo" && put_or_foresee "$_verb" written_text transfer "write $_path" _code_receive_file text
}

written_text() { printf %s "$_job_stdin"; }

write_to_stream() {
  local _rest="$2"
  while [ "$_rest" != "${_rest#*"$_nl"}" ]; do
    output "$1" "${_rest%%"$_nl"*}$_nl"
    _rest=${_rest#*"$_nl"}
  done
  [ -z "$_rest" ] || output "$1" "$_rest"
  _changed=true
}

# A list or table goes out in the format that the file's extension names.
serialize_data() {
  case $2 in
    *.[Jj][Ss][Oo][Nn]) value_json "$1" 2 && _r=$_r$_nl ;;
    *.[Yy][Aa][Mm][Ll] | *.[Yy][Mm][Ll]) value_yaml "$1" ;;
    *.[Tt][Oo][Mm][Ll]) value_toml "$1" ;;
    *)
      case $1 in l*) _r=list ;; *) _r=table ;; esac
      fail "the content is a $_r, and the name $2 does not say in what format to write it" \
        'end the name in .json, .yaml or .toml, or make the content text with toJson(), toYaml() or join()'
      ;;
  esac
}
