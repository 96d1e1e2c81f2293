# Unpacks a tree's archive in the working folder, which is private, and makes sure that it held what was asked for.
. ./entries.sh
. ./encoding.sh
: "${is_fetch?}"

unpack_archive() {
  expect_programs tar find
  if [ -n "$is_fetch" ]; then
    take_input tar -xmof -
    refuse_unlisted_files
    expect_listed_files
  elif [ -n "${is_exact-}" ]; then
    take_input tar -xopf -
    expect_last_file
  else
    take_input tar -xmopf -
    expect_last_file
  fi
  separate_hard_links
}

# The archive of a fetch is not trusted. Once it is known to have brought no link, no later step can be led outside.
refuse_unlisted_files() {
  others=$(find . ! -type f ! -type d) || exit
  unpacked_count=$(find . -print0 | tr -cd '\000' | wc -c)
  listed_count=$(each_entry 'is_sent || kind == "folder" && path != "." { count++ } END { print count + 1 }')
  if [ -n "$others" ] || [ $((unpacked_count)) -gt "$listed_count" ]; then
    fail 'the host sent something that was not asked for'
  fi
}

# tar does not notice an archive that ends between two files. They come in the order of the list.
expect_last_file() {
  all_entries=$entries
  entries=$(printf '%s\n' "$entries" | awk '/\t(content|comparison)$/ { last = $0 } END { print last }')
  expect_listed_files
  entries=$all_entries
}

# A log may have grown since it was listed, so sizes count only where the encoding has no last line to show that all
# has come.
expect_listed_files() {
  learn arrived is_sent print_attributes
  export SCC_ENCODING="$encoding"
  each_entry '
    is_sent {
      split(fact["arrived", path], arrived, " ")
      if (arrived[1] !~ /^-/ || ENVIRON["SCC_ENCODING"] == "raw" && arrived[4] "" != size) exit 1
    }' || fail 'only part of the files arrived'
}

# tar links files that are one file at the source, but here each has a mode and an owner of its own.
separate_hard_links() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  find . -type f -links +1 -exec sh -c '
    for file; do
      cp -p "$file" ../copy && mv -f ../copy "$file" || exit
    done' sh {} + || exit
}
