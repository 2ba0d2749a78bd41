"""Arrays on their way to and from C: NumPy's if it is there, or else lists and memoryviews."""
import ctypes
import math

from ._types import base_type, is_real, number

try:
    import numpy
except ImportError:
    numpy = None


def flatten(name, value):
    """The numbers in nested sequences, and their shape."""
    if isinstance(value, (str, bytes)):
        raise TypeError(f"{name} must hold numbers, not text")
    try:
        items = list(value)
    except TypeError:
        return [value], ()
    parts = [flatten(name, item) for item in items]
    if any(shape != parts[0][1] for _, shape in parts):
        raise ValueError(f"the rows of {name} differ in length")
    inner = parts[0][1] if parts else ()
    return [each for part, _ in parts for each in part], (len(parts), *inner)


def copy_in(name, base, value):
    """A C array of its own, and the shape that the value had."""
    if numpy and is_real(base):
        array = numpy.asarray(value).astype(base_type(base), order="C", casting="same_kind")
        return (base_type(base) * array.size).from_buffer(array.reshape(-1)), array.shape
    numbers, shape = flatten(name, value)
    return (base_type(base) * len(numbers))(*(number(name, base, each) for each in numbers)), shape


def check_shape(name, given, needed):
    """Axes of length 1 do not count, and a flat array serves for any shape of its size."""
    long_axes = [[length for length in shape if length != 1] for shape in (given, needed)]
    if math.prod(given) != math.prod(needed) or (len(long_axes[0]) > 1 and
                                                 long_axes[0] != long_axes[1]):
        raise ValueError(f"{name} has the shape {given}, but needs {needed}")


def rows_of(flat, shape):
    if len(shape) <= 1:
        return flat
    width = math.prod(shape[1:])
    return tuple(rows_of(flat[i * width:(i + 1) * width], shape[1:]) for i in range(shape[0]))


def as_lists(rows):
    return [as_lists(row) for row in rows] if isinstance(rows, tuple) else list(rows)


def hand_over(array, shape):
    """A C array that nothing else will use."""
    if numpy:
        return numpy.ctypeslib.as_array(array).reshape(shape)
    return as_lists(rows_of(array[:], shape))


def array_at(address, base, shape):
    array_type = base_type(base) * math.prod(shape)
    return array_type.from_address(address) if address else array_type()


def view(address, base, shape, writable):
    """Of the library's memory. Without NumPy, a tuple of rows."""
    array = array_at(address, base, shape)
    if numpy:
        found = hand_over(array, shape)
        found.flags.writeable = writable
        return found
    flat = memoryview(array or b"").cast("B").cast(base_type(base)._type_)
    return rows_of(flat if writable else flat.toreadonly(), shape)


def copy_out(address, base, shape):
    array = array_at(address, base, shape)
    return hand_over(type(array).from_buffer_copy(array), shape)


def unchecked(address, base):
    """For an array whose shape the tables lack."""
    return ctypes.cast(address, ctypes.POINTER(base_type(base)))
