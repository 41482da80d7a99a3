"""Fetch the paper's 160 instances, E. Falkenauer's, from J. E. Beasley's OR-Library. Only a user's click does this."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError
from .catalogue import Catalogue
from .files import read_path

ORLIB_ADDRESS = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/"
ORLIB_FILES = {  # with their SHA-256
    "binpack1.txt": "891fe4b3be86371b120ccaf37ce4525b5b0a2fc249d38725cd3216fbaa42b172",
    "binpack2.txt": "86fd8c3d3007047b2ed2e6d2d09924c04d286070968804643d20fd56f9123331",
    "binpack3.txt": "24ef075e7f6f26f55dddba907d2d4fc117b04ac543e0a35d595b3635435e1e02",
    "binpack4.txt": "a87d04d0157b829a21538ca2e52331c55f367440a9f9e131f2a97290e415ebc6",
    "binpack5.txt": "33cb019a3f05d972abeffdc37ebc6ee31bf84c69b5b2a7a0443b41277a74f546",
    "binpack6.txt": "b832c391bdd36221cc3e0285af474717ebd83481e7ee50a9bd88339fb8bbfd6b",
    "binpack7.txt": "30eb806cab226c398f9a524cad04d19dc64494e5e8778cb22357cd463e112ab8",
    "binpack8.txt": "841eb57d0417a70e9b60c617c590671ace73f39445a0424257a121c4876eadf6",
}
PAPER_SETS = ("u120", "u250", "u500", "u1000", "t60", "t120", "t249", "t501")  # what those files are called once read

_TIMEOUT_SECONDS = 15


def download_paper_sets(
    catalogue: Catalogue,
    address: str = ORLIB_ADDRESS,
    files: Mapping[str, str] = ORLIB_FILES,
) -> list[str]:
    """Add each file that arrives with the right hash to the catalogue, and return the sets' names.

    If any does not, raise `InputError`, which says which files to fetch by hand.
    """
    import pooch  # slow to import, and needed once in a store's life

    pooch.get_logger().setLevel("WARNING")
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    names: list[str] = []
    missing, cause = list(files), ""
    with tempfile.TemporaryDirectory() as folder:
        for file, digest in files.items():
            try:
                path = pooch.retrieve(address + file, f"sha256:{digest}", file, folder, downloader=downloader)
            except OSError as error:  # which the errors of requests are
                if (response := getattr(error, "response", None)) is None:
                    cause = "the server could not be reached"
                    break
                cause = f"the server answered {response.status_code}"
            except ValueError:
                cause = "what arrived is not the published file"
            else:
                names += catalogue.add(read_path(Path(path)), "downloaded")
                missing.remove(file)
    if missing:
        raise InputError(
            f"The download failed: {cause}. Fetch {', '.join(missing)} by hand from {address} "
            "and upload them on the Benchmarks page."
        )
    return names
