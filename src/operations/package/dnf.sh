# What run.sh asks of dnf.
. ../../../templates/host/system/dnf.sh

dnf_option=''

dnf_prepare() {
  need_programs dnf rpm
}

dnf_list_installed() {
  rpm --query --all --queryformat '%{NAME} %{EVR} whole\n%{NAME}.%{ARCH} %{EVR} whole\n'
}

# dnf waits for its locks by itself.
dnf_wait() {
  :
}

dnf_prepare_refresh() {
  :
}

dnf_refresh() {
  dnf --assumeyes --refresh makecache </dev/null 2>&1
}

dnf_take_spec() {
  # Only a version or a file can ask for a downgrade.
  case $keep_newer:$1 in
    true:*[0-9]* | true:*.rpm) ! dnf_transaction --assumeno install "$1" | grep -q '^Downgrading:' || return 0 ;;
  esac
  add_line spec_words "$1"
}

# dnf_transaction OPTION ACTION WORD...
dnf_transaction() {
  local word
  for word; do
    shift
    case $word in
      *[' <>:/']=* | *://*) set -- "$@" "$word" ;;
      [!/-]*=*) set -- "$@" "${word%%=*}-${word#*=}" ;;
      *) set -- "$@" "$word" ;;
    esac
  done
  # dnf refuses the two together.
  [ "$state" != latest ] || has_line "$options" --nobest || set -- --best "$@"
  with_words "$options$newline$(printf '%s\n' "$@")" may_start_daemons dnf --setopt=clean_requirements_on_remove=False \
    --setopt=exit_on_lock=False --setopt=strict=True ${recommends:+"--setopt=install_weak_deps=$recommends"} \
    ${dnf_option:+"$dnf_option"}
}

# A row of dnf's table has five words, and a unit unless the size is in bytes. A long name puts the rest on the next line.
dnf_plan() {
  local output
  output=$(dnf_transaction --assumeno "$@") || case $output in
    *'Operation aborted'*) ;;
    *) fail "$output$newline$(cause_from_dnf "$output")" ;;
  esac
  printf '%s\n' "$output" | awk '
    /^[^ ]/ { section = $1; row = "" }
    !/^ / || section !~ /^(Installing|Upgrading|Downgrading|Removing)/ { next }
    $1 == "replacing" { if (NF < 5) sub(/\.[^.]*$/, "", $2); is_replaced[$2] = 1; next }
    split(row = row " " $0, words, " ") >= 5 {
      sub(/^0:/, "", words[3])
      print words[1], (section ~ /^Removing/ ? "-" : words[3])
      is_listed[words[1]] = 1
      row = ""
    }
    END { for (name in is_replaced) if (!(name in is_listed)) print name, "-" }'
}

dnf_perform() {
  local output
  output=$(dnf_transaction --assumeyes "$@") || fail "$output$newline$(cause_from_dnf "$output")"
  printf '%s\n' "$output"
}

dnf_use_no_repository() {
  dnf_option='--disablerepo=*'
}

# Reads paths such as ./tree-2.1-1.el9.x86_64.rpm.
dnf_index_by_name() {
  awk -v native="$(rpm --eval '%{_arch}')" '{ file = $0; sub(/.*\//, "", file) }
    file !~ / / && sub("\\.(" native "|noarch)\\.rpm$", "", file) && match(file, /-[^-]+-[^-]+$/) {
      print substr(file, 1, RSTART - 1), substr(file, RSTART + 1), $0
    }'
}

# A package may be asked for by a file that it holds.
dnf_offers() {
  case $(rpm --query --package --nosignature --queryformat '%|SOURCERPM?{%{ARCH}}|' "$1") in
    noarch | "$(rpm --eval '%{_arch}')") ;;
    *) return 0 ;;
  esac
  rpm --query --package --nosignature \
    --queryformat '[%{PROVIDENAME} %{=VERSION}-%{=RELEASE}\n][%{FILENAMES} %{=VERSION}-%{=RELEASE}\n]' "$1" | awk 'NF == 2'
}

dnf_unmet() {
  rpm --upgrade --test --oldpackage --replacepkgs --nosignature "$@" 2>&1 | awk '/ is needed by / && !/ is needed by \(installed\)/ {
    needer = $NF
    sub(/-[^-]+-[^-]+$/, "", needer)
    sub(/ is needed by .*/, "")
    sub(/^[ \t]+/, "")
    # Of a condition such as (a or b if c), any name will do for a first try.
    if (sub(/^\(/, "")) { sub(/\)$/, ""); sub(/ (if|unless) .*/, ""); gsub(/ (or|and|with) /, "|") }
    gsub(/ /, "")
    gsub(/\|/, " ")
    print needer, $0
  }'
}
