# shellcheck shell=sh
# An older version of a product does not replace a newer one. The host compares the two.

# refuse_downgrades SUSPECT DELEGATE... SUSPECT is the account that may hold another login user's runs.
refuse_downgrades() {
  local _suspect="$1" _at_stake='' _selector='' _number=''
  [ -z "$_allows_downgrade" ] && performer contacts_machines && hosts_with_records || return 0
  _at_stake=$_r
  shift
  for _selector; do
    match_hosts "s$_selector" || continue
    for _number in $_r; do is_among "$_number" "$_at_stake" || _at_stake="$_at_stake $_number"; done
  done
  # shellcheck disable=SC2086
  on_each_machine look_for_newer_version $_at_stake
}

look_for_newer_version() {
  local _lists='' _listed_accounts='' _other_hosts='' _become='' _machine=''
  machine_name
  _machine=$_r
  if enter_place '' && gather_lists "$_suspect" &&
    ask_with_input "$_lists" newer version "$_product_version" other_hosts "$_other_hosts"; then
    [ -z "$_r" ] || fail "$_machine has $_product_name ${_r%"$_nl"}, which is newer than $_product_version" \
      '--undo takes the newer run back; --allow-downgrade installs over it'
    return
  fi
  set -- "the version of $_product_name on $_machine cannot be read: $_error"
  # What becomes of a host that is down is for the steps to say.
  if [ -n "$_error_kind" ]; then log warn "$1"; else fail "$1"; fi
}
