"""This machine's addresses, read from its own interfaces with no outside call."""

import ipaddress
import os
import re
import socket
from urllib.parse import urlsplit

import psutil

from engine.errors import InputError

EVERY_INTERFACE = ("0.0.0.0", "::")
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "vmware", "virtualbox", "tun", "utun", "tap", "wg")


def is_loopback(host: str) -> bool:
    """Whether a host name or address reaches this machine only."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def host_name(url: str) -> str:
    """Return the host in an address, or an empty text."""
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""


def stated_url() -> str:
    """Return BINSIGHT_URL, the address that people use when a proxy or a name stands before the server."""
    url = os.environ.get("BINSIGHT_URL", "").strip().rstrip("/").lower()
    if url and not re.fullmatch(r"https?://[^/?#@\s]+", url):
        raise InputError(f"BINSIGHT_URL must be an address with no path, such as https://binsight.example, not {url}.")
    return url.removesuffix(":443" if url.startswith("https") else ":80")  # as browsers write it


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
