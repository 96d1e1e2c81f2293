# shellcheck shell=sh
# The hosts of a scenario with `site`, which `-i` gives where the script runs. The folder `inventory` reads them.
# dash gets slower with each variable that it has, so a host's fields and variables are two tables, not a slot each.

# Each fault is noted as a reason not to start.
take_site_hosts() {
  local _last_site_host=0
  _find_site_field=find_site_field _find_site_slot=find_site_slot
  [ -n "$_inventories" ] || fail 'this scenario takes its hosts from an inventory' \
    'give one with -i FILE; --inventory-template prints one to fill in' || { refuse_run; return 1; }
  eval "read_site $_inventories" || return
  local _number=0 _gathered='' _newly_gathered=''
  while [ "$_number" -lt "$_last_site_host" ]; do
    _number=$((_number + 1))
    gather_text " $_number"
  done
  _hosts=$_gathered$_newly_gathered _all_hosts=$_gathered$_newly_gathered
}

# add_site_host NAME TAGS FIELDS VARIABLES
add_site_host() {
  _last_site_host=$((_last_site_host + 1))
  eval "_host_name_$_last_site_host=\$1 _host_tags_$_last_site_host=\$2"
  eval "_host_fields_$_last_site_host=\$3 _host_variables_$_last_site_host=\$4"
}

# find_site_field NUMBER FIELD is true for a host of the site, and gives the field if it has one.
find_site_field() {
  eval "_r=\${_host_fields_$1-}"
  [ -n "$_r" ] && member "$_r" "$2"
}

# find_site_slot STORE NAME gives the slot, if the store is that of a host of the site and has one of that name.
find_site_slot() {
  case $1 in H*) eval "member \"\${_host_variables_${1#H0h0h}-}\" \"\$2\"" ;; *) return 1 ;; esac
  [ -n "$_r" ]
}

# --list-hosts, which ends the script.
list_hosts_if_asked() {
  [ "$_request" = list-hosts ] || return 0
  define_scenario && check_limit
  [ -z "$_end_faults" ] || finish_run
  within_limit "$_hosts" && list_site_hosts "$_r" && exit 0
}
