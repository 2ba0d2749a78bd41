# make test-vtk    reads the library's VTK files with VTK itself and with meshio, in Python

VTK_PYTHON ?= /usr/bin/python3

.PHONY: test-vtk
test-vtk: $(SHARED_LIB)
	PYTHONPATH=include/python BNDG_LIBRARY=$(abspath $(SHARED_LIB)) \
	    $(VTK_PYTHON) -B test/io/read_with_vtk.py
