description: Release to one server, and roll back if the check fails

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
  # To send a build, use: sftp_copy: { source: build, destination: "{root}/releases/{version}" }
  - name: upload
    write: { content: "{version}\n", destination: "{root}/releases/{version}/VERSION", remote: true }

  - name: note the current release
    remote: readlink {root}/current || true
    capture: previous

  - name: switch
    steps:
      - name: link
        remote: ln -sfn releases/{version} {root}/current
      - name: check
        remote: grep -xF {version} {root}/current/VERSION
        retry: { attempts: 3, delay: 1s }
    on-fail:
      - name: roll back
        when: previous !== ''
        remote: ln -sfn {previous} {root}/current
