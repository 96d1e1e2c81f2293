# shellcheck shell=sh
# The Slurm provider.
# Set by a scenario that calls `inventory()`.
_describe_node=''

# allocate_nodes PROVIDER KEEP FUNCTION [SETTING VALUE]... waits for nodes, and puts them in the inventory.
allocate_nodes() {
  local _provider="$1" _keep="$2" _give_back=cancel_allocation _held='' _lease='' _lease_env='' _detail='' _options='' _arguments=''
  local _heard='' _complaint='' _cluster='' _running_job=''
  begin_action "$1" || return
  "$3" && shift 3 && salloc_settings "$@" || return
  env_words
  _lease_env=$_r
  open_lease
  if [ -n "$_running_job" ]; then
    # A job that was there before is not this run's to end.
    _detail=$_running_job _give_back=:
    hold_lease
  else
    request_job || return
  fi
  quote "$_detail"
  slurm "scontrol --details show job $_r" || return
  admit_nodes "$(printf %s "$_heard" | awk "$_awk_slurm_nodes")"
}

# Waits for a new job, which the lease then holds, and leaves its id in _detail.
request_job() {
  quote "--job-name=$_scenario"
  slurm "exec salloc $_r --no-bell$_options$_arguments --no-shell" hear_salloc
  set -- $?
  [ -z "$_detail" ] || hold_lease
  [ "$1" = 0 ] && [ -n "$_detail" ] || { aborted || fail "Slurm gave $_provider no nodes: ${_complaint%; }"; return 1; }
  log info "Slurm job $_detail is granted${_keep:+; \`scancel $_detail\` ends it}"
  # Even a run that is killed holds nothing.
  [ -n "$_keep" ] || eval "start_apart env $_cluster"' sh -c "$_code_cancel_allocation" scc "$_tmp/job.$_detail" $$ "$_detail" </dev/null'
}

salloc_settings() {
  while [ $# -gt 0 ]; do
    add_salloc_option "$1" "$2" || return
    shift 2
  done
}

add_salloc_option() {
  local _word='' _text="${2#?}"
  case $1:$_text in
    args:*)
      case $2 in l*) eval "set -- $_text" ;; *) set -- "$2" ;; esac
      for _word; do quote "${_word#?}" && _arguments="$_arguments $_r"; done
      return
      ;;
    job:*) _running_job=$_text && return ;;
    nodes: | partition: | time: | gpus: | account: | gpus:0) return 0 ;;
    time:[0-9]*[a-z]) to_duration "$2" time && _text=$(((_r + 59999) / 60000)) || return ;;
    nodes:* | partition:* | time:* | gpus:* | account:*) ;;
    *) fail "Slurm has no setting \"$1\"" 'use nodes, partition, time, gpus, account, args, job' || return ;;
  esac
  quote "--$1=$_text"
  _options="$_options $_r"
}

# slurm CODE [SINK] runs one of Slurm's programs. The scenario's env may be what names the cluster.
slurm() {
  local _job_on=local _cwd='' _job_stdin='' _code='' _script_env="$_lease_env" _script_sink="${2-}" _program="${1%% *}" _word=''
  run_script '' "$1" '' || return
  _cluster=''
  eval "set -- $_lease_env"
  for _word; do
    case $_word in SLURM_CONF=*) quote "$_word" && _cluster=$_r ;; esac
  done
  [ "$_code" = 0 ] || fail "$_program failed: ${_complaint%"$_nl"}"
}

hear_salloc() {
  local _line="${2%"$_nl"}"
  _line=${_line#salloc: }
  case $_line in
    'Granted job allocation '*) _detail=${_line##* } ;;
    'job '*' queued'*) _line=${_line#job } && log info "Slurm job ${_line%% *} is waiting for nodes" ;;
    *) _complaint="$_complaint${_line#error: }; " ;;
  esac
}

# Each line has a list of nodes, their count of GPUs, and the srun option for a shell that shares all of one with the other steps.
# With --mem=0 a step may use all of the job's memory, and takes none from the others, which would otherwise wait.
admit_nodes() {
  local _line='' _node='' _name='' _srun='' _word='' _number=''
  for _line in $1; do
    quote "${_line%%/*}"
    slurm "scontrol show hostnames $_r" || return
    for _node in $_heard; do
      _name=$_node _srun=''
      ! host_find "$_node" || _name=$_node@$_detail
      eval "set -- ${_cluster:+env $_cluster}"
      for _word in "$@" srun "--jobid=$_detail" "--nodelist=$_node" --nodes=1 --ntasks=1 --mem=0 --job-name=scc --mpi=none --quiet \
        --unbuffered --export=PATH,HOME,USER,LOGNAME,SHELL,LANG,TZ,SLURM_CONF; do
        quote "s$_word"
        _srun="$_srun $_r"
      done
      host_add "$_name" "$_provider" || return
      _number=$_r _word=${_line##*/}
      host_set "$_number" host "s$_node"
      host_set "$_number" transport "l$_srun s--overlap${_word:+ s$_word}"
      eval "_srun_$_number=\$_srun"
      share "_srun_$_number"
      append _held "$_name" "$_number" ''
      save_lease
      [ -z "$_describe_node" ] || "$_describe_node" "${_line#*/}" || return
    done
  done
  [ -n "$_held" ] || fail "Slurm job $_detail ended as soon as it began" || return
  conclude_checkout
}

# describe_node GPUS/OPTION. srun needs no address, so a name that only the cluster can resolve is no fault.
describe_node() {
  local _address="$_node"
  quote "$_node"
  slurm "scontrol --oneliner show node $_r" || return
  case $_heard in *' NodeAddr='*) _address=${_heard#* NodeAddr=} && _address=${_address%%[[:space:]]*} ;; esac
  _r=$(getent ahostsv4 "$_address" 2>/dev/null)
  _r=${_r%%[[:space:]]*}
  json_string "${_r:-$_address}" && _address=$_r
  json_string "$_detail"
  host_set "$_number" details "s{\"gpus\":${1%%/*},\"ip\":$_address,\"job\":$_r}"
}

# The allocation ends with its last host.
cancel_allocation() {
  local _heard='' _complaint='' _cluster='' _watcher=''
  [ -z "$2" ] || return 0
  slurm "scancel --quiet $_detail" || return
  { read -r _watcher <"$_tmp/job.$_detail" && kill "$_watcher"; } 2>/dev/null
  return 0
}
