#!/bin/sh
# boot.sh IMAGE FOLDER INIT... runs one machine until it is killed. It is the first process of mount, network and PID
# namespaces of its own, so nothing of the machine outlives it, and nothing outside can be reached from there.
set -eu
image=$1 folder=$2
shift 2
REBOOT=133

mount -t tmpfs tmpfs "$folder"
mkdir "$folder/changes" "$folder/work" "$folder/root"
mount -t overlay overlay -o "lowerdir=$image,upperdir=$folder/changes,workdir=$folder/work" "$folder/root"
touch "$folder/root/.throw-away"
# systemd-nspawn keeps locks and sockets here.
mount -t tmpfs tmpfs /run
ip link set lo up
# Of the kernel's parameters, only those of the machine's own network can be written.
export SYSTEMD_NSPAWN_API_VFS_WRITABLE=network

status=$REBOOT
while [ "$status" = $REBOOT ]; do
  status=0
  systemd-nspawn --quiet --register=no --keep-unit --console=pipe --resolv-conf=off --timezone=off --machine=box \
    --directory="$folder/root" --network-namespace-path=/proc/1/ns/net "$@" || status=$?
done
