"""Writes seeded HDF5 files for Hdf5Tests.fs: hdf5_cases.py FOLDER SEED COUNT.

Beside each file stand the numbers that h5py reads back from it, as doubles. cases.jsonl lists the files.
"""
import json
import random
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from h5py import h5d, h5f, h5p, h5s, h5t, h5z

Options = dict[str, Any]
Writer = Callable[[h5py.Group, str], object]

VERSIONS = {"earliest": h5f.LIBVER_EARLIEST, "v108": h5f.LIBVER_V18, "latest": h5f.LIBVER_LATEST}
NAMES = ["corr", "meson_0", "π", "γ₅ γμ", "介子", "é", "🙂", "a.b", "x" * 300, "y" * 5000]
REALS = [order + kind for order in "<>" for kind in "f8 f8 f8 f4 f4 f2 i1 i2 i4 i8 u1 u2 u4 u8".split()]
PAIRS = [
    "<c16",
    ">c8",
    [("re", "<f8"), ("im", "<f8")],
    [("re", ">f4"), ("im", ">f4")],
    [("Imag", "<i2"), ("Real", ">f8")],
    {"names": ["re", "im"], "formats": ["<f4", "<f8"], "offsets": [290, 8], "itemsize": 300},
]
TABLE = np.arange(600.0).reshape(60, 10)


def numbers(rng: random.Random, shape: tuple[int, ...], dtype: np.dtype) -> np.ndarray:
    """Numbers of the whole range, which hardly pack, or of a few values, which pack well."""
    source, array = np.random.default_rng(rng.getrandbits(32)), np.zeros(shape, dtype)
    if dtype.names:
        for name in dtype.names:
            array[name] = numbers(rng, shape, dtype[name])
    elif rng.random() < 0.3:
        array[...] = source.integers(5, rng.choice([6, 9, 100]), shape)
    elif dtype.kind in "iu":
        array[...] = source.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape, dtype.newbyteorder("="))
    else:
        array[...] = source.normal(size=shape) + (1j * source.normal(size=shape) if dtype.kind == "c" else 0)
    return array


def chunking(rng: random.Random, shape: tuple[int, ...], dtype: np.dtype) -> Options:
    """Between them, the limits and the chunks choose among all six kinds of index."""
    growth = rng.choice([[0], [0, 3, 40], [0, 3, None], [None]])
    limits = [None if (more := rng.choice(growth)) is None else length + more for length in shape]
    edges = [rng.choice([1, 2, rng.randint(1, length + 3), length]) for length in shape]
    options: Options = {
        "maxshape": tuple(limits),
        "chunks": tuple(min(edge, limit or edge) for edge, limit in zip(rng.choice([edges] * 5 + [shape]), limits)),
    }
    if rng.random() < 0.7:
        options.update(compression=rng.choice([None, 1, 9, "lzf"]), shuffle=rng.random() < 0.5)
        if dtype.kind in "iuf" and dtype.str[1:] != "f2" and rng.random() < 0.3:
            options["scaleoffset"] = rng.choice([2, 7]) if dtype.kind == "f" else 0
        else:
            options["fletcher32"] = rng.random() < 0.5
    if dtype.kind in "iuf" and rng.random() < 0.3:
        options["fillvalue"] = 7
    return options


def write_array(rng: random.Random, group: h5py.Group, name: str) -> str:
    shape = tuple(rng.randint(1, most) for most in rng.choice([[70], [40, 20], [40, 20], [200, 24], [9, 8, 3, 3]]))
    dtype = np.dtype(rng.choice(rng.choice([REALS, REALS, PAIRS])))
    array, plist = numbers(rng, shape, dtype), h5p.create(h5p.DATASET_CREATE)
    options = chunking(rng, shape, dtype) if rng.random() < 0.8 else {}
    twist = rng.choice(["none", "none", "early", "named type", "attributes", "holes", "resized", "checksum first"])
    if not options and array.nbytes < 60_000 and rng.random() < 0.5:
        plist.set_layout(h5d.COMPACT)
    elif twist == "early":
        plist.set_alloc_time(h5d.ALLOC_TIME_EARLY)
    elif twist == "checksum first" and options and "scaleoffset" not in options:
        plist.set_fletcher32()
    if twist == "named type":
        group["type"] = dtype
    data = group.create_dataset(name, shape, group.get("type", dtype), dcpl=plist, **options)
    rows = slice(rng.randrange(shape[0]), None, rng.choice([1, 7])) if twist == "holes" else slice(None)
    data[rows] = array[rows]
    if twist == "resized" and options:
        data.resize([rng.randint(1, limit or 2 * length) for length, limit in zip(shape, data.maxshape)])
    for k in range(rng.choice([3, 30]) if twist == "attributes" else 0):
        data.attrs[f"note {k}"] = "text" * k
    return f"{shape} {dtype} {options} {twist}"


def write_random(rng: random.Random, file: h5py.File) -> tuple[str, str]:
    """Puts an array among other members, perhaps behind a link. Gives its tag and a description."""
    group = file
    for _ in range(rng.randrange(3)):
        group = group.create_group(rng.choice(NAMES), track_order=rng.random() < 0.3)
    name, crowd = rng.choice(NAMES), rng.choice([0, 0, 0, 0, 5, 12, 12, 150])
    recipe = write_array(rng, group, name)
    for k in range(crowd):
        group[f"{rng.choice(NAMES[:-1])} {k}"] = TABLE[k % 60]
    for other in [other for other in group if other not in (name, "type")][:rng.choice([0, 4])]:
        del group[other]
    route = rng.choice(["path", "path", "hard", "soft", "relative"])
    links = {"hard": group[name], "soft": h5py.SoftLink(group[name].name), "relative": h5py.SoftLink(f"./{name}")}
    if route in links:
        name, group["link"] = "link", links[route]
    return f"{group.name}/{name}", f"{recipe}, {route}, among {crowd}"


def filtered(number: int) -> Writer:
    """Stores a chunk as it is, but labelled with a filter, which need not be installed."""
    def write(group: h5py.Group, name: str) -> None:
        plist = h5p.create(h5p.DATASET_CREATE)
        plist.set_chunk(TABLE.shape)
        plist.set_filter(number, h5z.FLAG_OPTIONAL)
        data = h5d.create(group.id, name.encode(), h5t.IEEE_F64LE, h5s.create_simple(TABLE.shape), plist)
        data.write_direct_chunk((0, 0), TABLE.tobytes())
    return write


def stored(**options: Any) -> Writer:
    return lambda group, name: group.create_dataset(name, **options)


def many_chunks(shape: tuple[int, int], limits: tuple[int | None, int | None], **options: Any) -> Writer:
    """Writes only some rows, which leaves pages of the index unwritten and saves time."""
    def write(group: h5py.Group, name: str) -> None:
        data = group.create_dataset(name, shape, "f4", chunks=(1, 1), maxshape=limits, **options)
        for row in (0, 3, shape[0] // 2, shape[0] - 1):
            data[row] = row + np.arange(shape[1])
    return write


def many_members(group: h5py.Group, name: str) -> None:
    """So many long names need a heap of several levels."""
    group[name] = TABLE
    for k in range(3000):
        group[f"{k:0300}"] = group[name]


def padded_integers(group: h5py.Group, name: str) -> None:
    kind = h5t.STD_I32BE.copy()
    kind.set_precision(20)
    h5py.Dataset(h5d.create(group.id, name.encode(), kind, h5s.create_simple(TABLE.shape)))[...] = 99 * (TABLE - 300)


def virtual(group: h5py.Group, name: str) -> None:
    layout = h5py.VirtualLayout(TABLE.shape, "f8")
    layout[:] = h5py.VirtualSource("other.h5", name, TABLE.shape)
    group.create_virtual_dataset(name, layout)


# Each is written for the earliest and the latest version. The text is a part of the refusal, if one is due.
SPECIAL: list[tuple[Writer, str]] = [
    (many_chunks((40, 200), (50, 210)), ""),
    (many_chunks((140, 1000), (None, 1000)), ""),
    (many_chunks((5, 300), (7, None), fletcher32=True), ""),
    (many_chunks((4, 2000), (None, None)), ""),
    (many_members, ""),
    (filtered(h5z.FILTER_NBIT), ""),
    (padded_integers, ""),
    (filtered(40000), "filter 40000"),
    (stored(data=TABLE, compression="szip"), "zip"),
    (virtual, "is virtual"),
    (lambda group, name: group.update({name: h5py.ExternalLink("other.h5", "/pion")}), "'other.h5'"),
    (lambda group, name: group.update({name: h5py.SoftLink(name), "pion": TABLE}), "no data set 'c'"),
    (stored(shape=(60, 10), dtype="f8", external=[("other.bin", 0, 4800)]), "other files"),
    (stored(shape=(60, 10), dtype="f8"), "never written"),
    (stored(shape=(10**6, 10**3), dtype="f8", chunks=(10, 10)), "2 GB"),
    (lambda group, name: group.update({f"{name}/a": TABLE, f"{name}/b": TABLE, "d": TABLE}), "of c/a, c/b."),
    (stored(data=h5py.Empty("f8")), "empty"),
    (stored(data=["a", "b"]), "text"),
    (stored(data=TABLE > 5), "true and false"),
    (stored(data=np.zeros(5, [("mean", "f8"), ("error", "f8")])), "records"),
    (stored(data=TABLE.astype(np.longdouble)), "double precision"),
]


def create(path: Path, version: str, superblock: int = 0, sizes: tuple[int, int] = (8, 8)) -> h5py.File:
    creation, access = h5p.create(h5p.FILE_CREATE), h5p.create(h5p.FILE_ACCESS)
    creation.set_userblock(superblock)
    creation.set_sizes(*sizes)
    access.set_libver_bounds(VERSIONS[version], h5f.LIBVER_LATEST)
    access.set_fclose_degree(h5f.CLOSE_STRONG)
    return h5py.File(h5f.create(bytes(path), fcpl=creation, fapl=access))


def describe(path: Path, tag: str, superblock: int, refusal: str, recipe: str) -> str:
    """The line of cases.jsonl. Unless a refusal is due, this also saves what h5py reads."""
    array = np.zeros(0)
    if not refusal:
        with h5py.File(path) as file:
            array = file[tag][...]
        if array.dtype.names:
            parts = [array[name] for name in sorted(array.dtype.names, reverse=True)]
        else:
            parts = [array.real, array.imag] if array.dtype.kind == "c" else [array]
        np.array([part.astype(float) for part in parts]).tofile(f"{path}.numbers")
    case = dict(File=str(path), Tag=tag, Superblock=superblock, Shape=array.shape, Refusal=refusal)
    return json.dumps({**case, "Recipe": f"{path.name}, {recipe}"})


def main(folder: Path, seed: int, count: int) -> None:
    lines = []
    for number in range(count):
        rng, path = random.Random(f"{seed} {number}"), folder / f"{number}.h5"
        version, superblock = rng.choice([*VERSIONS, "latest"]), rng.choice([0, 0, 0, 512, 2048])
        sizes = rng.choice([(8, 8)] * 6 + [(4, 8)])
        with create(path, version, superblock, sizes) as file:
            tag, recipe = write_random(rng, file)
        lines.append(describe(path, tag, superblock, "", f"{version} {sizes} {recipe}"))
    for number, (write, refusal) in enumerate(SPECIAL):
        for version in ("earliest", "latest"):
            path = folder / f"special-{number}-{version}.h5"
            with create(path, version) as file:
                write(file, "c")
            lines.append(describe(path, "c", 0, refusal, "special"))
    (folder / "cases.jsonl").write_text("\n".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
