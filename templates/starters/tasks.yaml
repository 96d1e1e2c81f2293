description: Entry points for a project, each also a tool of scc mcp

# What runs when no entry point is named.
steps:
  - sequence: verify

sequences:
  verify:
    description: Lint and test side by side, then package
    steps:
      - name: pipeline
        parallel:
          - { name: lint, local: echo linting }
          - { name: test, local: echo testing }
          - { name: package, local: echo packaging, needs: [lint, test] }

  size:
    description: How many kilobytes a folder takes
    inputs:
      folder: { type: path, default: . }
    steps:
      - local: du -sk -- {folder}
        extract:
          kilobytes: { patterns: ['^\d+'], as: integer }
    returns: ${{ kilobytes }}
