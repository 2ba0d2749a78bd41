"""Uses the installed module bndg, with NumPy or without. Usage: use_python.py PREFIX"""
import copy
import gc
import math
import os
import pathlib
import resource
import subprocess
import sys
import tempfile
import threading
import unittest
import weakref
from types import SimpleNamespace

import bndg

try:
    import numpy
except ImportError:
    numpy = None

PREFIX = pathlib.Path(sys.argv.pop(1))
STATE = [0.25, 2, 0.5, 3, 4, 0.5, 3]


def gas(gamma=1.4):
    return bndg.Eos.create_stiffened(gamma, 0, 1)


def wave(x, primitive):
    """The velocities and pressures are uniform, so alpha1 just moves."""
    for i, position in enumerate(x[0]):
        for v, value in enumerate([0.5 + 0.2 * math.sin(2 * math.pi * position), *STATE[1:]]):
            primitive[v][i] = value


def make_scheme(first=None, elements=8):
    mesh = bndg.Mesh.create_box(1, [0], [1], [elements])
    mesh.set_periodic()
    return bndg.Scheme(bndg.Model(first or gas(), gas(2)), mesh, bndg.Basis.create_lobatto(3))


def make_field(scheme):
    field = bndg.Field(scheme)
    field.set_primitive(wave)
    return field


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def assert_near(self, found, expected, delta=1e-13):
        self.assertEqual(len(found), len(expected))
        for a, b in zip(found, expected):
            self.assertAlmostEqual(a, b, delta=delta)


class Calls(Case):
    def test_outputs_are_returned(self):
        p, c, T = gas().evaluate([1, 2], [2.5, 5])
        self.assert_near([*p, *c, *T], [1, 4, math.sqrt(1.4), math.sqrt(2.8), 2.5, 5])
        self.assertIsInstance(p, numpy.ndarray if numpy else list)
        self.assert_near(bndg.Basis.create_lobatto(2).derivative()[0], [-1.5, 2, -0.5])
        self.assert_near(bndg.Basis.create_lobatto(1).get_interpolation([0.5])[0], [0.25, 0.75])
        self.assertEqual(len(gas().energy([], [])), 0)
        self.assertEqual(bndg.quantity_name(bndg.P1), "p1")
        self.assertEqual(bndg.INDEX_ENERGY(2, 2), bndg.VARIABLES(2) - 1)

    def test_ranges_of_elements_default_to_all(self):
        scheme = make_scheme()
        field, (x, weights) = make_field(scheme), scheme.get_nodes()
        self.assertAlmostEqual(sum(weights), 1)
        values = field.get_values(bndg.PRIMITIVE)
        self.assert_near(values[0], [0.5 + 0.2 * math.sin(2 * math.pi * each) for each in x[0]])
        self.assert_near(field.get_quantity(bndg.ALPHA1, first=2, count=3), values[0][8:20])
        values[1][5] = 7
        field.set_values(bndg.PRIMITIVE, values)
        self.assert_near(field.get_range(bndg.RHO1), [2, 7])

    def test_an_array_that_c_changes_is_copied(self):
        model = bndg.Model(gas(), gas())
        model.set_velocity_relaxation(math.inf)
        slipping = model.convert(1, bndg.PRIMITIVE, [0.5, 1, 2, 1, 1, 0, 1], bndg.CONSERVED)
        relaxed = model.relax(1, 0, slipping)
        self.assert_near([slipping[2][0], relaxed[2][0], relaxed[5][0]], [1, 0.5, 0.5])

    def test_a_mesh_of_ones_own_cells(self):
        mesh = bndg.Mesh.create_unstructured(2, 1, 4, [[0, 2, 0, 2], [0, 0, 1, 1]],
                                             1, [[0, 1, 2, 3]])
        mesh.name_boundary("floor é", 7, 1, [[0, 1]])
        names = [mesh.boundary_name(i) for i in range(mesh.boundaries())]
        self.assertEqual(mesh.get_boundary_size(names.index("floor é")), (1, 2))

    def test_a_checkpoint_takes_a_path_and_a_note(self):
        scheme, path = make_scheme(), self.folder / "a.bndg"
        bndg.checkpoint_write(path, make_field(scheme), note="first")
        field = bndg.Field(scheme)
        bndg.checkpoint_read(path, field)
        self.assertAlmostEqual(field.get_total(bndg.TOTAL_MASS1), 1)
        self.assertEqual(bndg.checkpoint_read_note(path, bndg.MAX_NOTE), "first")

    def test_a_status_is_an_exception(self):
        with self.assertRaisesRegex(bndg.Error, "gamma") as caught:
            gas(0.5)
        self.assertEqual(caught.exception.status, bndg.ERROR_ARGUMENT)

    def test_what_c_would_misread_is_refused(self):
        scheme = make_scheme()
        field = make_field(scheme)
        transposed = list(zip(*field.get_values(bndg.PRIMITIVE)))
        for error, call in [(ValueError, lambda: gas().energy([1, 2], [1])),
                            (ValueError, lambda: gas().energy([1], [1], n=9)),
                            (ValueError, lambda: field.set_values(bndg.PRIMITIVE, transposed)),
                            (ValueError, lambda: scheme.set_boundary("x\0", bndg.BOUNDARY_WALL)),
                            (OverflowError, lambda: bndg.Mesh.create_box(1, [0], [1], [-1])),
                            (OverflowError, lambda: bndg.Basis.create_lobatto(2**32 + 3)),
                            (TypeError, lambda: bndg.Mesh.create_box(1, [0], [1], [2.5])),
                            (TypeError, lambda: gas().energy(["1"], [1])),
                            (TypeError, lambda: bndg.Field(gas())),
                            (TypeError, lambda: field.set_primitive(STATE)),
                            (TypeError, lambda: copy.copy(field)),
                            (TypeError, bndg.Mesh)]:
            self.assertRaises(error, call)


class Handles(Case):
    def test_one_frees_itself(self):
        """A field here takes 0.9 MB, so 150 that stayed would take 135."""
        scheme = make_scheme(elements=4000)
        values = [[value] * scheme.nodes() for value in STATE]
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        first = bndg.Field(scheme)
        first.set_values(bndg.PRIMITIVE, values)
        bndg.checkpoint_write(self.folder / "a", first)
        for _ in range(150):
            bndg.checkpoint_read(self.folder / "a", bndg.Field(scheme))
        self.assertLess(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before, 60e3)

    def test_they_close_in_any_order(self):
        with make_scheme() as scheme:
            field = make_field(scheme)
        scheme.close()
        self.assertRaisesRegex(ValueError, "closed", scheme.nodes)
        self.assertEqual(len(field.get_quantity(bndg.P1)), 32)

    def test_the_mesh_of_a_scheme_follows_its_adaptation(self):
        def finest(field, elements, levels):
            for e in range(elements):
                levels[e] = 2

        scheme = make_scheme()
        mesh, field, adapter = scheme.mesh(), make_field(scheme), bndg.Adapter(scheme, 2)
        adapter.set_criterion(finest)
        adapter.adapt(field, 0)
        self.assertEqual(list(mesh.get_levels()), [2] * 32)
        self.assertEqual(len(field.get_quantity(bndg.P1)), 128)


class Callbacks(Case):
    def test_a_hosts_eos_outlives_its_names(self):
        def evaluate(rho, e, p, c, T):
            for i in range(len(rho)):
                p[i], c[i], T[i] = 0.4 * rho[i] * e[i], math.sqrt(0.56 * e[i]), e[i]

        def energy(rho, p, e):
            for i in range(len(rho)):
                e[i] = p[i] / (0.4 * rho[i])

        table = SimpleNamespace(evaluate=evaluate, energy=energy)
        scheme = make_scheme(bndg.Eos.create_custom(table, 0, 0, 0))
        del table, evaluate, energy
        gc.collect()
        field = make_field(scheme)
        bndg.Stepper(scheme, bndg.AUTOMATIC).advance(field, 0.05)
        # The error of degree 3 on 8 elements a wave is about 1e-4.
        self.assert_near(field.sample(bndg.ALPHA1, [0.025, 0.275]), [0.5, 0.7], 1e-3)

    def test_one_runs_on_the_threads_of_a_scheme(self):
        scheme, threads = make_scheme(elements=4000), set()
        scheme.set_threads(2)
        scheme.set_source(lambda time, x, conserved, rate: threads.add(threading.get_ident()))
        scheme.get_rate(make_field(scheme))
        self.assertEqual(len(threads), 2)

    def test_an_exception_reaches_the_caller(self):
        def interrupt(*_):
            raise KeyboardInterrupt

        scheme = make_scheme()
        field, stepper = make_field(scheme), bndg.Stepper(scheme, bndg.SSPRK33)
        scheme.set_source(lambda time, x, conserved, rate: 1 / 0)
        self.assertRaises(ZeroDivisionError, stepper.advance, field, 1)
        scheme.set_source(None)
        stepper.set_step_hook(interrupt)
        self.assertRaises(KeyboardInterrupt, stepper.advance, field, 1)
        stepper.set_step_hook(lambda field, dt: bndg.FAIL)
        self.assertRaisesRegex(bndg.Error, "hook", stepper.advance, field, 1)

    def test_a_hook_stops_the_advance_and_cannot_keep_its_field(self):
        scheme, seen = make_scheme(), []
        field, stepper = make_field(scheme), bndg.Stepper(scheme, bndg.SSPRK33)
        stepper.set_stage_hook(lambda at, stage: seen.append((at, len(at.get_quantity(bndg.P1)))))
        stepper.set_step_hook(lambda at, dt: bndg.STOP)
        self.assertEqual(stepper.advance(field, 1), bndg.STOPPED)
        self.assertEqual([nodes for _, nodes in seen], [32] * 3)
        self.assertRaisesRegex(ValueError, "lent", seen[0][0].time)

    def test_one_is_freed_with_its_handle(self):
        stepper = bndg.Stepper(make_scheme(), bndg.SSPRK33)
        hook = lambda field, dt: None
        stepper.set_step_hook(hook)
        hook = weakref.ref(hook)
        self.assertIsNotNone(hook())
        del stepper
        self.assertIsNone(hook())

    def test_inputs_cannot_be_written_and_outputs_must_be(self):
        def overwrite(x, primitive):
            x[0][0] = 1

        field = bndg.Field(make_scheme())
        self.assertRaisesRegex((TypeError, ValueError), "read-only", field.set_primitive, overwrite)
        self.assertRaisesRegex(TypeError, "fills", field.set_primitive, lambda x, primitive: STATE)

    def test_regions_hold_their_mass(self):
        def locate(x, regions):
            for i, position in enumerate(x[0]):
                regions[i] = int(position > 0.3)

        def state(x, primitive):
            for i, position in enumerate(x[0]):
                for v, value in enumerate([0.75 if position > 0.3 else 0.25, *STATE[1:]]):
                    primitive[v][i] = value

        field = bndg.Field(make_scheme())
        field.set_regions(2, locate)
        field.set_primitive(state)
        self.assertAlmostEqual(field.get_total(bndg.TOTAL_MASS1), 2 * (0.3 * 0.25 + 0.7 * 0.75))


class Results(Case):
    def run_tube(self):
        case = PREFIX / "share/doc/bndg/examples/cases/rp2.ini"
        subprocess.run([PREFIX / "bin/bndg", "run", case,
                        "--out", self.folder, "--set=mesh.elements=10", "--set=output.every=0.05",
                        "--set=probe.a.at=0.4", "--set=output.formats=csv"],
                       check=True, capture_output=True)
        return bndg.Results(self.folder)

    def test_a_folder_agrees_with_itself(self):
        results = self.run_tube()
        final = results.final
        mass = sum(w * alpha * rho for w, alpha, rho in
                   zip(final["weight"], final["alpha1"], final["rho1"]))
        self.assertAlmostEqual(mass, results.history["mass1"][-1], delta=1e-13)
        self.assertEqual(len(results.probes["p1_a"]), results.summary["steps"] + 1)
        self.assertEqual(len(results.frames), 4)
        self.assertEqual(list(results.frames[-1]["p1"]), list(final["p1"]))
        self.assertRaisesRegex(AttributeError, "no other.csv", lambda: results.other)

    def test_a_file_may_be_resaved_or_unfinished_but_not_damaged(self):
        path = self.folder / "a.csv"
        path.write_bytes(b'\xef\xbb\xbfstep ,"a,b"\r\n0,inf\r\n\r\n1,2.5\r\n2,3.1')
        with self.assertWarnsRegex(UserWarning, "left out"):
            columns = bndg.read_csv(path)
        self.assertEqual({name: list(column) for name, column in columns.items()},
                         {"step": [0, 1], "a,b": [math.inf, 2.5]})
        path.write_text("step,a\n0,1\n1\n")
        self.assertRaisesRegex(ValueError, "line 3", bndg.read_csv, path)

    def test_it_reads_without_the_library(self):
        self.run_tube()
        subprocess.run([sys.executable, "-c", "import bndg; bndg.Results('.').final"], check=True,
                       cwd=self.folder, env={**os.environ, "BNDG_LIBRARY": "none"})


if __name__ == "__main__":
    unittest.main()
