# Settings of the ctouch-fleet service; "ctouch-fleet serve --help" lists them all.
# After a change: sudo systemctl restart ctouch-fleet

# To serve other machines, over HTTPS. The group ctouch-fleet must be able to read both files.
#listen: 0.0.0.0:8443
#tls-cert: /etc/ctouch-fleet/fullchain.pem
#tls-key: /etc/ctouch-fleet/privkey.pem

# Or behind a proxy on this machine, as in /usr/share/ctouch-fleet/nginx.conf.
#trusted-proxies: 127.0.0.1

#time-zone: Europe/Amsterdam
