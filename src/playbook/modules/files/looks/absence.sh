# Prints why a path cannot be looked at, if that is more than its absence.
#   subject  the path
#   follows  not empty if a link at its end is followed
case $(LC_ALL=C ls -d ${follows:+-L} -- "$subject" 2>&1 >/dev/null) in
  *': Not a directory') echo 'Not a directory' ;;
  *': Too many levels of symbolic links' | *': Symbolic link loop') echo 'Too many levels of symbolic links' ;;
esac
