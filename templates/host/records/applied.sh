# Does with a key of `applied` what $__scc_verb says. It prints `homeless` instead if this account can keep no records.
. ./applied-keys.sh

if [ "$(id -u)" != 0 ] && ! has_home_for_records; then
  echo homeless
  exit 0
fi
case ${__scc_verb:?} in
  look) list_applied ;;
  prepare) prepare_applied && list_applied ;;
  record) record_applied ;;
  forget) forget_applied ;;
esac
