base_user: shop
base_home: /srv/shop
base_packages: [jq, tree]
base_folders: [releases, shared]
base_open_files: 4096
