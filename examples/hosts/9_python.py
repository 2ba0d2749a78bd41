"""A Python host, with ctypes alone.

Water at 10 bar flows along a pipe, and a valve shuts at its end. The pressure must rise by
rho c u, as Joukowsky found for the water hammer.
"""
import ctypes
import math
import sys
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_size_t, c_void_p

GAMMA, P_INF, RHO, SPEED, PRESSURE = 4.4, 6e8, 1000, 1, 10e5

# From the headers, whose values never change.
BNDG_CONTINUE, BNDG_FAIL = 0, -1
BNDG_BOUNDARY_WALL, BNDG_AUTOMATIC, BNDG_PRESSURE = 1, 4, 14
bndg_state_fn = ctypes.CFUNCTYPE(c_int, c_void_p, c_int, c_size_t, POINTER(c_double),
                                 POINTER(c_double))

library = ctypes.CDLL("libbndg.so.1")
library.bndg_last_error.restype = c_char_p


def call(name, *arguments):
    """ctypes passes a Python integer as an int, so a size_t or a double needs its type."""
    if getattr(library, "bndg_" + name)(*arguments) != 0:
        raise RuntimeError(library.bndg_last_error().decode())


def create(name, *arguments):
    handle = c_void_p()
    call(name, byref(handle), *arguments)
    return handle


@bndg_state_fn
def stream(context, dim, n, x, primitive):
    """Pure water: the air's values can stay 0."""
    try:
        for v, value in enumerate((1, RHO, SPEED, PRESSURE)):
            for i in range(n):
                primitive[v * n + i] = value
    except Exception:  # ctypes would print it, and hand the library an arbitrary reply
        return BNDG_FAIL
    return BNDG_CONTINUE


water = create("eos_create_stiffened", c_double(GAMMA), c_double(P_INF), c_double(1000))
air = create("eos_create_stiffened", c_double(1.4), c_double(0), c_double(717.5))
model = create("model_create", water, air)
call("model_set_velocity_relaxation", model, c_double(math.inf))
call("model_set_pressure_relaxation", model, c_double(math.inf))

mesh = create("mesh_create_box", 1, byref(c_double(0)), byref(c_double(1)), byref(c_size_t(50)))
basis = create("basis_create_lobatto", 3)
scheme = create("scheme_create", model, mesh, basis)
call("scheme_set_boundary", scheme, b"x_upper", BNDG_BOUNDARY_WALL, None)

field = create("field_create", scheme)
stepper = create("stepper_create", scheme, BNDG_AUTOMATIC)
pressure = c_double()
call("field_set_primitive", field, stream, None)
call("stepper_advance", stepper, field, c_double(4e-4))
call("field_sample", field, BNDG_PRESSURE, c_size_t(1), byref(c_double(0.75)), byref(pressure))

library.bndg_stepper_destroy(stepper)
library.bndg_field_destroy(field)
library.bndg_scheme_destroy(scheme)
library.bndg_basis_destroy(basis)
library.bndg_mesh_destroy(mesh)
library.bndg_model_destroy(model)
library.bndg_eos_destroy(air)
library.bndg_eos_destroy(water)

rise = pressure.value - PRESSURE
joukowsky = RHO * math.sqrt(GAMMA * (PRESSURE + P_INF) / RHO) * SPEED
print(f"The pressure rises by {rise / 1e5:.2f} bar; by Joukowsky, {joukowsky / 1e5:.2f} bar.")
sys.exit(0 if abs(rise / joukowsky - 1) < 0.005 else 1)
