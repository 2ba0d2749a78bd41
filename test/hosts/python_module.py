"""Prints include/python/bndg/_api.py, the tables from which the module makes its classes, from the
headers in the folder that is named."""
import sys

from headers import SINGLE, Headers

# What a C declaration does not tell: the shapes of arrays. One that is missing here is the caller's
# to make, and nothing checks its size. A shape is an expression in the other parameters and in:
#   dim              that of the handle, unless it is a parameter
#   state            the variables in a state
#   n                a parameter; or else the nodes, or for a mesh the elements, of `count` elements
#   line             the nodes along an element
#   all_nodes        the nodes of the scheme
# "NAME:SHAPE" gives the shape, "NAME" alone takes it from USUAL, and "return" is the result.
USUAL = {name: shape for shape, names in {
    "dim,n": "x normal velocity u_interface",
    "state,n": "primitive conserved in out left right minus plus flux inner outer rate",
    "dim": "lower upper gravity",
}.items() for name in names.split()}

SHAPES = {
    "basis_derivative": "return:line,line",
    "basis_get_interpolation": "points:n matrix:n,line",
    "basis_nodes": "return:line",
    "basis_weights": "return:line",
    "boundary_fn": "x normal inner outer",
    "boundary_state_fn": "x primitive",
    "broadcast_fn": "bytes:size",
    "checkpoint_read_note": "note:size",
    "closure_fn": "primitive u_interface p_interface",
    "coefficient_fn": "primitive coefficient",
    "criterion_fn": "levels:elements",
    "eos_density": "p T rho",
    "eos_energy": "rho p e",
    "eos_energy_fn": "rho p e",
    "eos_entropy": "rho e s",
    "eos_entropy_fn": "rho e s",
    "eos_evaluate": "rho e p c T",
    "eos_evaluate_fn": "rho e p c T",
    "exchange_fn": "peers counts send:sum(counts) receive:sum(counts)",
    "field_get_quantity": "values",
    "field_get_values": "values:state,n",
    "field_measure": "boundaries:count statistics:count results:count",
    "field_sample": "x values",
    "field_set_values": "values:state,all_nodes",
    "flux_apply": "normal left right minus plus",
    "flux_fn": "normal left right minus plus",
    "indicator_fn": "x:dim,elements*nodes primitive:state,elements*nodes blending:elements",
    "integrand_fn": "x primitive values",
    "limiter_apply": "weights:elements*nodes conserved:state,elements*nodes",
    "limiter_fn": "weights:elements*nodes conserved:state,elements*nodes",
    "locate_fn": "x regions",
    "measure_fn": "x state:state+4,n face:2*dim+2,n values:count,n inside:count,n",
    "mesh_create_box": "lower upper elements:dim",
    "mesh_create_stretched_box": "edges:sum(elements)+dim elements:dim",
    "mesh_create_unstructured":
        "positions:dim,points cell_points:cells,(order+1)**dim labels:cells",
    "mesh_get_bounds": "lower upper",
    "mesh_get_global_ids": "ids",
    "mesh_get_labels": "labels",
    "mesh_get_levels": "levels",
    "mesh_name_boundary": "corners:faces,2**(dim-1)",
    "model_convert": "in out",
    "model_get_flux": "normal conserved flux",
    "model_get_wave_speeds": "normal conserved speeds:7,n",
    "model_relax": "conserved",
    "model_set_gravity": "gravity",
    "moved_fn": "origins:elements changes:elements",
    "picture_set_window": "lower:2 upper:2",
    "plot_add_curve": "x:n y",
    "reduce_fn": "values",
    "region_fn": "x inside",
    "riemann_create": "left:7 right:7",
    "riemann_get_waves": "left_edges:7 right_edges:7",
    "riemann_sample": "x_over_t primitive:7,n",
    "scheme_get_nodes": "x weights",
    "scheme_get_rate": "rate:state,all_nodes",
    "scheme_set_boundary": "primitive:state",
    "source_fn": "x conserved rate",
    "state_fn": "x primitive",
    "wall_fn": "x velocity temperature",
}

API = Headers(sys.argv[1])
CALLBACKS = {callback.name for callback in API.callbacks}


def short(name):
    return name[len("bndg_"):] if name.lower().startswith("bndg_") else name


def shapes_of(procedure):
    listed = (entry.partition(":") for entry in SHAPES.get(short(procedure.name), "").split())
    shapes = {name: shape or USUAL.get(name, "n") for name, _, shape in listed}
    names = {"return", *(each.name for each in procedure.parameters)}
    assert names.issuperset(shapes), f"SHAPES names a parameter that {procedure.name} lacks"
    return shapes


def kind_of(declared, shape):
    base, stars, const, name, _ = declared
    if base in CALLBACKS and not stars:
        return "callback"
    if base in API.handles:
        return "handle" if stars == 1 else "handles" if const else "new"
    if base in API.structs and (const or not stars):
        return "struct" if stars else "record"
    if base == "char" and stars and const:
        return "text" if stars == 1 else "texts"
    if base == "void" and stars and not shape:
        return "context" if name == "context" else "pointer"
    if stars != 1:
        return "pointer" if stars else "value"
    if not shape and not const and (name in SINGLE or base in API.structs):
        return "single"
    return "in" if const else "out"


def entry(owner, declared, shape):
    kind = kind_of(declared, shape)
    if kind in ("in", "out") and not shape:
        print(f"{owner}: SHAPES lacks {declared.name}, so its size goes unchecked", file=sys.stderr)
    plain = declared.base in API.enums and declared.base not in ("bndg_status", "bndg_reply")
    base = "int" if plain else short(declared.base)
    return (declared.name, kind, base) + ((shape,) if shape else ())


def print_procedures(title, procedures):
    print(f"\n{title} = {{")
    for procedure in sorted(procedures, key=lambda each: each.name):
        shapes = shapes_of(procedure)
        entries = [entry(procedure.name, each, shapes.get(each.name))
                   for each in (procedure.result._replace(name="return"), *procedure.parameters)]
        print(f"    {short(procedure.name)!r}: [{', '.join(map(repr, entries))}],")
    print("}")


def print_constants():
    print("\nCONSTANTS = {")
    for macro in API.macros.values():
        call = API.alias_of(macro) or macro
        if call.parameters is None:
            text = repr(API.value(macro.body))
        else:
            body = API.expand(call.body).replace("/", "//")
            text = f"lambda {', '.join(call.parameters)}: {body}"
        print(f"    {short(macro.name)!r}: {text},")
    for name, value in API.numbers.items():
        print(f"    {short(name)!r}: {value},")
    print("}")


def print_structs():
    print("\nSTRUCTS = {")
    for name, members in API.structs.items():
        entries = [entry(name, member, member.length and str(API.value(member.length)))
                   for member in members]
        print(f"    {short(name)!r}: [{', '.join(map(repr, entries))}],")
    print("}")


known = {short(each.name) for each in API.functions + API.callbacks}
assert known.issuperset(SHAPES), f"the headers lack {set(SHAPES) - known}"
print('''"""The C interface as tables. `make modules` writes this from the headers.

A procedure is its result and then its parameters, each as (name, kind, type) or with a shape."""''')
print(f"\nHANDLES = {[short(name) for name in API.handles]!r}")
print_constants()
print_structs()
print_procedures("CALLBACKS", API.callbacks)
print_procedures("FUNCTIONS", API.functions)
