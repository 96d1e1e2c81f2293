web_default_user: www-data
web_sites: /etc/nginx/sites-enabled
