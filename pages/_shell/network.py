"""This machine's addresses, read from its own interfaces with no outside call."""

import ipaddress
import socket

import psutil

EVERY_INTERFACE = ("0.0.0.0", "::")
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "vmware", "virtualbox", "tun", "utun", "tap", "wg")


def is_loopback(host: str) -> bool:
    """Whether a host name or address reaches this machine only."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def local_addresses() -> list[str]:
    """Return the IPv4 addresses on which colleagues may reach this machine, the likeliest first."""
    is_up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), ipaddress.IPv4Address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in is_up and entry.family == socket.AF_INET
    ]
    found.sort(key=lambda pair: (pair[1].is_link_local, pair[0], not pair[1].is_private))
    return [str(address) for _, address in found if not address.is_loopback]


def site_urls(host: str, port: int, scheme: str = "http") -> list[str]:
    """Return the addresses of a server that listens on `host`, the likeliest first."""
    hosts = (local_addresses() or ["127.0.0.1"]) if host in EVERY_INTERFACE else [host]
    return [f"{scheme}://[{name}]:{port}" if ":" in name else f"{scheme}://{name}:{port}" for name in hosts]
