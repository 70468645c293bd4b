"""Arrays as the library's images, their calibration, and image files."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import TYPES, Array, address, shaped, type_code, unmasked, view
from ._binding import Path, Pointer, c_text, call, calls_back, ffi, lib, make, text
from ._errors import ArgumentError, LimitError, UsageError
from ._options import as_settings


@dataclasses.dataclass(kw_only=True)
class Calibration:
    """What is known of an image besides its samples; None is unknown.

    `spacing` is slowest axis first. `affine` has three rows that take (x, y, z, 1) to the world,
    where x is the last axis and a pixel covers [x, x+1]; a 2D one may be two rows on (x, y, 1), or
    rasterio's transform. `crs` is WKT, and `space` is "RAS" or "LPS". `names` and `colors` (red,
    green, blue and opacity) are by label.

    >>> known = gpyr.Calibration(spacing=(2, 0.5), unit="mm", names={7: "cortex"})
    >>> table = gpyr.build([[7, 7, 0]], calibration=known)[-1].regions(labels="cortex")
    >>> table["area"].tolist(), table["name"].tolist()
    ([2.0], ['cortex'])
    """

    spacing: Sequence[float] | None = None
    unit: str | None = None
    axes: str | None = None
    affine: Any = None
    crs: str | None = None
    epsg: int | None = None
    space: str | None = None
    nodata: float | None = None
    names: Mapping[int, str] = dataclasses.field(default_factory=dict)
    colors: Mapping[int, Sequence[int]] = dataclasses.field(default_factory=dict)


_TEXTS = ("unit", "axes", "crs", "space")


def c_label(label: Any) -> int:
    if not isinstance(label, (int, np.integer)) or not -2 ** 63 <= int(label) < 2 ** 64:
        raise UsageError(f"a label is an integer of 64 bits, not {label!r}")
    return int(label) % 2 ** 64


def python_label(label: int, layout: Pointer) -> int:
    return label - 2 ** 64 if label >= 2 ** 63 and TYPES[layout.type].kind != "u" else label


def calibration_of(function: Any, owner: Pointer, layout: Pointer) -> Calibration:
    known = ffi.new("gpyr_calibration *")
    function(owner, known)
    return calibration_from(known, layout)


def calibration_from(known: Pointer, layout: Pointer) -> Calibration:
    result = Calibration(epsg=known.epsg or None)
    for name in _TEXTS:
        setattr(result, name, text(getattr(known, name)) or None if getattr(known, name) else None)
    if known.spacing[0]:
        result.spacing = tuple(known.spacing[0:layout.dimension])
    if known.has_affine:
        result.affine = tuple(tuple(row) for row in known.affine)
    if known.has_nodata:
        is_float = TYPES[layout.type].kind == "f"
        result.nodata = known.nodata if is_float else python_label(known.nodata_label, layout)
    entries = {python_label(known.names[k].label, layout): known.names[k]
               for k in range(known.name_count)}
    result.names = {label: text(it.name) for label, it in entries.items()}
    result.colors = {label: tuple(it.color) for label, it in entries.items() if any(it.color)}
    return result


def _affine_rows(affine: ArrayLike) -> Any:
    matrix = np.array(affine, np.float64)
    if matrix.shape in ((9,), (2, 3), (3, 3)):
        return [*np.insert(matrix.reshape(-1, 3)[:2], 2, 0, axis=1).tolist(), [0, 0, 1, 0]]
    return shaped(matrix[:3] if matrix.shape == (4, 4) else matrix, float, (3, 4),
                  "an affine").tolist()


def as_calibration(known: Calibration, layout: Pointer) -> Pointer:
    """A gpyr_calibration that keeps its texts alive."""
    fields = {name: c_text(getattr(known, name)) for name in _TEXTS if getattr(known, name)}
    if known.spacing is not None:
        fields["spacing"] = shaped(known.spacing, float, (layout.dimension,), "spacing").tolist()
    if known.affine is not None:
        fields.update(has_affine=True, affine=_affine_rows(known.affine))
    if known.nodata is not None and TYPES[layout.type].kind == "f":
        fields.update(has_nodata=True, nodata=known.nodata)
    elif known.nodata is not None:
        if not float(known.nodata).is_integer():
            raise ArgumentError(f"an image of integers cannot have the nodata {known.nodata}")
        fields.update(has_nodata=True, nodata_label=c_label(int(known.nodata)))
    if unnamed := known.colors.keys() - known.names.keys():
        raise ArgumentError(f"the label {min(unnamed)} has a colour, and so needs a name")
    names = [(c_label(label), c_text(name), [*known.colors.get(label, [0] * 4), 255][:4])
             for label, name in known.names.items()]
    fields.update(names=ffi.new("gpyr_label_name[]", names), name_count=len(names),
                  epsg=known.epsg or 0)
    return ffi.gc(ffi.new("gpyr_calibration *", fields), lambda _: (fields, names))


def _samples(values: ArrayLike) -> Array:
    array = unmasked(values)
    kind = array.dtype.kind
    if kind not in "biuf":
        raise UsageError(f"an image holds integers, bools or floats, not {array.dtype}")
    if kind == "b":
        array = array.view(np.uint8)
        array = np.minimum(array, 1) if array.size and array.max() > 1 else array
    dtype = np.dtype(f"f{min(max(array.itemsize, 4), 8)}") if kind == "f" else array.dtype
    samples: Array = np.require(array, dtype.newbyteorder("="), ["C", "A"])
    if kind == "f" and (array.itemsize > 8 or isinstance(values, (list, tuple))):
        large = np.abs(samples) >= 2 ** 53
        if large.any() and (np.array(values, object)[large] != samples[large].astype(object)).any():
            raise ArgumentError("a double would round these values; give an array of int64 or "
                                "uint64")
    return samples


def wrap(values: ArrayLike, calibration: Calibration | None = None, *,
         channels_last: bool = False, copy: bool = False) -> Pointer:
    """A gpyr_image that keeps its samples alive, and shares them with the array if it can.

    The library reads an image more than once, so no callback may be able to write to it between.
    """
    array = _samples(values).copy() if copy or calls_back() else _samples(values)
    shape = array.shape[:-1] if channels_last else array.shape
    if not shape or 0 in array.shape:
        raise ArgumentError(f"an image needs pixels, and this has the shape {array.shape}")
    if len(shape) > lib.GPYR_MAX_DIMENSION:
        raise LimitError(f"an image has at most {lib.GPYR_MAX_DIMENSION} axes, not {len(shape)}")
    layout = ffi.new("gpyr_layout *", {
        "dimension": len(shape), "shape": shape, "type": type_code(array.dtype),
        "channels": array.shape[-1] if channels_last else 1})
    samples = address(array, "char")
    image = make("image", lib.gpyr_image_wrap, layout, samples)
    if calibration is not None:
        call(lib.gpyr_image_set_calibration, image, as_calibration(calibration, layout))
    return ffi.gc(image, lambda _: samples)


def array_of(image: Pointer, owner: object = None) -> Array:
    """The samples of an image of one's own or, read-only, of one that `owner` holds."""
    layout = lib.gpyr_image_layout(image)
    shape = [*layout.shape[0:layout.dimension]] + [layout.channels] * (layout.channels > 1)
    return view(image if owner is None else owner, lib.gpyr_image_samples(image),
                TYPES[layout.type], *shape, writable=owner is None)


def read_image(path: Path, *, dataset: str | None = None,
               intensity: bool = False) -> tuple[Array, Calibration]:
    """Reads any image that the command does, with its channels last.

    With `intensity`, a palette gives its colours and not its indices.

    >>> gpyr.write_image("a.tif", [[1, 2]], gpyr.Calibration(spacing=(3, 2), unit="um"))
    >>> image, known = gpyr.read_image("a.tif")
    >>> image.tolist(), known.spacing, known.unit
    ([[1, 2]], (3.0, 2.0), 'micrometer')
    """
    name = ffi.NULL if dataset is None else c_text(dataset)
    options = ffi.new("gpyr_image_read_options *", {"dataset": name, "intensity": bool(intensity)})
    image = make("image", lib.gpyr_image_read, c_text(path), options)
    return array_of(image), calibration_of(lib.gpyr_image_calibration, image,
                                           lib.gpyr_image_layout(image))


def sample(size: Sequence[int] | None = None) -> Array:
    """A label image to try things on, as from `gpyr sample`. `size` is (width, height).

    >>> gpyr.sample().shape, np.unique(gpyr.sample()).tolist()
    ((240, 320), [1, 2, 3, 4, 5, 6])
    """
    return array_of(make("image", lib.gpyr_sample, as_settings({"size": size})))


def write_image(path: Path, image: ArrayLike, calibration: Calibration | None = None, *,
                channels_last: bool = False) -> None:
    """Writes an image as PNG, TIFF, NumPy, NRRD or NIfTI, as the path's extension says."""
    call(lib.gpyr_image_write, wrap(image, calibration, channels_last=channels_last), c_text(path))
