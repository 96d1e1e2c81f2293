# Sent ahead of an operation whose fields come from a record. Those of the reversal $__scc_reversal never leave the
# host, since they may hold such things as an old password's hash. For a recorded step, $__scc_fields assigns them.

print_fields_folder() (
  . ./run-folder.sh
  find_run || fail 'its record has gone'
  printf %s "$run_folder/${__scc_reversal:?}/fields"
)

take_reversal_fields() {
  fields_folder=$(print_fields_folder) && [ -d "$fields_folder" ] || exit
  for field_file in "$fields_folder"/*; do
    case ${field_file##*/} in
      *[!a-z0-9_]*) continue ;;
    esac
    # The dot keeps the newlines that a value may end in.
    field_text=$(cat "$field_file" && echo .) || exit
    field_text=${field_text%.}
    eval "__scc_field_${field_file##*/}=\$field_text"
  done
}

if [ -n "${__scc_reversal-}" ]; then
  take_reversal_fields
else
  eval "${__scc_fields?}"
fi
