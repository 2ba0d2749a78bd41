"""A Python host, through the module bndg.

Water at 10 bar flows along a pipe, and a valve shuts at its end. The pressure must rise by
rho c u, as Joukowsky found for the water hammer, and the wave must travel at c.
"""
import math
import sys

import bndg

GAMMA, P_INF, RHO, SPEED, PRESSURE = 4.4, 6e8, 1000, 1, 10e5
SOUND = math.sqrt(GAMMA * (PRESSURE + P_INF) / RHO)
JOUKOWSKY = RHO * SOUND * SPEED


def stream(x, primitive):
    """Pure water: the air's values can stay 0. With NumPy, primitive[v] = value would do."""
    for v, value in enumerate((1, RHO, SPEED, PRESSURE)):
        for i in range(len(x[0])):
            primitive[v][i] = value


def stop_when_the_wave_arrives(field, dt):
    if field.sample(bndg.PRESSURE, [0.25])[0] > PRESSURE + JOUKOWSKY / 2:
        return bndg.STOP


water = bndg.Eos.create_stiffened(GAMMA, P_INF, cv=1000)
air = bndg.Eos.create_stiffened(1.4, 0, cv=717.5)
model = bndg.Model(water, air)
model.set_velocity_relaxation(math.inf)
model.set_pressure_relaxation(math.inf)

mesh = bndg.Mesh.create_box(1, lower=[0], upper=[1], elements=[50])
scheme = bndg.Scheme(model, mesh, bndg.Basis.create_lobatto(3))
scheme.set_boundary("x_upper", bndg.BOUNDARY_WALL)

field = bndg.Field(scheme)
field.set_primitive(stream)
stepper = bndg.Stepper(scheme, bndg.AUTOMATIC)
stepper.set_step_hook(stop_when_the_wave_arrives)
stepper.advance(field, 1e-3)

rise = field.sample(bndg.PRESSURE, [0.75])[0] - PRESSURE
speed = 0.75 / field.time()
print(f"The pressure rises by {rise / 1e5:.2f} bar at {speed:.0f} m/s; "
      f"by Joukowsky, {JOUKOWSKY / 1e5:.2f} bar at {SOUND:.0f} m/s.")
# The arrival is known to a step, which is 2% of the time.
sys.exit(0 if abs(rise / JOUKOWSKY - 1) < 0.005 and abs(speed / SOUND - 1) < 0.03 else 1)
