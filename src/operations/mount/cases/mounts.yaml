systems: [systemd, busybox]
before: |
  mkdir -p /srv/shared /mnt/kept /mnt/grown /mnt/old /mnt/taken
  echo a >/srv/shared/a
  for name in kept grown old taken; do mount -t tmpfs -o size=1m tmpfs /mnt/$name; done
  printf '%s\n' '# theirs /mnt/old' 'tmpfs	/mnt/kept/  tmpfs  size=1m' 'tmpfs /mnt/grown tmpfs size=1m 0 0' \
    'tmpfs /mnt/old tmpfs size=1m 0 0' >/etc/fstab
cases:
  - case: a file system is mounted and listed, on a path with a space
    step: { path: /mnt/new one, source: tmpfs, type: tmpfs, options: [size=2m, noexec] }
    changes: [make the directory /mnt/new one, mount tmpfs on /mnt/new one, list /mnt/new one in /etc/fstab]
    holds: grep -F '/mnt/new\040one tmpfs rw,noexec' /proc/mounts && grep -xF 'tmpfs /mnt/new\040one tmpfs size=2m,noexec 0 0' /etc/fstab

  - case: a folder is bound
    step: { path: /mnt/bound, source: /srv/shared, options: bind, persist: false }
    changes: [make the directory /mnt/bound, mount /srv/shared on /mnt/bound]
    holds: test -e /mnt/bound/a && ! grep bound /etc/fstab

  - case: a line that is right keeps its spelling
    step: { path: /mnt/kept, source: tmpfs, type: tmpfs, options: size=1m }

  - case: new options reach the live mount
    step: { path: /mnt/grown, source: tmpfs, type: tmpfs, options: "size=3m,nosuid" }
    changes: ["remount /mnt/grown with size=3m,nosuid", list /mnt/grown in /etc/fstab]
    holds: grep '/mnt/grown .*nosuid.*size=3072k' /proc/mounts && test "$(grep -c grown /etc/fstab)" = 1

  - case: a file system is unmounted, and loses its line
    before: touch /mnt/old/data
    step: { path: /mnt/old, state: absent }
    changes: [unmount /mnt/old, remove /mnt/old from /etc/fstab]
    irreversible: what /mnt/old held was in memory only
    leaves: /mnt/old/data
    holds: test "$(cat /proc/mounts /etc/fstab | grep /mnt/old)" = '# theirs /mnt/old' && test -d /mnt/old

  - case: nothing is mounted over another mount
    step: { path: /mnt/taken, source: /srv/shared, options: bind }
    error: tmpfs is mounted on /mnt/taken already

  - case: what cannot be mounted is not listed
    before: mkdir /mnt/failed
    step: { path: /mnt/failed, source: tmpfs, type: tmpfs, options: nonsense }
    unforeseen: [mount tmpfs on /mnt/failed, list /mnt/failed in /etc/fstab]
    error: cannot mount tmpfs on /mnt/failed
    holds: "! grep failed /etc/fstab"

  - case: nofail does not hide a missing device
    before: mkdir /mnt/spare
    step: { path: /mnt/spare, source: /dev/no-such-disk, type: ext4, options: nofail }
    unforeseen: [mount /dev/no-such-disk on /mnt/spare, list /mnt/spare in /etc/fstab]
    error: cannot mount /dev/no-such-disk on /mnt/spare
    holds: "! grep spare /etc/fstab"

  - case: the root stays
    step: { path: /mnt/.., state: absent }
    error: / is never unmounted
