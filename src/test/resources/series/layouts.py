"""Writes the HDF5 files beside it with h5py. Each data set holds 1 to 160, in 4 rows of 40."""
import h5py
import numpy as np

ROWS = np.arange(1, 161, dtype="f4").reshape(4, 40)
GREATEST = {"fixed": (4, 40), "roomy": (5, 250), "growable": (4, None), "roomy_growable": (9, None), "tree": (None, None)}

with h5py.File("layouts.h5", "w", libver=("v110", "v110"), userblock_size=512) as file:
    file["plain"] = ROWS
    for name, shape in GREATEST.items():
        file.create_dataset(name, data=ROWS, chunks=(3, 7) if name == "tree" else (1, 1), maxshape=shape)
    file.create_dataset("packed", data=ROWS, chunks=(3, 16), maxshape=(4, None), compression="gzip", shuffle=True)
    holed = file.create_dataset("holed", ROWS.shape, "f4", chunks=(1, 10), maxshape=(4, None), fillvalue=np.nan)
    holed[:, :10], holed[:, 20:] = ROWS[:, :10], ROWS[:, 20:]

with h5py.File("links.h5", "w", libver=("v110", "v110")) as file:
    file["plain"], file["growable"] = -ROWS, -ROWS
    file["to_plain"] = h5py.ExternalLink("layouts.h5", "plain")
    file["to_growable"] = h5py.ExternalLink("layouts.h5", "growable")
    skipping = file.create_dataset("skipping", data=ROWS, chunks=(1, 40), shuffle=True)
    skipping.id.write_direct_chunk((1, 0), ROWS[1].tobytes(), filter_mask=1)
    layout = h5py.VirtualLayout(ROWS.shape, "f4")
    layout[:] = h5py.VirtualSource("layouts.h5", "plain", ROWS.shape)
    file.create_group("virtual").create_virtual_dataset("x", layout)
    file.create_group("external").create_dataset("x", ROWS.shape, "f4", external=[("raw.dat", 0, ROWS.nbytes)])
