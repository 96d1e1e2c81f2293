cache_user: memcache
cache_config: /etc/memcached.conf
