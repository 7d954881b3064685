#!/bin/sh
# Usage: loopback-only.sh COMMAND...
# Chromium probes an outside address whatever its flags say. As root, run it where only loopback exists.
[ "$(id -u)" -eq 0 ] || exec "$@"
exec unshare --net sh -c 'ip link set lo up && exec "$@"' sh "$@"
