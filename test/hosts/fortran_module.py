"""Prints include/bndg/bndg.f90, translated from the headers in the folder that is named."""
import sys
import textwrap

from headers import SINGLE, Headers

PREAMBLE = """\
! libbndg for Fortran 2008. Compile this file with your program, and link with -lbndg.
! `make modules` writes it from the C headers, which are the reference.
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
"""

NUMBERS = {"double": "real(c_double)", "float": "real(c_float)", "char": "character(kind=c_char)",
           "unsigned": "integer(c_int)", "unsigned int": "integer(c_int)",
           "unsigned char": "integer(c_signed_char)"}

# What a C declaration does not tell: the arrays that are often NULL.
NULLABLE = {("bndg_scheme_set_boundary", "primitive"), ("bndg_mesh_create_unstructured", "labels")}

# The macros that PROCEDURES stands in for.
WRITTEN_OUT = {"BNDG_VARIABLES"} | {
    f"BNDG_INDEX_{name}" for name in "DENSITY VELOCITY PRESSURE".split()}

API = Headers(sys.argv[1])
CALLBACKS = {callback.name for callback in API.callbacks}


def statement(indent, text):
    lines = textwrap.wrap(text, 98, initial_indent=" " * indent, subsequent_indent=" " * (indent + 4))
    print(" &\n".join(lines))


def number_type(base):
    """Fortran has no unsigned integers, so those of the same size stand in."""
    kind = "int" if base in API.enums else base.replace("uint", "int").replace(" ", "_")
    return NUMBERS.get(base, f"integer(c_{kind})")


def value_type(declared):
    if declared.stars:
        return "type(c_ptr)"
    if declared.base in CALLBACKS:
        return "type(c_funptr)"
    return f"type({declared.base})" if declared.base in API.structs else number_type(declared.base)


def dummy(procedure, declared):
    """The type and attributes of an argument, and its name and shape."""
    base, stars, const, name, _ = declared
    if stars == 2 and base in API.handles and not const:
        return "type(c_ptr), intent(out)", name
    opaque = stars == 1 and (base in API.handles or base == "void")
    if stars == 0 or opaque or (procedure, name) in NULLABLE:
        return f"{value_type(declared)}, value", name
    kind = value_type(declared._replace(stars=stars - 1))
    single = name in SINGLE or (stars == 1 and base in API.structs)
    return f"{kind}, intent({'in' if const else 'inout'})", name if single else f"{name}(*)"


def print_procedure(result, name, parameters):
    kind = "subroutine" if result.base == "void" and not result.stars else "function"
    prefix = "" if kind == "subroutine" else value_type(result) + " "
    statement(4, f"{prefix}{kind} {name}({', '.join(each.name for each in parameters)}) bind(c)")
    print("      import")
    groups = {}
    for declared in parameters:
        attributes, entity = dummy(name, declared)
        groups.setdefault(attributes, []).append(entity)
    for attributes, entities in groups.items():
        statement(6, f"{attributes} :: {', '.join(entities)}")
    print(f"    end {kind}")


def offset(macro):
    """Places in a state count from 1 here."""
    return int(macro.name.startswith("BNDG_INDEX_"))


def print_constant(macro):
    value = API.value(macro.body)
    if isinstance(value, str):
        print(f'  character(*), parameter :: {macro.name} = "{value}"//c_null_char')
    elif isinstance(value, float):
        print(f"  real(c_double), parameter :: {macro.name} = {value!r}_c_double")
    else:
        kind, suffix = ("c_int", "") if value < 2**31 else ("c_int64_t", "_c_int64_t")
        print(f"  integer({kind}), parameter :: {macro.name} = {value + offset(macro)}{suffix}")


def print_constants():
    for macro in API.macros.values():
        if macro.parameters is None and not API.alias_of(macro):
            print_constant(macro)
    for name, values in API.enums.items():
        print(f"\n  ! {name}".rstrip())
        listed = ", ".join(f"{member}={value}" for member, value in values.items())
        statement(2, f"integer(c_int), parameter :: {listed}")


def print_structs():
    for name, members in API.structs.items():
        print(f"\n  type, bind(c) :: {name}")
        for member in members:
            shape = f"({API.value(member.length)})" if member.length else ""
            print(f"    {value_type(member)} :: {member.name}{shape}")
        print("  end type")


def print_interfaces(opening, procedures):
    print(f"\n  {opening}")
    for procedure in procedures:
        print_procedure(*procedure)
    print("  end interface")


def print_macros():
    for macro in API.macros.values():
        if macro.parameters and macro.name not in WRITTEN_OUT:
            name, parameters = macro.name.lower(), ", ".join(macro.parameters)
            print(f"  pure integer function {name}({parameters})")
            print(f"    integer, intent(in) :: {parameters}")
            statement(4, f"{name} = {API.expand(macro.body)}{' + 1' * offset(macro)}")
            print("  end function\n")


print(PREAMBLE)
print_constants()
print_structs()
print_interfaces("abstract interface", API.callbacks)
print_interfaces("interface", API.functions)
print(PROCEDURES)
print_macros()
print("end module")
