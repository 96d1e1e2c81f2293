cache_port: 11311
cache_megabytes: 32
