"""Writes one data set in the ways that NumPy, pandas, h5py and GWpy do, and the bins that it should give."""

import json

import h5py
import numpy as np
import pandas as pd
from astropy import units
from gwpy.frequencyseries import FrequencySeries
from gwpy.timeseries import TimeSeries, TimeSeriesDict
from scipy.signal import get_window

RATE, LENGTH, GPS = 100, 1250, 1126259446.5
random = np.random.default_rng(1)
s1, s2 = random.normal(loc=3, size=(2, LENGTH))
time = GPS + np.arange(LENGTH) / RATE
table = np.column_stack([time, s1, s2])

strain = {name: TimeSeries(x, t0=GPS, sample_rate=RATE, name=f"{name}:STRAIN") for name, x in [("H1", s1), ("L1", s2)]}
for name, series in strain.items():
    for extension in ["hdf5", "txt", "csv"]:
        series.write(f"gwpy-{name}.{extension}")
    np.save(f"{name}.npy", series.value)
TimeSeriesDict({series.name: series for series in strain.values()}).write("gwpy-dict.hdf5")
TimeSeries(np.r_[s1[:37], s2, s1], t0=GPS - 0.37, sample_rate=RATE, name="L1").write("gwpy-longer.hdf5")
TimeSeries(s1, times=(1000 * GPS + 10 * np.arange(LENGTH)) * units.ms, name="H1").write("gwpy-ms.hdf5")
strain["H1"].asd().write("gwpy-asd.hdf5")

with h5py.File("h5py.hdf5", "w") as file:
    file.update({"run/time": time, "run/s1": s1, "run/s2": s2, "run/gain": 1.0})
with h5py.File("h5py-records.hdf5", "w") as file:
    file["data"] = np.rec.fromarrays(table.T, names="time,s1,s2")
with h5py.File("big-endian-records.hdf5", "w") as file:
    file["data"] = np.rec.fromarrays(table.T, names="time,s1,s2", formats="<f8,>f8,<f8")
with h5py.File("h5py-big-endian.hdf5", "w") as file:
    file["data"] = table[:, 1:].astype(">f8")
with h5py.File("lzf.hdf5", "w") as file:
    file.create_dataset("strain", data=s1.round(1), compression="lzf")
with h5py.File("huge.hdf5", "w") as file:
    file.create_dataset("strain", shape=(2**27,), dtype="f8", chunks=True)
with h5py.File("damaged.hdf5", "w") as file:
    offset = file.create_dataset("strain", data=s1, compression="gzip").id.get_chunk_info(0).byte_offset
with open("damaged.hdf5", "r+b") as file:
    file.seek(offset + 100)
    file.write(bytes(100))

np.save("series.npy", table)
np.save("series-rows.npy", np.array([time, s1, s2]))
np.save("series-fortran.npy", np.asfortranarray(table))
np.save("series-big-endian.npy", table.astype(">f8"))
np.save("series-float32.npy", table[:, 1:].astype(np.float32))
np.save("series-float32-times.npy", (table - [GPS, 0, 0]).astype(np.float32))
np.save("records.npy", np.rec.fromarrays(table.T, names="time,s1,s2"))
np.save("integers.npy", [3, 1, 2])
np.savez("archive.npz", table)
np.savetxt("series.txt", table, header="time s1 s2")
np.savetxt("series.txt.gz", table)
frame = pd.DataFrame({"L1": s2, "GPS time": time, "H1": s1})
frame.to_csv("pandas.csv")
frame.to_csv("pandas-german.csv", sep=";", decimal=",", encoding="utf-16", index=False)

frequency = np.fft.rfftfreq(LENGTH, 1 / RATE)
spectra = np.fft.rfft([s1, s2]) / 50
np.save("spectra.npy", np.column_stack([frequency, *(part for x in spectra for part in (x.real, x.imag))]))
np.save("spectra-complex.npy", np.column_stack([frequency, *spectra]))
np.save("spectra-complex64-32.npy", np.array([frequency, *spectra], dtype=np.complex64))
np.savetxt("spectra-complex.txt", np.column_stack([frequency, *spectra]))
for name, spectrum in zip(strain, spectra):
    for extension in ["hdf5", "txt"]:
        FrequencySeries(spectrum, df=RATE / LENGTH, name=name).write(f"gwpy-fft-{name}.{extension}")

window = get_window(("tukey", 0.125), LENGTH)
tapered = np.fft.rfft([window * (x - x.mean()) for x in (s1, s2)]) * np.sqrt(2 / np.sum(window**2))
ours = TimeSeries.read("ours.hdf5", format="hdf5.gwosc")
in_band = lambda bins: np.ascontiguousarray(bins[:, 125:175]).view(float).tolist()
read_back = [ours.t0.value, ours.sample_rate.value, *ours.value]
with open("expected.json", "w") as file:
    json.dump({"series": in_band(tapered), "spectra": in_band(spectra), "readBack": read_back}, file)
