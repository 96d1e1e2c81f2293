# shellcheck shell=sh
# A job with `resources` runs in an srun of its own, which waits until Slurm has them free.
run_with_resources() {
  local _own_transport='' _gpus="--gpus=$_job_gpus"
  [ "$_job_on" = local ] || eval "_own_transport=\${_srun_$_job_on-}"
  if [ -n "$_local" ]; then
    _own_transport=''
  elif [ -z "$_own_transport" ]; then
    place_name
    log warn "\`resources\` has no effect: $_r is no Slurm node"
  else
    case ${_job_cpus:-1} in *[!0-9]*) fail "resources.cpus is \"$_job_cpus\", which is not a whole number" || return ;; esac
    [ "${_job_gpus:-0}" != 0 ] || _gpus=--gres=none
    quote "s$_gpus"
    _own_transport="$_own_transport s--exact s--cpus-per-task=${_job_cpus:-1} $_r"
  fi
  dispatch_job
}
