# Removes an operation's scratch folder, when the controller could not answer its question. The trap does the work.
. ./scratch.sh
