"""Prints include/bndg/bndg.f90, translated from the headers in the folder that is named.

It knows only the forms of declaration that those headers use, and stops at any other, so the
module cannot fall behind in silence."""
import pathlib
import re
import sys
import textwrap

PREAMBLE = """\
! libbndg for Fortran 2008. Compile this file with your program, and link with -lbndg.
! `make fortran-module` writes it from the C headers, which are the reference.
!
! - Every handle and context is a type(c_ptr). Enums are integer(c_int).
! - A batch of n points is an array (n, variables), and BNDG_INDEX_* count from 1 here. Elements,
!   axes and stages count from 0, as in C.
! - Strings end in c_null_char. Where C takes NULL for all boundaries, pass c_null_char alone.
!   bndg_text converts the strings that the library returns.
! - The state of bndg_scheme_set_boundary and the labels of bndg_mesh_create_unstructured may be
!   absent, so each is c_loc of an array, or c_null_ptr.
! - INFINITY is ieee_value(0d0, ieee_positive_inf). A relaxation of huge(0d0) is a finite rate.
! - A callback is c_funloc of a bind(c) procedure with the abstract interface of its name.
module bndg
  use, intrinsic :: iso_c_binding
  implicit none
"""

PROCEDURES = """
contains

  pure integer function bndg_variables(dim)
    integer, intent(in) :: dim
    bndg_variables = 5 + 2*dim
  end function

  ! These three also place the mass, the momentum and the energy of a conserved state.
  pure integer function bndg_index_density(dim, phase)
    integer, intent(in) :: dim, phase
    bndg_index_density = 2 + (phase - 1)*(dim + 2)
  end function

  pure integer function bndg_index_velocity(dim, phase, axis)
    integer, intent(in) :: dim, phase, axis
    bndg_index_velocity = bndg_index_density(dim, phase) + 1 + axis
  end function

  pure integer function bndg_index_pressure(dim, phase)
    integer, intent(in) :: dim, phase
    bndg_index_pressure = bndg_index_density(dim, phase) + 1 + dim
  end function

  function bndg_text(string) result(text)
    type(c_ptr), intent(in) :: string
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    text = ''
    if (.not. c_associated(string)) return
    call c_f_pointer(string, letters, [huge(0)])
    do while (letters(len(text) + 1) /= c_null_char)
      text = text//letters(len(text) + 1)
    end do
  end function

end module"""

NUMBERS = {"int": "integer(c_int)", "size_t": "integer(c_size_t)", "double": "real(c_double)"}

# What a C declaration does not tell: pointers to one value, and arrays that are often NULL.
SINGLE = {"dt", "value", "lowest", "highest", "l1", "l2", "maximum", "worst", "label", "faces",
          "size"}
NULLABLE = {("bndg_scheme_set_boundary", "primitive"), ("bndg_mesh_create_unstructured", "labels")}

# Macros that are not plain numbers, or that count from 1 here.
MACROS = {"BNDG_MAX_VARIABLES": "5 + 2*BNDG_MAX_DIM", "BNDG_INDEX_ALPHA1": "1"}
MACROS_AS_PROCEDURES = {"BNDG_VARIABLES"} | {
    f"BNDG_INDEX_{name}" for name in "DENSITY VELOCITY PRESSURE MASS MOMENTUM ENERGY".split()}


def read_headers(folder):
    paths = sorted(path for path in pathlib.Path(folder).glob("*.h") if path.name != "mpi.h")
    return re.sub(r"/\*.*?\*/", "", "".join(path.read_text() for path in paths), flags=re.S)


TEXT = read_headers(sys.argv[1])
ENUMS = dict(re.findall(r"typedef enum (\w+) \{(.*?)\}", TEXT, re.S))
STRUCTS = dict(re.findall(r"typedef struct (\w+) \{(.*?)\}", TEXT, re.S))
HANDLES = re.findall(r"typedef struct (\w+) \w+;", TEXT)
CALLBACKS = re.findall(r"typedef (\w+) \(\*(\w+)\)\((.*?)\);", TEXT, re.S)
FUNCTIONS = re.findall(r"^BNDG_API ([\w *]+?)(\w+)\((.*?)\);", TEXT, re.S | re.M)


def statement(indent, text):
    lines = textwrap.wrap(text, 98, initial_indent=" " * indent, subsequent_indent=" " * (indent + 4))
    print(" &\n".join(lines))


def value_type(c_type):
    if "*" in c_type:
        return "type(c_ptr)"
    if c_type.endswith("_fn"):
        return "type(c_funptr)"
    return NUMBERS["int" if c_type in ENUMS else c_type]


def split(declaration):
    c_type, name = re.fullmatch(r"\s*(.*?)\s*(\w+)\s*", declaration, re.S).groups()
    return c_type, name


def dummy(procedure, c_type, name):
    """The type and attributes of an argument, and its name and shape."""
    base, stars = re.sub(r"const|\W", "", c_type), c_type.count("*")
    if stars == 2 and base in HANDLES:
        return "type(c_ptr), intent(out)", name
    if stars == 0 or base in HANDLES or base == "void" or (procedure, name) in NULLABLE:
        return f"{value_type(c_type)}, value", name
    intent = "intent(in)" if "const" in c_type else "intent(inout)"
    if base in STRUCTS:
        return f"type({base}), {intent}", name
    kind = "character(kind=c_char)" if base == "char" else NUMBERS[base]
    return f"{kind}, {intent}", name if name in SINGLE else f"{name}(*)"


def print_procedure(result, name, parameters):
    arguments = [] if parameters == "void" else [split(each) for each in parameters.split(",")]
    kind = "subroutine" if result.strip() == "void" else "function"
    prefix = "" if kind == "subroutine" else value_type(result.strip()) + " "
    statement(4, f"{prefix}{kind} {name}({', '.join(each for _, each in arguments)}) bind(c)")
    print("      import")
    groups = {}
    for c_type, argument in arguments:
        attributes, entity = dummy(name, c_type, argument)
        groups.setdefault(attributes, []).append(entity)
    for attributes, entities in groups.items():
        statement(6, f"{attributes} :: {', '.join(entities)}")
    print(f"    end {kind}")


def print_constants():
    for name, value in re.findall(r"^#define (BNDG_\w+)(.*)", TEXT, re.M):
        if name.endswith("_H") or name in {"BNDG_API", *MACROS, *MACROS_AS_PROCEDURES}:
            continue
        kind, suffix = ("c_int", "") if int(value) < 2**31 else ("c_int64_t", "_c_int64_t")
        print(f"  integer({kind}), parameter :: {name} = {int(value)}{suffix}")
    for name, value in MACROS.items():
        print(f"  integer(c_int), parameter :: {name} = {value}")
    for name, body in ENUMS.items():
        print(f"\n  ! {name}")
        statement(2, "integer(c_int), parameter :: " + " ".join(body.replace(" = ", "=").split()))


def print_structs():
    for name, body in STRUCTS.items():
        print(f"\n  type, bind(c) :: {name}")
        for c_type, member in map(split, body.strip().rstrip(";").split(";")):
            print(f"    {value_type(c_type)} :: {member}")
        print("  end type")


def print_interfaces(opening, procedures):
    print(f"\n  {opening}")
    for procedure in procedures:
        print_procedure(*procedure)
    print("  end interface")


assert len(FUNCTIONS) == len(re.findall(r"^BNDG_API", TEXT, re.M)), "a function was not understood"
print(PREAMBLE)
print_constants()
print_structs()
print_interfaces("abstract interface", CALLBACKS)
print_interfaces("interface", FUNCTIONS)
print(PROCEDURES)
