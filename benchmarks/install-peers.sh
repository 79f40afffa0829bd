#!/bin/sh
# Installs Debian's libfec, VOLK and IT++ where it can. The benchmarks skip a missing one by name.
PEERS="g++ libfec-dev libvolk2-dev libitpp-dev"
dpkg -s $PEERS >/dev/null 2>&1 && exit 0
if command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
    apt-get update -qq
    for peer in $PEERS; do apt-get install -y -qq "$peer" >/dev/null || echo "skipped $peer"; done
else
    echo "For the rows that need C peers: sudo apt-get install $PEERS"
fi
