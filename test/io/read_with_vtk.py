"""Has libbndg write polynomial fields, and VTK evaluate them between the nodes. meshio
must read them too."""
import itertools
import math
import os
import random
import tempfile
import threading
import unittest
from types import SimpleNamespace
from xml.etree import ElementTree

import bndg
import meshio
from vtkmodules.vtkCommonCore import reference, vtkOutputWindow, vtkPoints, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkStaticCellLocator
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

# The element faces of a stretched box, and gamma, p_inf and cv of each phase.
EDGES = [[-1, -0.3, 0.2, 1], [-0.5, 0.1, 1], [0, 0.4, 0.9]]
GASES = [(1.4, 0, 2), (3, 1, 0.5)]


def state(degree, x):
    """Each variable has the full degree along every axis, and no symmetry."""
    return [
        0.5 + 0.3 * math.prod(math.cos(degree * math.acos(0.8 * s + 0.19 * math.sin(1 + 3 * v + a)))
                              for a, s in enumerate(x))
        for v in range(5 + 2 * len(x))
    ]


def derived(primitive, dim):
    """The arrays of a file, from a primitive state."""
    alpha = [primitive[0], 1 - primitive[0]]
    arrays = {"alpha1": [alpha[0]], "density": [0], "pressure": [0]}
    for k, (gamma, p_inf, cv) in enumerate(GASES):
        rho, *velocity, p = primitive[1 + k * (dim + 2):][:dim + 2]
        arrays[f"rho{k + 1}"] = [rho]
        arrays[f"velocity{k + 1}"] = velocity + [0] * (3 - dim)
        arrays[f"p{k + 1}"] = [p]
        arrays[f"T{k + 1}"] = [(p + p_inf) / ((gamma - 1) * cv * rho)]
        arrays["density"][0] += alpha[k] * rho
        arrays["pressure"][0] += alpha[k] * p
    return arrays


def make_field(dim, degree, communicator=None, blending=None, criterion=None):
    mesh = bndg.Mesh.create_stretched_box(dim, sum(EDGES[:dim], []),
                                          [len(axis) - 1 for axis in EDGES[:dim]])
    if communicator:
        mesh.partition(communicator)
    model = bndg.Model(*(bndg.Eos.create_stiffened(*gas) for gas in GASES))
    scheme = bndg.Scheme(model, mesh, bndg.Basis.create_lobatto(degree))
    field = bndg.Field(scheme)

    def initial(x, primitive):
        primitive.T[:] = [state(degree, position) for position in x.T]

    field.set_primitive(initial)
    if blending:
        scheme.set_custom_indicator(blending)
        bndg.Stepper(scheme, bndg.FORWARD_EULER).advance(field, 1e-15)
    if criterion:
        adapter = bndg.Adapter(scheme, 3)
        adapter.set_criterion(criterion)
        adapter.adapt(field, 0)
    field.set_time(0.1)
    return field


def run_ranks(ranks, work):
    """Runs work(communicator) on threads that stand for ranks. They cannot take a time step."""
    barrier, slots = threading.Barrier(ranks, timeout=60), [None] * ranks

    def run(rank):
        def gather(value):
            slots[rank] = value
            barrier.wait()
            gathered = list(slots)
            barrier.wait()
            return gathered

        def reduce(reduction, values):
            values[:] = [(min, sum)[reduction](column) for column in zip(*gather(values.copy()))]

        def broadcast(root, _size, data):
            data[:] = gather(data.copy())[root]

        work(SimpleNamespace(rank=rank, ranks=ranks, reduce=reduce, broadcast=broadcast,
                             exchange=lambda *_: bndg.FAIL, wait=lambda: bndg.FAIL))

    threads = [threading.Thread(target=run, args=(rank,)) for rank in range(ranks)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


def evaluate(grid, index, position):
    """The place and the arrays at a parametric position, by VTK's own shape functions."""
    cell = grid.GetCell(index)
    x, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), position, x, weights)
    data = grid.GetPointData()
    return x, {
        array.GetName(): [
            sum(w * array.GetComponent(cell.GetPointId(i), c) for i, w in enumerate(weights))
            for c in range(array.GetNumberOfComponents())
        ]
        for array in map(data.GetArray, range(data.GetNumberOfArrays()))
    }


class ReadWithVtk(unittest.TestCase):
    def setUp(self):
        random.seed(1)
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name
        self.stem = os.path.join(self.folder, "a & \"b\" <é>")

    def read(self, path, time=0.1):
        complaints = vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(complaints)
        in_pieces = path.endswith(".pvtu")
        reader = vtkXMLPUnstructuredGridReader() if in_pieces else vtkXMLUnstructuredGridReader()
        reader.SetFileName(path)
        reader.Update()
        self.assertEqual(complaints.GetOutput(), "")
        times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
        self.assertEqual(times, (time,))
        return reader.GetOutput()

    def check_cell(self, grid, index, dim, degree):
        bounds = grid.GetCell(index).GetBounds()
        between = [[random.random() for _ in range(3)] for _ in range(3)]
        corner = [float(random.randrange(2)) for _ in range(3)]
        for position in between + [corner]:
            x, arrays = evaluate(grid, index, position)
            # Misplaced points would bend the cell.
            for a in range(3):
                lower, upper = bounds[2 * a:2 * a + 2]
                self.assertAlmostEqual(x[a], lower + position[a] * (upper - lower), delta=1e-10)
            for name, values in derived(state(degree, x[:dim]), dim).items():
                # Products and quotients of polynomials are exact only at the nodes.
                if position is corner or name not in ("T1", "T2", "density", "pressure"):
                    self.assertEqual(len(arrays[name]), len(values))
                    for found, value in zip(arrays[name], values):
                        self.assertAlmostEqual(found, value, delta=1e-10, msg=name)
        return math.prod(bounds[2 * a + 1] - bounds[2 * a] for a in range(dim))

    def check_grid(self, grid, dim, degree):
        cells = grid.GetNumberOfCells()
        self.assertEqual(cells, math.prod(len(axis) - 1 for axis in EDGES[:dim]))
        self.assertEqual(grid.GetNumberOfPoints(), cells * (degree + 1) ** dim)
        self.assertIn("Lagrange", grid.GetCell(0).GetClassName())
        volume = sum(self.check_cell(grid, index, dim, degree) for index in range(cells))
        self.assertAlmostEqual(volume, math.prod(axis[-1] - axis[0] for axis in EDGES[:dim]))

    def test_polynomials_come_back_between_the_nodes(self):
        for dim in 1, 2, 3:
            for degree in [1, 2, 3, 4, 7] + [15] * (dim < 3):
                with self.subTest(dim=dim, degree=degree):
                    make_field(dim, degree).write_vtk(self.stem)
                    self.check_grid(self.read(self.stem + ".vtu"), dim, degree)

    def test_meshio_reads_every_array(self):
        """The degrees give arrays of many sizes, since meshio can mistake one offset for another."""
        shapes = "CURVE", "QUADRILATERAL", "HEXAHEDRON"
        for dim, degree in itertools.product((1, 2, 3), range(1, 8)):
            with self.subTest(dim=dim, degree=degree):
                make_field(dim, degree).write_vtk(self.stem)
                mesh = meshio.read(self.stem + ".vtu")
                cells = mesh.cells_dict["VTK_LAGRANGE_" + shapes[dim - 1]]
                self.assertEqual(cells.shape, (math.prod(len(axis) - 1 for axis in EDGES[:dim]),
                                               (degree + 1) ** dim))
                self.assertEqual(list(mesh.cell_data["blending"][0]), [0] * len(cells))
                self.assertEqual(list(mesh.field_data["TimeValue"]), [0.1])
                for corner in cells[:, :2 ** dim].flat:
                    expected = derived(state(degree, mesh.points[corner, :dim]), dim)
                    for name, values in expected.items():
                        self.assertLess(abs(mesh.point_data[name][corner] - values).max(), 1e-10)

    def test_each_cell_has_its_blending_factor(self):
        def by_position(_elements, nodes, x, _primitive, blending):
            blending[:] = 0.4 + 0.01 * x[0, ::nodes]

        make_field(2, 2, blending=by_position).write_vtk(self.stem)
        grid = self.read(self.stem + ".vtu")
        for index in range(6):
            self.assertAlmostEqual(grid.GetCellData().GetArray("blending").GetValue(index),
                                   0.4 + 0.01 * grid.GetCell(index).GetBounds()[0])

    def test_a_cell_locator_finds_every_point_of_an_adaptive_mesh(self):
        """As the manual advises."""
        def first_corner(_field, _elements, levels):
            levels[:] = 0
            levels[0] = 3

        make_field(2, 3, criterion=first_corner).write_vtk(self.stem)
        grid, points, cloud = self.read(self.stem + ".vtu"), vtkPoints(), vtkPolyData()
        self.assertGreater(grid.GetNumberOfCells(), 6)
        for _ in range(1000):
            points.InsertNextPoint(*(random.uniform(axis[0], axis[-1]) for axis in EDGES[:2]), 0)
        cloud.SetPoints(points)
        probe = vtkProbeFilter()
        probe.SetInputData(cloud)
        probe.SetSourceData(grid)
        probe.SetCellLocatorPrototype(vtkStaticCellLocator())
        probe.Update()
        self.assertEqual(probe.GetValidPoints().GetNumberOfTuples(), 1000)

    def test_a_series_goes_on_with_other_numbers_of_ranks(self):
        for ranks in 1, 2, 3:
            def write_frame(communicator):
                field = make_field(3, 3, communicator)
                field.set_time(ranks / 3)
                field.write_frame(self.stem)

            run_ranks(ranks, write_frame)
        frames = ElementTree.parse(self.stem + ".pvd").findall("Collection/DataSet")
        self.assertEqual([float(frame.get("timestep")) for frame in frames], [1 / 3, 2 / 3, 1])
        self.assertEqual([frame.get("file").endswith(".pvtu") for frame in frames], [0, 1, 1])
        for frame in frames:
            path = os.path.join(self.folder, frame.get("file"))
            self.check_grid(self.read(path, float(frame.get("timestep"))), 3, 3)


if __name__ == "__main__":
    unittest.main(verbosity=2)
