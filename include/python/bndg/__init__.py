"""libbndg for Python: two-phase flow by the Baer-Nunziato model. It needs ctypes alone.

bndg_HANDLE_VERB(handle, ...) is handle.verb(...), bndg_HANDLE_create(&handle, ...) is Handle(...),
and BNDG_NAME is bndg.NAME. The C headers are the reference, and docs/python.md gives the rules."""
from . import _api, _calls
from ._calls import Error, Handle
from ._results import Results, read_csv

globals().update(_api.CONSTANTS)
globals().update(_calls.bind())
