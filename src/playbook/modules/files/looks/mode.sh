# Prints what the mode $letters makes of a file with the mode $old.
. ../../../../../templates/host/operations/modes.sh

mode_after "$letters" "$old" file
printf %s "$new_mode"
