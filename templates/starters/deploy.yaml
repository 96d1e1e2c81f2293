description: Release to one server, and roll back if the check fails

# --history lists the runs that changed the server, and --undo takes back the newest.
history: true

# The login comes from ~/.ssh/config and your agent, unless you add `credentials`.
server:
  host: "{address}"

variables:
  required:
    address: { label: Server, description: "A name from ~/.ssh/config, or an address", default: localhost }
    version: { label: Version, default: 1.0.0, pattern: '\w[\w.-]*' }
  defined:
    root: apps/demo

steps:
  - name: deploy
    rollback: true
    steps:
      - name: build
        write: { content: "{version}\n", destination: "{root}/build/VERSION", remote: true }
      # To send your own build, name its folder or archive as `source`, and leave out `remote` and the step above.
      - name: switch
        release: { source: "{root}/build", remote: true, root: "{root}", name: "{version}" }
      # For a service, wait for its `url` or `port`.
      - name: check
        wait_for: { path: "{root}/current/VERSION", contains: "{version}", timeout: 10s }
