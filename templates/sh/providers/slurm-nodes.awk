# From `scontrol --details show job`, prints NODES/GPUS/OPTION for each group of nodes. A step asks for the job's total of
# GPUs unless told otherwise, and one node may not have so many.
/TresPerJob=[^ ]*gpu/ { has_total = 1 }
/^[ \t]+Nodes=/ {
  lists[++count] = substr($1, 7)
  for (rest = $0; match(rest, /gpu(:[^:(,]+)?:[0-9]+/); rest = substr(rest, RSTART + RLENGTH)) {
    found = substr(rest, RSTART, RLENGTH)
    sub(/.*:/, "", found)
    gpus[count] += found
  }
}
END { for (i = 1; i <= count; i++) print lists[i] "/" (gpus[i] + 0) "/" (has_total ? gpus[i] ? "--gpus=" gpus[i] : "--gres=none" : "") }
