"""The library, and the C types of its tables."""
import ctypes
import functools
import operator
import os
import sys
from collections import namedtuple

from . import _api

Parameter = namedtuple("Parameter", "name kind base shape", defaults=[None])

NUMBERS = {"unsigned": ctypes.c_uint, "unsigned int": ctypes.c_uint, "size_t": ctypes.c_size_t,
           "unsigned char": ctypes.c_ubyte, "void": ctypes.c_ubyte,
           "status": ctypes.c_int, "reply": ctypes.c_int}


def parameters_of(entries):
    return [Parameter(*entry) for entry in entries]


def installed_folder():
    """An installed copy names its own folder and the library's, which move together."""
    here = os.path.dirname(os.path.abspath(__file__))
    try:
        with open(os.path.join(here, "folders"), "rb") as file:
            own, library = map(os.fsdecode, file.read().splitlines())
    except FileNotFoundError:
        return ""
    moved = os.path.normpath(os.path.join(here, os.path.relpath(library, own)))
    return moved if os.path.isdir(moved) else library


@functools.lru_cache(maxsize=None)
def library():
    """Loaded at the first call, so that results can be read without it."""
    major = _api.CONSTANTS["VERSION_MAJOR"]
    name = f"libbndg.{major}.dylib" if sys.platform == "darwin" else f"libbndg.so.{major}"
    installed = os.path.join(installed_folder(), name)
    return ctypes.CDLL(os.environ.get("BNDG_LIBRARY") or
                       (installed if os.path.exists(installed) else name))


@functools.lru_cache(maxsize=None)
def base_type(base):
    """Of a number, a struct or a callback."""
    if base in _api.CALLBACKS:
        return ctypes.CFUNCTYPE(*map(c_type, parameters_of(_api.CALLBACKS[base])))
    if base in _api.STRUCTS:
        fields = [(each.name, c_type(each) * int(each.shape) if each.shape else c_type(each))
                  for each in parameters_of(_api.STRUCTS[base])]
        return type(base, (ctypes.Structure,), {"_fields_": fields})
    return NUMBERS.get(base) or getattr(ctypes, "c_" + base.replace("_t", "").replace(" ", ""))


def c_type(parameter):
    if parameter.kind in ("value", "record", "callback"):
        return None if parameter.base == "void" else base_type(parameter.base)
    return ctypes.c_char_p if parameter.kind == "text" else ctypes.c_void_p


def is_real(base):
    return base in ("double", "float")


def number(name, base, value):
    """ctypes would let an integer that does not fit wrap around."""
    if is_real(base):
        return base_type(base)(value).value
    if base_type(base)(operator.index(value)).value != value:
        raise OverflowError(f"{name} is {value}, which does not fit in {base}")
    return int(value)


def encode(name, text):
    encoded = None if text is None else os.fsencode(text)
    if encoded and b"\0" in encoded:
        raise ValueError(f"{name} holds a NUL")
    return encoded


def decode(text):
    return None if text is None else os.fsdecode(text)
