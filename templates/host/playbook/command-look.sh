# Answers one question before a playbook's command runs. It changes nothing.
#
# In: $__scc_question and $__scc_subject. Out: the answer, with no newline. Any exit code but 0 means "there is none".

: "${__scc_subject?}"

case ${__scc_question:?} in
  variable)
    # The task's own PATH may lack it.
    __scc_awk=$(command -v awk || command -pv awk)
    "$__scc_awk" 'BEGIN { if (!(ARGV[1] in ENVIRON)) exit 1; printf "%s", ENVIRON[ARGV[1]] }' "$__scc_subject"
    ;;
  home)
    case $__scc_subject in
      *[!A-Za-z0-9._-]* | [-0-9]*) exit 1 ;;
    esac
    eval "printf %s ~$__scc_subject"
    ;;
  folder)
    [ -d "$__scc_subject" ]
    ;;
  glob)
    set +f
    IFS=''
    for __scc_match in $__scc_subject; do
      if [ -e "$__scc_match" ] || [ -L "$__scc_match" ]; then exit 0; fi
    done
    exit 1
    ;;
  program)
    case $__scc_subject in
      */*)
        if [ ! -e "$__scc_subject" ]; then
          printf absent
        elif [ -d "$__scc_subject" ] || [ ! -x "$__scc_subject" ]; then
          printf closed
        fi
        ;;
      *)
        # `command -v` would find the shell's own commands too.
        set -f
        IFS=:
        for __scc_folder in $PATH; do
          [ ! -x "${__scc_folder:-.}/$__scc_subject" ] || exit 0
        done
        printf absent
        ;;
    esac
    ;;
esac
