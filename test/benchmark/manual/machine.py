"""The description of the machine that measures."""
import ctypes
import json
import os
import platform
import subprocess


def describe_machine() -> str:
    listing = subprocess.check_output(["lscpu", "--json"], env=os.environ | {"LC_ALL": "C"})
    cpu = {entry["field"].rstrip(":"): entry["data"] for entry in json.loads(listing)["lscpu"]}
    flags = cpu.get("Flags", "").split()
    vectors = "AVX-512" if "avx512f" in flags else "AVX2" if "avx2" in flags else platform.machine()
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2 ** 30
    # The kernels that OpenBLAS picks decide the speed of CHOLMOD and MUMPS.
    core = ctypes.CDLL("libopenblas.so.0").openblas_get_corename
    core.restype = ctypes.c_char_p
    return (f"The machine is {'virtual' if 'hypervisor' in flags else 'physical'}, with "
            f"{cpu['CPU(s)']} cores of an {cpu['Model name']} (family {cpu.get('CPU family')}, "
            f"{vectors}), {gigabytes:.0f} GB and "
            f"{platform.freedesktop_os_release()['PRETTY_NAME']}. "
            f"OpenBLAS ran its {core().decode()} kernels.")
