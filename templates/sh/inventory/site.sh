# shellcheck shell=sh
# The hosts of a site, from the inventories that are given where the script runs. One awk program reads them, and
# answers with calls of the functions here. `site_contract` is written for each scenario.

# read_site PATH_OR_LIST... gives each host to `add_site_host`, or else notes every fault and fails.
# needs: awk
read_site() {
  local _answer='' _reader='' _last_site_fault='' _listed_count=0 _gathered='' _newly_gathered=''
  local _list_format="$_format" _format="$_format" _wants_events="$_wants_events"
  # A list of hosts is all that stdout holds, so its warnings are no events.
  [ "$_request" != list-hosts ] || _format=text _wants_events=''
  inventory_reader
  _reader=$_r
  _answer=$(send_site "$@" | awk -v MARK="$_mark" "$_awk_common$_reader") || site_fault 'awk failed'
  # A script holds only the functions that its shell code names, so these are the ones that the answer may call.
  : log site_fault check_site_field check_site_value keep_site_default site_host
  # At a fault that ends the reading, the answer's last call is `fail`.
  [ -n "$_last_site_fault" ] || eval "$_answer" || site_fault "$_error" "$_help"
  [ -n "$_last_site_fault" ] || return 0
  _end_faults=$_end_faults$_gathered$_newly_gathered
  return 1
}

inventory_reader() {
  document_reader
  _r=$_r$_awk_received$_awk_received_files$_awk_inventory_faults$_awk_inventory_forms
  _r=$_r$_awk_inventory_scalars$_awk_inventory_numbers
  _r=$_r$_awk_ini$_awk_split_words$_awk_python_literal$_awk_python_strings$_awk_yaml_groups
  _r=$_r$_awk_members$_awk_host_patterns$_awk_group_order$_awk_precedence$_awk_references
  _r=$_r$_awk_connection_settings$_awk_ssh_arguments$_awk_ssh_fields$_awk_native_files$_awk_native_fields
  _r=$_r$_awk_host_fields$_awk_given_variables$_awk_secret_names$_awk_inventory_secrets
  _r=$_r$_awk_host_tags$_awk_contract_groups$_awk_contract_variables$_awk_contract_defaults$_awk_site_hosts
}

send_site() {
  send_texts "$_start_folder" "$1"
  site_contract
  send_inventories "$@"
  eval "set -- $_process_env"
  for _r; do send_texts environment "$_r"; done
  send_texts end ''
}

# site_fault MESSAGE [HELP]. Each host may have some, so they are gathered apart from the run's, which is faster.
site_fault() {
  local _end_faults=''
  # Two groups may find the same fault in one value.
  [ "$1" != "$_last_site_fault" ] || return 0
  _last_site_fault=$1
  fail "$@" || add_fault
  gather_text "$_end_faults"
}

# check_site_field PLACE NAME VALUE, for the fields that awk leaves to the script's own conversions.
check_site_field() {
  case $2 in
    connect_timeout) to_duration "$3" "$2" ;;
    *) to_boolean "$3" "$2" ;;
  esac || site_fault "$1: $_error" "$_help"
}

# site_host NAME TAGS FIELDS NUMBER...: the numbers are those of its values.
site_host() {
  local _site_name="$1" _site_tags="$2" _site_fields="$3" _site_variables=t _site_number=''
  [ -z "$_last_site_fault" ] || return 0
  [ "$_request" != list-hosts ] || note_listed_host "$@"
  shift 3
  for _site_number; do eval "_site_variables=\$_site_variables\$_site_entry_$_site_number"; done
  add_site_host "$_site_name" "$_site_tags" "$_site_fields" "$_site_variables"
}
