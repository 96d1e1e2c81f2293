. ../../../templates/host/system/administration.sh
. ../../../templates/host/system/init.sh
. ./systemd.sh
. ./openrc.sh

# need_rights WHAT
need_rights() {
  [ "$scope" = user ] || need_root "$1"
}

# reversed_unmasked FIELD VALUE. A unit can be neither enabled nor started while it is masked.
reversed_unmasked() {
  [ "$masked" != true ] || reversed_by service name "$name" ${scope:+scope "$scope"} masked true
  reversed_by service name "$name" ${scope:+scope "$scope"} ${masked:+masked false} "$@"
}

enable_service() {
  need_rights "enable $name"
  reversed_by service name "$name" ${scope:+scope "$scope"} enabled false
  change "enable $name" "${init}_enable"
}

disable_service() {
  need_rights "disable $name"
  if [ "$init" = openrc ]; then
    each_item "$(runlevel_links)" keep_old
  else
    reversed_unmasked enabled true
  fi
  change "disable $name" "${init}_disable"
}

settle_enabled() {
  case $("${init}_enabled"):$enabled in
    false:true) enable_service ;;
    true:false) disable_service ;;
    fixed:false) refuse "$name cannot be disabled, since it starts when another unit needs it" ;;
  esac
}

start_service() {
  need_rights "start $name"
  reversed_by service name "$name" ${scope:+scope "$scope"} state stopped
  change "start $name" "${init}_run" start
}

stop_service() {
  need_rights "stop $name"
  if [ "$previous" = started ]; then
    reversed_unmasked state started
  else
    needs_no_reversal
  fi
  change "stop $name" "${init}_stop"
}

# renew_service restart|reload. A rollback does it again, on the files that it has restored.
renew_service() {
  need_rights "$1 $name"
  repeat_afterwards service name "$name" ${scope:+scope "$scope"} state "$state" unless_stopped true
  change "$1 $name" "${init}_run" "$1"
}

settle_state() {
  case $previous:$state in
    started:stopped | failed:stopped) stop_service ;;
    started:restarted) renew_service restart ;;
    started:reloaded) renew_service reload ;;
    *: | *:stopped | started:started) ;;
    stopped:*) [ "$unless_stopped" = true ] || start_service ;;
    failed:*) start_service ;;
  esac
}

expect_form name "$name" '[A-Za-z0-9_][A-Za-z0-9_.:@\\-]*' "the name of one service, such as nginx"
init=$(find_init)
[ -n "$init" ] || refuse 'neither systemd nor OpenRC is running on the host'
"${init}_prepare"
previous=$("${init}_state")
result previous "$previous"
[ -z "$masked" ] || settle_masked
[ -n "$state$enabled" ] || [ -z "$masked$restart_systemd" ] || exit 0

if [ "$previous" != absent ]; then
  [ -z "$enabled" ] || settle_enabled
  settle_state
elif [ "$enabled" = true ] || { [ "${state:-stopped}" != stopped ] && [ "$unless_stopped" != true ]; }; then
  refuse_missing "there is no service named $name"
else
  needs_earlier_change "there is no service named $name"
fi
