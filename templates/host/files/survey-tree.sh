# Takes the entries that a folder should hold, and prints those that need something, with the folders above them.
# It changes nothing.
#   destination  the folder, which need not exist
#   mode         four octal digits that every file should have, or empty
#   user, group  who should own every entry; either may be empty
#   is_fetch     not empty if no link in the destination may be followed
#   is_exact     optional; not empty to give each file its entry's mode, and a new one the time that the archive has;
#                a file then replaces a link
#   answer_early not empty to answer `everything`, without reading the entries, if the folder does not exist
. ./destination.sh

look_at_targets() {
  facts=$facts$newline$(
    each_entry 'kind == "link" && found_kind == "link" { print path }' | while IFS= read -r link; do
      unescape "$link"
      read_link "$unescaped"
      escape "$link_target"
      printf '=target\t%s\t%s\n' "$link" "$escaped"
    done
  )
}

# The digests have done their work, and are left out to keep the next request short.
print_needs() {
  each_entry "$refuse_clashes"'
    function need_of_content(   found_digest) {
      if (found_kind != "file" || found_size != size) return "content"
      found_digest = digest_here()
      if (digest == "-" || found_digest == "-") return "comparison"
      return digest == found_digest ? "" : "content"
    }
    function need_of_entry() {
      if (found_kind == "") return kind == "file" ? "content" : "making"
      if (kind == "file" && need_of_content() != "") return need_of_content()
      if (kind == "link" && fact["target", path] != target) return "making"
      if (has_owner && !(("owned", path) in fact)) return "attributes"
      return kind == "file" && given_mode != "" && given_mode != found_mode ? "attributes" : "nothing"
    }
    function print_folder(folder) {
      if (unprinted[folder] == "") return
      if (folder != ".") print_folder(folder_above(folder))
      print unprinted[folder]
      unprinted[folder] = ""
    }
    { need = need_of_entry() }
    need == "nothing" && kind != "folder" { next }
    { line = kind OFS mode OFS size OFS "-" OFS path OFS target OFS need }
    need != "nothing" {
      print_folder(parent)
      print line
    }
    need == "nothing" { unprinted[path] = line }'
}

if [ -n "${answer_early?}" ] && ! find_destination; then
  echo everything
  exit 0
fi

entries=$(sed '/^special/d') || exit
if find_destination; then
  cd -P "$path" || exit
  look_at_entries
  learn digest 'kind == "file" && found_kind == "file" && size == found_size && digest != "-"' print_digests
  ! has_links || look_at_targets
  look_at_owners
fi
print_needs
