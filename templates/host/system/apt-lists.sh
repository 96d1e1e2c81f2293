# Prints when apt's lists were last fetched, in seconds since 1970. Only some systems keep a stamp of that.
apt_time_of_lists() {
  stat -c %Y /var/lib/apt/periodic/update-success-stamp 2>/dev/null || stat -c %Y /var/lib/apt/lists 2>/dev/null || echo 0
}
