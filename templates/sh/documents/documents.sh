# shellcheck shell=sh
# Variable files and inventories share one reader of YAML and TOML.

# Gives its awk code.
document_reader() {
  _r=$_awk_unicode$_awk_decode$_awk_json$_awk_document_values$_awk_document_lines$_awk_quoted_text$_awk_brackets
  _r=$_r$_awk_yaml_blocks$_awk_yaml_leaves$_awk_toml_tables
}
