"""NC files for tests."""

import io
import zipfile


def nc(mark="P1", length="1200.00", count=2, profile="RHS100*50*3", code="M", angles=(0, 0, 0, 0), order="J1"):
    head = [order, "7", "1", mark, "S355", count, profile, code, length, "100.00", "50.00", "3.00", "3.00", "6.00"]
    head += ["6.60", "0.29", *angles, "", "", "", ""]
    return ("ST\r\n** a comment\r\n" + "".join(f"  {cell}\r\n" for cell in head) + "EN\r\n").encode("cp1252")


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()
