# Unpacks the archive apart, and gives $destination what it lacks.
. ../../../templates/host/operations/source.sh
. ../../../templates/host/operations/archives.sh
. ../../../templates/host/operations/trees.sh
. ./direct.sh

expect_reachable "$destination"
expect_accounts "$owner_user" "$owner_group"
exists "$destination" || expect_makeable "$destination"
! exists "$destination" || [ -d "$destination" ] || refuse_missing "$destination is not a directory"

find_source_on_host "$source"
[ "$source_kind" = file ] || refuse "$source is a folder, and not an archive" "copy a folder with \`sftp_copy\`"
need_whole_source
if [ "$direct" = true ]; then
  unpack_directly
  exit 0
fi
unpack "$source_path" "$source" "$strip"
list_tree "$unpacked"
# A folder that is there already, such as /opt, is not the archive's to give away.
[ ! -d "$destination" ] || tree_entries=${tree_entries#*"$newline"}
survey_tree "$destination" "$owner_user" "$owner_group"

if [ -n "$tree_needs" ]; then
  keep_what_tree_replaces "$destination"
  change "unpack $source into $destination" copy_tree "$unpacked" "$destination" "$owner_user" "$owner_group"
fi
