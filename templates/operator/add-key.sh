# Gives the private key on stdin to the ssh-agent that started this, and then runs its arguments.
# Exit code: 9 if the agent refuses the key.
ssh-add -q - || exit 9
exec "$@"
