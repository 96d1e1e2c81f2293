# shellcheck shell=sh
# The inventory. A host is a number; 0 is the default host. Its fields and variables are lazy slots of its store.
_hosts='' _all_hosts='' _has_server='' _has_providers='' _host_name_0=localhost _host_tags_0=''
_empty_groups='' _inventory_secrets=''
# A host that `-i` gave keeps its fields in another way: see site/hosts.sh.
_find_site_field=false

# define_host NUMBER NAME [TAG...]
define_host() {
  local _number="$1"
  note_change define_host "$@"
  eval "_host_name_$1=\$2"
  shift 2
  quote_all "$@"
  eval "_host_tags_$_number=\$_r"
  case $_number in
    0) _has_server=1 ;;
    unknown) ;;
    *) _hosts="$_hosts $_number" _all_hosts="$_all_hosts $_number" ;;
  esac
}

host_add() {
  local _number=1
  ! host_find "$1" || fail "there is already a host named $1" || return
  for _r in $_all_hosts; do [ "$_r" -lt "$_number" ] || _number=$((_r + 1)); done
  # Another branch may be adding hosts too.
  until claim_file "$_tmp/host-number.$_number"; do
    [ -e "$_tmp/host-number.$_number" ] || fail_for_room || return
    _number=$((_number + 1))
  done
  define_host "$_number" "$@"
  _r=$_number
}

host_remove() {
  note_change host_remove "$1"
  replace_all "$_hosts " " $1 " ' '
  _hosts=${_r% }
}

host_variable() {
  canonical_name "$2"
  # A name that no scenario can spell is never read.
  case $_r in '' | *[!A-Za-z0-9_]*) ;; *) store_put "0h0h$1" "$_r" "$3" ;; esac
}

host_set() { store_put "0h0h$1" "field__$2" "$3"; }

host_name() { eval "_r=\$_host_name_$1"; }

host_find() {
  local _number=''
  for _number in $_hosts ${_has_server:+0}; do
    host_name "$_number"
    [ "$_r" != "$1" ] || { _r=$_number; return 0; }
  done
  return 1
}

# host_value NUMBER FIELD. `credentials` is the scenario's, and fills in what a host leaves out.
host_value() {
  local _host="$1" _in_scope="H0h0h$1 b0" _in_env=''
  if "$_find_site_field" "$1" "$2"; then
    [ -n "$_r" ] || credentials "$2"
  elif eval "[ \"\${_v0h0h$1_field__$2+set}\" ]"; then
    get_variable "field__$2"
  else
    _r=''
    credentials "$2"
  fi
}

host_field() { host_value "$1" "$2" && _r=${_r#?}; }

# host_fact name|address|port|tags
host_fact() {
  [ "$_host" != unknown ] || unknown host || return
  set -- "$1" "${_host:-0}"
  case $1 in
    name) host_name "$2"; _r=s$_r ;;
    address) address_text "$2" && split_address "$_r" && _r=s$_r ;;
    port)
      written_in_address "$2" port
      if [ -n "$_r" ]; then _r=s$_r; else host_value "$2" port || return; fi
      to_integer "${_r:-n22}" port && _r=n$_r
      ;;
    tags) eval "eval \"set -- \$_host_tags_$2\""; text_list "$@" ;;
    *) _r='' ;;
  esac
}

text_list() {
  local _text='' _texts=l
  for _text; do append _texts "s$_text"; done
  _r=$_texts
}

builtin_host() {
  local _facts=t _fact=''
  for _fact in name tags address port; do
    host_fact "$_fact" || return
    append _facts "$_fact" "$_r"
  done
  _r=$_facts
}

builtin_username() {
  written_in_address "${_host:-0}" user
  [ -n "$_r" ] || host_field "${_host:-0}" username || return
  _r=s${_r:-${USER-$(id -un)}}
}

# They are masked from the start. One that cannot be worked out matters only once it is needed.
mask_passwords() {
  local _number='' _field=''
  for _number in 0 $_hosts; do
    for _field in password sudo_password passphrase; do
      ! host_field "$_number" "$_field" || add_secret "$_r"
    done
  done
  eval "set -- $_inventory_secrets"
  for _field; do
    case $_field in
      @*) for _number in $_hosts; do mask_on_host "$_number" "${_field#@}"; done ;;
      *) add_secret_value "$_field" ;;
    esac
  done
}

# mask_on_host NUMBER FUNCTION: the function gives a secret, which may be made from that host's variables.
mask_on_host() {
  local _host="$1" _in_scope="H0h0h$1 b0" _in_env=''
  ! "$2" || add_secret_value "$_r"
}

mark_selected() {
  local _number=''
  for _number; do
    eval "[ \"\$_host_status_$_number\" ]" || set_shared "_host_status_$_number" untouched
  done
}
