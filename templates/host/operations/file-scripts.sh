# An operation names the scripts of ../files that it needs in its definition's `scripts`, and gets each as a variable.

# run_file_script CODE NAME=VALUE... runs one, with these inputs.
run_file_script() (
  script_code=$1
  shift
  for input; do
    eval "${input%%=*}=\${input#*=}"
  done
  # The operation records its changes itself.
  unset __scc_run
  eval "$script_code"
)
