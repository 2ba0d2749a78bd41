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

  integer(c_int), parameter :: BNDG_VERSION_MAJOR = 1
  integer(c_int), parameter :: BNDG_VERSION_MINOR = 1
  integer(c_int), parameter :: BNDG_VERSION_PATCH = 0
  integer(c_int), parameter :: BNDG_MAX_DIM = 3
  integer(c_int), parameter :: BNDG_MAX_DEGREE = 15
  integer(c_int), parameter :: BNDG_MAX_NOTE = 4096
  integer(c_int), parameter :: BNDG_MAX_MEASURES = 64
  integer(c_int), parameter :: BNDG_VOLUME = -1
  integer(c_int64_t), parameter :: BNDG_MAX_ELEMENTS = 1099511627776_c_int64_t
  integer(c_int), parameter :: BNDG_MAX_LEVELS = 15
  integer(c_int), parameter :: BNDG_MAX_CELL_ORDER = 5
  integer(c_int), parameter :: BNDG_MAX_NAME = 255
  integer(c_int), parameter :: BNDG_MAX_VARIABLES = 11
  integer(c_int), parameter :: BNDG_INDEX_ALPHA1 = 1
  integer(c_int), parameter :: BNDG_MAX_PIXELS = 8192
  integer(c_int), parameter :: BNDG_MAX_TEXT = 255
  integer(c_int), parameter :: BNDG_MAX_PANELS = 64
  integer(c_int), parameter :: BNDG_MAX_CURVES = 1024
  integer(c_int), parameter :: BNDG_RIEMANN_WAVES = 7
  integer(c_int), parameter :: BNDG_MAX_THREADS = 1024

  ! bndg_status
  integer(c_int), parameter :: BNDG_OK=0, BNDG_STOPPED=1, BNDG_ERROR_ARGUMENT=2, &
      BNDG_ERROR_MEMORY=3, BNDG_ERROR_INADMISSIBLE=4, BNDG_ERROR_UNSUPPORTED=5, &
      BNDG_ERROR_CALLBACK=6, BNDG_ERROR_STEP=7, BNDG_ERROR_VACUUM=8, BNDG_ERROR_IO=9, &
      BNDG_ERROR_FORMAT=10, BNDG_ERROR_COMMUNICATION=11

  ! bndg_reply
  integer(c_int), parameter :: BNDG_CONTINUE=0, BNDG_RETRY=1, BNDG_STOP=2, BNDG_FAIL=-1

  ! bndg_reduction
  integer(c_int), parameter :: BNDG_REDUCE_MIN=0, BNDG_REDUCE_SUM=1

  ! bndg_quantity
  integer(c_int), parameter :: BNDG_ALPHA1=0, BNDG_RHO1=1, BNDG_U1=2, BNDG_V1=3, BNDG_W1=4, &
      BNDG_P1=5, BNDG_T1=6, BNDG_RHO2=7, BNDG_U2=8, BNDG_V2=9, BNDG_W2=10, BNDG_P2=11, BNDG_T2=12, &
      BNDG_DENSITY=13, BNDG_PRESSURE=14, BNDG_DENSITY_GRADIENT=15, BNDG_BLENDING=16, BNDG_LEVEL=17

  ! bndg_total
  integer(c_int), parameter :: BNDG_TOTAL_MASS1=0, BNDG_TOTAL_MASS2=1, BNDG_TOTAL_MOMENTUM_X=2, &
      BNDG_TOTAL_MOMENTUM_Y=3, BNDG_TOTAL_MOMENTUM_Z=4, BNDG_TOTAL_ENERGY=5, &
      BNDG_TOTAL_KINETIC_ENERGY=6, BNDG_TOTAL_ENTROPY=7, BNDG_TOTAL_SURFACE_ENERGY=8

  ! bndg_flux_kind
  integer(c_int), parameter :: BNDG_FLUX_ENTROPY_CONSERVATIVE=0, BNDG_FLUX_ENTROPY_STABLE=1, &
      BNDG_FLUX_CENTRAL=2, BNDG_FLUX_RUSANOV=3, BNDG_FLUX_HLLEM=4

  ! bndg_statistic
  integer(c_int), parameter :: BNDG_STATISTIC_INTEGRAL=0, BNDG_STATISTIC_MEAN=1, &
      BNDG_STATISTIC_MIN=2, BNDG_STATISTIC_MAX=3

  ! bndg_geometry
  integer(c_int), parameter :: BNDG_CARTESIAN=0, BNDG_AXISYMMETRIC=1, BNDG_CYLINDRICAL=2, &
      BNDG_SPHERICAL=3

  ! bndg_variables
  integer(c_int), parameter :: BNDG_PRIMITIVE=0, BNDG_CONSERVED=1, BNDG_ENTROPIC=2

  ! bndg_closure
  integer(c_int), parameter :: BNDG_CHI_ZERO=0, BNDG_CHI_HALF=1, BNDG_CHI_ONE=2

  ! bndg_relaxation
  integer(c_int), parameter :: BNDG_RELAXATION_VELOCITY=0, BNDG_RELAXATION_PRESSURE=1, &
      BNDG_RELAXATION_THERMAL=2

  ! bndg_scale
  integer(c_int), parameter :: BNDG_SCALE_LINEAR=0, BNDG_SCALE_LOG=1

  ! bndg_style
  integer(c_int), parameter :: BNDG_STYLE_LINE=0, BNDG_STYLE_DASHED=1, BNDG_STYLE_MARKERS=2

  ! bndg_preset
  integer(c_int), parameter :: BNDG_PRESET_ROBUST=0, BNDG_PRESET_PAPER=1

  ! bndg_indicator
  integer(c_int), parameter :: BNDG_INDICATOR_NONE=0, BNDG_INDICATOR_MODAL=1

  ! bndg_subcells
  integer(c_int), parameter :: BNDG_SUBCELLS_FIRST_ORDER=0, BNDG_SUBCELLS_SECOND_ORDER=1

  ! bndg_sharpening
  integer(c_int), parameter :: BNDG_SHARPENING_NONE=0, BNDG_SHARPENING_THINC=1, &
      BNDG_SHARPENING_AUTOMATIC=2

  ! bndg_positivity
  integer(c_int), parameter :: BNDG_POSITIVITY_NONE=0, BNDG_POSITIVITY_SUBCELLS=1

  ! bndg_boundary
  integer(c_int), parameter :: BNDG_BOUNDARY_NONREFLECTING=0, BNDG_BOUNDARY_WALL=1, &
      BNDG_BOUNDARY_EXTRAPOLATE=2, BNDG_BOUNDARY_STATE=3, BNDG_BOUNDARY_PRESSURE=4, &
      BNDG_BOUNDARY_INFLOW=5, BNDG_BOUNDARY_TANK=6, BNDG_BOUNDARY_MASS_FLUX=7

  ! bndg_isa
  integer(c_int), parameter :: BNDG_ISA_BASELINE=0, BNDG_ISA_AVX2=1, BNDG_ISA_AVX512=2

  ! bndg_method
  integer(c_int), parameter :: BNDG_FORWARD_EULER=0, BNDG_SSPRK33=1, BNDG_SSPRK43=2, &
      BNDG_SSPRK104=3, BNDG_AUTOMATIC=4

  ! bndg_counter
  integer(c_int), parameter :: BNDG_COUNT_STEPS=0, BNDG_COUNT_REJECTED_STEPS=1, &
      BNDG_COUNT_STAGES=2

  type, bind(c) :: bndg_communicator
    integer(c_size_t) :: size
    integer(c_int) :: rank
    integer(c_int) :: ranks
    type(c_ptr) :: context
    type(c_funptr) :: exchange
    type(c_funptr) :: wait
    type(c_funptr) :: reduce
    type(c_funptr) :: broadcast
  end type

  type, bind(c) :: bndg_eos_callbacks
    integer(c_size_t) :: size
    type(c_funptr) :: evaluate
    type(c_funptr) :: energy
    type(c_funptr) :: entropy
  end type

  abstract interface
    integer(c_int) function bndg_criterion_fn(context, field, elements, levels) bind(c)
      import
      type(c_ptr), value :: context, field
      integer(c_size_t), value :: elements
      integer(c_int), intent(inout) :: levels(*)
    end function
    integer(c_int) function bndg_moved_fn(context, elements, origins, changes) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: elements
      integer(c_size_t), intent(in) :: origins(*)
      integer(c_int), intent(in) :: changes(*)
    end function
    integer(c_int) function bndg_exchange_fn(context, n, peers, counts, send, receive) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: n
      integer(c_int), intent(in) :: peers(*)
      integer(c_size_t), intent(in) :: counts(*)
      real(c_double), intent(in) :: send(*)
      real(c_double), intent(inout) :: receive(*)
    end function
    integer(c_int) function bndg_wait_fn(context) bind(c)
      import
      type(c_ptr), value :: context
    end function
    integer(c_int) function bndg_reduce_fn(context, reduction, n, values) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: reduction
      integer(c_size_t), value :: n
      real(c_double), intent(inout) :: values(*)
    end function
    integer(c_int) function bndg_broadcast_fn(context, root, size, bytes) bind(c)
      import
      type(c_ptr), value :: context, bytes
      integer(c_int), value :: root
      integer(c_size_t), value :: size
    end function
    integer(c_int) function bndg_eos_evaluate_fn(context, n, rho, e, p, c, T) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: rho(*), e(*)
      real(c_double), intent(inout) :: p(*), c(*), T(*)
    end function
    integer(c_int) function bndg_eos_energy_fn(context, n, rho, p, e) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: rho(*), p(*)
      real(c_double), intent(inout) :: e(*)
    end function
    integer(c_int) function bndg_eos_entropy_fn(context, n, rho, e, s) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: rho(*), e(*)
      real(c_double), intent(inout) :: s(*)
    end function
    integer(c_int) function bndg_state_fn(context, dim, n, x, primitive) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: primitive(*)
    end function
    integer(c_int) function bndg_locate_fn(context, dim, n, x, regions) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int), intent(inout) :: regions(*)
    end function
    integer(c_int) function bndg_integrand_fn(context, dim, n, x, primitive, values) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*), primitive(*)
      real(c_double), intent(inout) :: values(*)
    end function
    integer(c_int) function bndg_flux_fn(context, dim, n, normal, left, right, minus, plus) &
        bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: normal(*), left(*), right(*)
      real(c_double), intent(inout) :: minus(*), plus(*)
    end function
    integer(c_int) function bndg_limiter_fn(context, dim, elements, nodes, weights, conserved) &
        bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: elements, nodes
      real(c_double), intent(in) :: weights(*)
      real(c_double), intent(inout) :: conserved(*)
    end function
    integer(c_int) function bndg_measure_fn(context, dim, n, count, boundary, x, state, face, &
        values, inside) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim, count, boundary
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*), state(*), face(*)
      real(c_double), intent(inout) :: values(*), inside(*)
    end function
    integer(c_int) function bndg_region_fn(context, n, x, inside) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      integer(c_int), intent(inout) :: inside(*)
    end function
    integer(c_int) function bndg_closure_fn(context, dim, n, primitive, u_interface, p_interface) &
        bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: primitive(*)
      real(c_double), intent(inout) :: u_interface(*), p_interface(*)
    end function
    integer(c_int) function bndg_coefficient_fn(context, dim, n, primitive, coefficient) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: primitive(*)
      real(c_double), intent(inout) :: coefficient(*)
    end function
    integer(c_int) function bndg_indicator_fn(context, dim, elements, nodes, x, primitive, &
        blending) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: elements, nodes
      real(c_double), intent(in) :: x(*), primitive(*)
      real(c_double), intent(inout) :: blending(*)
    end function
    integer(c_int) function bndg_source_fn(context, dim, n, time, x, conserved, rate) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), value :: time
      real(c_double), intent(in) :: x(*), conserved(*)
      real(c_double), intent(inout) :: rate(*)
    end function
    integer(c_int) function bndg_boundary_state_fn(context, dim, n, time, x, primitive) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), value :: time
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: primitive(*)
    end function
    integer(c_int) function bndg_wall_fn(context, dim, n, time, x, velocity, temperature) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), value :: time
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: velocity(*), temperature(*)
    end function
    integer(c_int) function bndg_boundary_fn(context, dim, n, time, x, normal, inner, outer) &
        bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), value :: time
      real(c_double), intent(in) :: x(*), normal(*), inner(*)
      real(c_double), intent(inout) :: outer(*)
    end function
    subroutine bndg_task_fn(data, index) bind(c)
      import
      type(c_ptr), value :: data
      integer(c_int), value :: index
    end subroutine
    subroutine bndg_parallel_for_fn(context, tasks, task, data) bind(c)
      import
      type(c_ptr), value :: context, data
      integer(c_int), value :: tasks
      type(c_funptr), value :: task
    end subroutine
    integer(c_int) function bndg_stage_fn(context, field, stage) bind(c)
      import
      type(c_ptr), value :: context, field
      integer(c_int), value :: stage
    end function
    integer(c_int) function bndg_step_fn(context, field, dt) bind(c)
      import
      type(c_ptr), value :: context, field
      real(c_double), value :: dt
    end function
  end interface

  interface
    integer(c_int) function bndg_adapter_create(adapter, scheme, levels) bind(c)
      import
      type(c_ptr), intent(out) :: adapter
      type(c_ptr), value :: scheme
      integer(c_int), value :: levels
    end function
    subroutine bndg_adapter_destroy(adapter) bind(c)
      import
      type(c_ptr), value :: adapter
    end subroutine
    integer(c_int) function bndg_adapter_set_limit(adapter, elements) bind(c)
      import
      type(c_ptr), value :: adapter
      integer(c_size_t), value :: elements
    end function
    integer(c_int) function bndg_adapter_set_criterion(adapter, criterion, context) bind(c)
      import
      type(c_ptr), value :: adapter, context
      type(c_funptr), value :: criterion
    end function
    integer(c_int) function bndg_adapter_set_moved_hook(adapter, hook, context) bind(c)
      import
      type(c_ptr), value :: adapter, context
      type(c_funptr), value :: hook
    end function
    integer(c_int) function bndg_adapter_set_primitive(adapter, field, state, context) bind(c)
      import
      type(c_ptr), value :: adapter, field, context
      type(c_funptr), value :: state
    end function
    integer(c_int) function bndg_adapter_adapt(adapter, field, duration) bind(c)
      import
      type(c_ptr), value :: adapter, field
      real(c_double), value :: duration
    end function
    type(c_ptr) function bndg_version() bind(c)
      import
    end function
    type(c_ptr) function bndg_status_string(status) bind(c)
      import
      integer(c_int), value :: status
    end function
    type(c_ptr) function bndg_last_error() bind(c)
      import
    end function
    integer(c_int) function bndg_basis_create_lobatto(basis, degree) bind(c)
      import
      type(c_ptr), intent(out) :: basis
      integer(c_int), value :: degree
    end function
    subroutine bndg_basis_destroy(basis) bind(c)
      import
      type(c_ptr), value :: basis
    end subroutine
    integer(c_int) function bndg_basis_degree(basis) bind(c)
      import
      type(c_ptr), value :: basis
    end function
    type(c_ptr) function bndg_basis_nodes(basis) bind(c)
      import
      type(c_ptr), value :: basis
    end function
    type(c_ptr) function bndg_basis_weights(basis) bind(c)
      import
      type(c_ptr), value :: basis
    end function
    type(c_ptr) function bndg_basis_derivative(basis) bind(c)
      import
      type(c_ptr), value :: basis
    end function
    integer(c_int) function bndg_basis_get_interpolation(basis, n, points, matrix) bind(c)
      import
      type(c_ptr), value :: basis
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: points(*)
      real(c_double), intent(inout) :: matrix(*)
    end function
    integer(c_int) function bndg_checkpoint_write(path, field, stepper, note) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*), note(*)
      type(c_ptr), value :: field, stepper
    end function
    integer(c_int) function bndg_checkpoint_read(path, field, stepper) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: field, stepper
    end function
    integer(c_int) function bndg_checkpoint_read_note(path, size, note) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      integer(c_size_t), value :: size
      character(kind=c_char), intent(inout) :: note(*)
    end function
    integer(c_int) function bndg_eos_create_stiffened(eos, gamma, p_inf, cv) bind(c)
      import
      type(c_ptr), intent(out) :: eos
      real(c_double), value :: gamma, p_inf, cv
    end function
    integer(c_int) function bndg_eos_create_noble_abel(eos, gamma, p_inf, cv, b, q) bind(c)
      import
      type(c_ptr), intent(out) :: eos
      real(c_double), value :: gamma, p_inf, cv, b, q
    end function
    integer(c_int) function bndg_eos_create_with_entropy(eos, gamma, p_inf, cv, b, q, q_prime) &
        bind(c)
      import
      type(c_ptr), intent(out) :: eos
      real(c_double), value :: gamma, p_inf, cv, b, q, q_prime
    end function
    integer(c_int) function bndg_eos_create_custom(eos, callbacks, context, p_inf, b, q) bind(c)
      import
      type(c_ptr), intent(out) :: eos
      type(bndg_eos_callbacks), intent(in) :: callbacks
      type(c_ptr), value :: context
      real(c_double), value :: p_inf, b, q
    end function
    subroutine bndg_eos_destroy(eos) bind(c)
      import
      type(c_ptr), value :: eos
    end subroutine
    integer(c_int) function bndg_eos_evaluate(eos, n, rho, e, p, c, T) bind(c)
      import
      type(c_ptr), value :: eos
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: rho(*), e(*)
      real(c_double), intent(inout) :: p(*), c(*), T(*)
    end function
    integer(c_int) function bndg_eos_energy(eos, n, rho, p, e) bind(c)
      import
      type(c_ptr), value :: eos
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: rho(*), p(*)
      real(c_double), intent(inout) :: e(*)
    end function
    integer(c_int) function bndg_eos_density(eos, n, p, T, rho) bind(c)
      import
      type(c_ptr), value :: eos
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: p(*), T(*)
      real(c_double), intent(inout) :: rho(*)
    end function
    integer(c_int) function bndg_eos_entropy(eos, n, rho, e, s) bind(c)
      import
      type(c_ptr), value :: eos
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: rho(*), e(*)
      real(c_double), intent(inout) :: s(*)
    end function
    integer(c_int) function bndg_field_create(field, scheme) bind(c)
      import
      type(c_ptr), intent(out) :: field
      type(c_ptr), value :: scheme
    end function
    subroutine bndg_field_destroy(field) bind(c)
      import
      type(c_ptr), value :: field
    end subroutine
    real(c_double) function bndg_field_time(field) bind(c)
      import
      type(c_ptr), value :: field
    end function
    integer(c_int) function bndg_field_set_time(field, time) bind(c)
      import
      type(c_ptr), value :: field
      real(c_double), value :: time
    end function
    integer(c_int) function bndg_field_set_primitive(field, state, context) bind(c)
      import
      type(c_ptr), value :: field, context
      type(c_funptr), value :: state
    end function
    integer(c_int) function bndg_field_set_regions(field, count, locate, context) bind(c)
      import
      type(c_ptr), value :: field, context
      integer(c_int), value :: count
      type(c_funptr), value :: locate
    end function
    real(c_double) function bndg_field_region_radius(field, region) bind(c)
      import
      type(c_ptr), value :: field
      integer(c_int), value :: region
    end function
    integer(c_int) function bndg_field_set_values(field, variables, values) bind(c)
      import
      type(c_ptr), value :: field
      integer(c_int), value :: variables
      real(c_double), intent(in) :: values(*)
    end function
    integer(c_int) function bndg_field_get_values(field, variables, first, count, values) bind(c)
      import
      type(c_ptr), value :: field
      integer(c_int), value :: variables
      integer(c_size_t), value :: first, count
      real(c_double), intent(inout) :: values(*)
    end function
    type(c_ptr) function bndg_quantity_name(quantity) bind(c)
      import
      integer(c_int), value :: quantity
    end function
    integer(c_int) function bndg_field_get_quantity(field, quantity, first, count, values) bind(c)
      import
      type(c_ptr), value :: field
      integer(c_int), value :: quantity
      integer(c_size_t), value :: first, count
      real(c_double), intent(inout) :: values(*)
    end function
    integer(c_int) function bndg_field_get_range(field, quantity, lowest, highest) bind(c)
      import
      type(c_ptr), value :: field
      integer(c_int), value :: quantity
      real(c_double), intent(inout) :: lowest, highest
    end function
    integer(c_int) function bndg_field_sample(field, quantity, n, x, values) bind(c)
      import
      type(c_ptr), value :: field
      integer(c_int), value :: quantity
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: values(*)
    end function
    integer(c_int) function bndg_field_get_total(field, total, value) bind(c)
      import
      type(c_ptr), value :: field
      integer(c_int), value :: total
      real(c_double), intent(inout) :: value
    end function
    integer(c_int) function bndg_field_get_norms(field, integrand, context, l1, l2, maximum) &
        bind(c)
      import
      type(c_ptr), value :: field, context
      type(c_funptr), value :: integrand
      real(c_double), intent(inout) :: l1, l2, maximum
    end function
    integer(c_int) function bndg_flux_create(flux, model, kind) bind(c)
      import
      type(c_ptr), intent(out) :: flux
      type(c_ptr), value :: model
      integer(c_int), value :: kind
    end function
    integer(c_int) function bndg_flux_create_custom(flux, model, function, context) bind(c)
      import
      type(c_ptr), intent(out) :: flux
      type(c_ptr), value :: model, context
      type(c_funptr), value :: function
    end function
    subroutine bndg_flux_destroy(flux) bind(c)
      import
      type(c_ptr), value :: flux
    end subroutine
    integer(c_int) function bndg_flux_set_dissipation(flux, epsilon_nu) bind(c)
      import
      type(c_ptr), value :: flux
      real(c_double), value :: epsilon_nu
    end function
    integer(c_int) function bndg_flux_apply(flux, dim, n, normal, left, right, minus, plus) &
        bind(c)
      import
      type(c_ptr), value :: flux
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: normal(*), left(*), right(*)
      real(c_double), intent(inout) :: minus(*), plus(*)
    end function
    integer(c_int) function bndg_mesh_read_gmsh(mesh, path, periodic) bind(c)
      import
      type(c_ptr), intent(out) :: mesh
      character(kind=c_char), intent(in) :: path(*), periodic(*)
    end function
    integer(c_int) function bndg_limiter_create_scaling(limiter, model) bind(c)
      import
      type(c_ptr), intent(out) :: limiter
      type(c_ptr), value :: model
    end function
    integer(c_int) function bndg_limiter_create_custom(limiter, model, function, context) bind(c)
      import
      type(c_ptr), intent(out) :: limiter
      type(c_ptr), value :: model, context
      type(c_funptr), value :: function
    end function
    subroutine bndg_limiter_destroy(limiter) bind(c)
      import
      type(c_ptr), value :: limiter
    end subroutine
    integer(c_int) function bndg_limiter_set_bounds(limiter, lower, upper) bind(c)
      import
      type(c_ptr), value :: limiter
      real(c_double), value :: lower, upper
    end function
    integer(c_int) function bndg_limiter_apply(limiter, dim, elements, nodes, weights, conserved) &
        bind(c)
      import
      type(c_ptr), value :: limiter
      integer(c_int), value :: dim
      integer(c_size_t), value :: elements, nodes
      real(c_double), intent(in) :: weights(*)
      real(c_double), intent(inout) :: conserved(*)
    end function
    integer(c_int) function bndg_field_measure(field, count, boundaries, statistics, measure, &
        context, results) bind(c)
      import
      type(c_ptr), value :: field, context
      integer(c_int), value :: count
      integer(c_int), intent(in) :: boundaries(*), statistics(*)
      type(c_funptr), value :: measure
      real(c_double), intent(inout) :: results(*)
    end function
    integer(c_int) function bndg_mesh_create_box(mesh, dim, lower, upper, elements) bind(c)
      import
      type(c_ptr), intent(out) :: mesh
      integer(c_int), value :: dim
      real(c_double), intent(in) :: lower(*), upper(*)
      integer(c_size_t), intent(in) :: elements(*)
    end function
    integer(c_int) function bndg_mesh_create_stretched_box(mesh, dim, edges, elements) bind(c)
      import
      type(c_ptr), intent(out) :: mesh
      integer(c_int), value :: dim
      real(c_double), intent(in) :: edges(*)
      integer(c_size_t), intent(in) :: elements(*)
    end function
    integer(c_int) function bndg_mesh_create_unstructured(mesh, dim, order, points, positions, &
        cells, cell_points, labels) bind(c)
      import
      type(c_ptr), intent(out) :: mesh
      integer(c_int), value :: dim, order
      integer(c_size_t), value :: points, cells
      real(c_double), intent(in) :: positions(*)
      integer(c_size_t), intent(in) :: cell_points(*)
      type(c_ptr), value :: labels
    end function
    subroutine bndg_mesh_destroy(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end subroutine
    integer(c_int) function bndg_mesh_name_boundary(mesh, name, number, faces, corners) bind(c)
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: number
      integer(c_size_t), value :: faces
      integer(c_size_t), intent(in) :: corners(*)
    end function
    integer(c_int) function bndg_mesh_add_thin_wall(mesh, name) bind(c)
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: name(*)
    end function
    type(c_ptr) function bndg_mesh_inner_group(mesh, index, number) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int), value :: index
      integer(c_int), intent(inout) :: number
    end function
    integer(c_int) function bndg_mesh_add_patch(mesh, name, boundary, region, context) bind(c)
      import
      type(c_ptr), value :: mesh, context
      character(kind=c_char), intent(in) :: name(*), boundary(*)
      type(c_funptr), value :: region
    end function
    integer(c_int) function bndg_mesh_set_periodic(mesh, boundary, opposite) bind(c)
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: boundary(*), opposite(*)
    end function
    integer(c_int) function bndg_mesh_set_geometry(mesh, geometry) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int), value :: geometry
    end function
    integer(c_int) function bndg_mesh_partition(mesh, communicator) bind(c)
      import
      type(c_ptr), value :: mesh
      type(bndg_communicator), intent(in) :: communicator
    end function
    integer(c_int) function bndg_mesh_dim(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function
    integer(c_size_t) function bndg_mesh_elements(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function
    integer(c_size_t) function bndg_mesh_global_elements(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function
    integer(c_int) function bndg_mesh_get_global_ids(mesh, first, count, ids) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_size_t), value :: first, count
      integer(c_size_t), intent(inout) :: ids(*)
    end function
    integer(c_int) function bndg_mesh_get_labels(mesh, first, count, labels) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_size_t), value :: first, count
      integer(c_size_t), intent(inout) :: labels(*)
    end function
    integer(c_int) function bndg_mesh_get_levels(mesh, first, count, levels) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_size_t), value :: first, count
      integer(c_int), intent(inout) :: levels(*)
    end function
    integer(c_int) function bndg_mesh_get_quality(mesh, worst, label) bind(c)
      import
      type(c_ptr), value :: mesh
      real(c_double), intent(inout) :: worst
      integer(c_size_t), intent(inout) :: label
    end function
    integer(c_int) function bndg_mesh_get_bounds(mesh, lower, upper) bind(c)
      import
      type(c_ptr), value :: mesh
      real(c_double), intent(inout) :: lower(*), upper(*)
    end function
    integer(c_int) function bndg_mesh_boundaries(mesh) bind(c)
      import
      type(c_ptr), value :: mesh
    end function
    type(c_ptr) function bndg_mesh_boundary_name(mesh, index) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int), value :: index
    end function
    integer(c_int) function bndg_mesh_boundary_number(mesh, index) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int), value :: index
    end function
    integer(c_int) function bndg_mesh_get_boundary_size(mesh, index, faces, size) bind(c)
      import
      type(c_ptr), value :: mesh
      integer(c_int), value :: index
      integer(c_size_t), intent(inout) :: faces
      real(c_double), intent(inout) :: size
    end function
    integer(c_int) function bndg_model_create(model, phase1, phase2) bind(c)
      import
      type(c_ptr), intent(out) :: model
      type(c_ptr), value :: phase1, phase2
    end function
    subroutine bndg_model_destroy(model) bind(c)
      import
      type(c_ptr), value :: model
    end subroutine
    integer(c_int) function bndg_model_set_closure(model, closure) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: closure
    end function
    integer(c_int) function bndg_model_set_custom_closure(model, closure, context) bind(c)
      import
      type(c_ptr), value :: model, context
      type(c_funptr), value :: closure
    end function
    integer(c_int) function bndg_model_set_velocity_relaxation(model, lambda) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: lambda
    end function
    integer(c_int) function bndg_model_set_pressure_relaxation(model, mu) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: mu
    end function
    integer(c_int) function bndg_model_set_thermal_relaxation(model, H) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: H
    end function
    integer(c_int) function bndg_model_set_phase_change(model, nu) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: nu
    end function
    integer(c_int) function bndg_model_set_particle_drag(model, diameter) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: diameter
    end function
    integer(c_int) function bndg_model_set_custom_relaxation(model, relaxation, coefficient, &
        context) bind(c)
      import
      type(c_ptr), value :: model, context
      integer(c_int), value :: relaxation
      type(c_funptr), value :: coefficient
    end function
    integer(c_int) function bndg_model_set_viscosity(model, phase, viscosity) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: phase
      real(c_double), value :: viscosity
    end function
    integer(c_int) function bndg_model_set_conductivity(model, phase, conductivity) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: phase
      real(c_double), value :: conductivity
    end function
    integer(c_int) function bndg_model_set_surface_tension(model, sigma) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: sigma
    end function
    integer(c_int) function bndg_model_set_gravity(model, dim, gravity) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: dim
      real(c_double), intent(in) :: gravity(*)
    end function
    integer(c_int) function bndg_model_convert(model, dim, n, from, in, to, out) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: dim, from, to
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: in(*)
      real(c_double), intent(inout) :: out(*)
    end function
    integer(c_int) function bndg_model_get_wave_speeds(model, dim, n, normal, conserved, speeds) &
        bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: normal(*), conserved(*)
      real(c_double), intent(inout) :: speeds(*)
    end function
    integer(c_int) function bndg_model_get_flux(model, dim, n, normal, conserved, flux) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: normal(*), conserved(*)
      real(c_double), intent(inout) :: flux(*)
    end function
    integer(c_int) function bndg_model_relax(model, dim, n, dt, conserved) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int), value :: dim
      integer(c_size_t), value :: n
      real(c_double), value :: dt
      real(c_double), intent(inout) :: conserved(*)
    end function
    integer(c_int) function bndg_field_write_csv(field, path) bind(c)
      import
      type(c_ptr), value :: field
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int) function bndg_field_write_vtk(field, stem) bind(c)
      import
      type(c_ptr), value :: field
      character(kind=c_char), intent(in) :: stem(*)
    end function
    integer(c_int) function bndg_field_write_frame(field, stem) bind(c)
      import
      type(c_ptr), value :: field
      character(kind=c_char), intent(in) :: stem(*)
    end function
    integer(c_int) function bndg_picture_create(picture, quantity) bind(c)
      import
      type(c_ptr), intent(out) :: picture
      integer(c_int), value :: quantity
    end function
    integer(c_int) function bndg_picture_create_schlieren(picture) bind(c)
      import
      type(c_ptr), intent(out) :: picture
    end function
    subroutine bndg_picture_destroy(picture) bind(c)
      import
      type(c_ptr), value :: picture
    end subroutine
    integer(c_int) function bndg_picture_set_title(picture, title) bind(c)
      import
      type(c_ptr), value :: picture
      character(kind=c_char), intent(in) :: title(*)
    end function
    integer(c_int) function bndg_picture_set_window(picture, lower, upper) bind(c)
      import
      type(c_ptr), value :: picture
      real(c_double), intent(in) :: lower(*), upper(*)
    end function
    integer(c_int) function bndg_picture_set_range(picture, lowest, highest) bind(c)
      import
      type(c_ptr), value :: picture
      real(c_double), value :: lowest, highest
    end function
    integer(c_int) function bndg_picture_set_size(picture, width, height) bind(c)
      import
      type(c_ptr), value :: picture
      integer(c_int), value :: width, height
    end function
    integer(c_int) function bndg_picture_set_mirror(picture, mirror) bind(c)
      import
      type(c_ptr), value :: picture
      integer(c_int), value :: mirror
    end function
    integer(c_int) function bndg_picture_set_outlines(picture, outlines) bind(c)
      import
      type(c_ptr), value :: picture
      integer(c_int), value :: outlines
    end function
    integer(c_int) function bndg_picture_write_png(picture, field, path) bind(c)
      import
      type(c_ptr), value :: picture, field
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int) function bndg_plot_create(plot, title, columns) bind(c)
      import
      type(c_ptr), intent(out) :: plot
      character(kind=c_char), intent(in) :: title(*)
      integer(c_int), value :: columns
    end function
    subroutine bndg_plot_destroy(plot) bind(c)
      import
      type(c_ptr), value :: plot
    end subroutine
    integer(c_int) function bndg_plot_add_panel(plot, x_label, x_scale, y_label, y_scale) bind(c)
      import
      type(c_ptr), value :: plot
      character(kind=c_char), intent(in) :: x_label(*), y_label(*)
      integer(c_int), value :: x_scale, y_scale
    end function
    integer(c_int) function bndg_plot_add_curve(plot, label, style, n, x, y) bind(c)
      import
      type(c_ptr), value :: plot
      character(kind=c_char), intent(in) :: label
      integer(c_int), value :: style
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*), y(*)
    end function
    integer(c_int) function bndg_plot_write_svg(plot, path) bind(c)
      import
      type(c_ptr), value :: plot
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int) function bndg_riemann_create(riemann, model, left, right) bind(c)
      import
      type(c_ptr), intent(out) :: riemann
      type(c_ptr), value :: model
      real(c_double), intent(in) :: left(*), right(*)
    end function
    subroutine bndg_riemann_destroy(riemann) bind(c)
      import
      type(c_ptr), value :: riemann
    end subroutine
    integer(c_int) function bndg_riemann_sample(riemann, n, x_over_t, primitive) bind(c)
      import
      type(c_ptr), value :: riemann
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x_over_t(*)
      real(c_double), intent(inout) :: primitive(*)
    end function
    integer(c_int) function bndg_riemann_get_waves(riemann, left_edges, right_edges) bind(c)
      import
      type(c_ptr), value :: riemann
      real(c_double), intent(inout) :: left_edges(*), right_edges(*)
    end function
    integer(c_int) function bndg_scheme_create(scheme, model, mesh, basis) bind(c)
      import
      type(c_ptr), intent(out) :: scheme
      type(c_ptr), value :: model, mesh, basis
    end function
    subroutine bndg_scheme_destroy(scheme) bind(c)
      import
      type(c_ptr), value :: scheme
    end subroutine
    type(c_ptr) function bndg_scheme_mesh(scheme) bind(c)
      import
      type(c_ptr), value :: scheme
    end function
    integer(c_size_t) function bndg_scheme_element_nodes(scheme) bind(c)
      import
      type(c_ptr), value :: scheme
    end function
    integer(c_size_t) function bndg_scheme_nodes(scheme) bind(c)
      import
      type(c_ptr), value :: scheme
    end function
    integer(c_int) function bndg_scheme_get_nodes(scheme, first, count, x, weights) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_size_t), value :: first, count
      real(c_double), intent(inout) :: x(*), weights(*)
    end function
    integer(c_int) function bndg_scheme_set_preset(scheme, preset) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: preset
    end function
    integer(c_int) function bndg_scheme_set_volume_flux(scheme, flux) bind(c)
      import
      type(c_ptr), value :: scheme, flux
    end function
    integer(c_int) function bndg_scheme_set_surface_flux(scheme, flux) bind(c)
      import
      type(c_ptr), value :: scheme, flux
    end function
    integer(c_int) function bndg_scheme_set_limiter(scheme, limiter) bind(c)
      import
      type(c_ptr), value :: scheme, limiter
    end function
    integer(c_int) function bndg_scheme_set_indicator(scheme, indicator) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: indicator
    end function
    integer(c_int) function bndg_scheme_set_custom_indicator(scheme, indicator, context) bind(c)
      import
      type(c_ptr), value :: scheme, context
      type(c_funptr), value :: indicator
    end function
    integer(c_int) function bndg_scheme_set_subcells(scheme, subcells) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: subcells
    end function
    integer(c_int) function bndg_scheme_set_sharpening(scheme, sharpening) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: sharpening
    end function
    integer(c_int) function bndg_scheme_set_positivity(scheme, positivity) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: positivity
    end function
    integer(c_int) function bndg_scheme_set_source(scheme, source, context) bind(c)
      import
      type(c_ptr), value :: scheme, context
      type(c_funptr), value :: source
    end function
    integer(c_int) function bndg_scheme_set_boundary(scheme, name, condition, primitive) bind(c)
      import
      type(c_ptr), value :: scheme, primitive
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: condition
    end function
    integer(c_int) function bndg_scheme_set_varying_boundary(scheme, name, condition, state, &
        context) bind(c)
      import
      type(c_ptr), value :: scheme, context
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: condition
      type(c_funptr), value :: state
    end function
    integer(c_int) function bndg_scheme_set_no_slip(scheme, name, wall, context) bind(c)
      import
      type(c_ptr), value :: scheme, context
      character(kind=c_char), intent(in) :: name(*)
      type(c_funptr), value :: wall
    end function
    integer(c_int) function bndg_scheme_set_custom_boundary(scheme, name, condition, context) &
        bind(c)
      import
      type(c_ptr), value :: scheme, context
      character(kind=c_char), intent(in) :: name(*)
      type(c_funptr), value :: condition
    end function
    integer(c_int) function bndg_scheme_set_isa(scheme, isa) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: isa
    end function
    integer(c_int) function bndg_scheme_isa(scheme) bind(c)
      import
      type(c_ptr), value :: scheme
    end function
    integer(c_int) function bndg_scheme_set_threads(scheme, threads) bind(c)
      import
      type(c_ptr), value :: scheme
      integer(c_int), value :: threads
    end function
    integer(c_int) function bndg_scheme_set_parallel_for(scheme, threads, parallel_for, context) &
        bind(c)
      import
      type(c_ptr), value :: scheme, context
      integer(c_int), value :: threads
      type(c_funptr), value :: parallel_for
    end function
    integer(c_int) function bndg_scheme_get_rate(scheme, field, rate) bind(c)
      import
      type(c_ptr), value :: scheme, field
      real(c_double), intent(inout) :: rate(*)
    end function
    integer(c_int) function bndg_scheme_get_time_step(scheme, field, dt) bind(c)
      import
      type(c_ptr), value :: scheme, field
      real(c_double), intent(inout) :: dt
    end function
    integer(c_int) function bndg_stepper_create(stepper, scheme, method) bind(c)
      import
      type(c_ptr), intent(out) :: stepper
      type(c_ptr), value :: scheme
      integer(c_int), value :: method
    end function
    subroutine bndg_stepper_destroy(stepper) bind(c)
      import
      type(c_ptr), value :: stepper
    end subroutine
    integer(c_int) function bndg_stepper_set_cfl(stepper, cfl) bind(c)
      import
      type(c_ptr), value :: stepper
      real(c_double), value :: cfl
    end function
    integer(c_int) function bndg_stepper_set_time_step(stepper, dt) bind(c)
      import
      type(c_ptr), value :: stepper
      real(c_double), value :: dt
    end function
    integer(c_int) function bndg_stepper_set_adapter(stepper, adapter) bind(c)
      import
      type(c_ptr), value :: stepper, adapter
    end function
    integer(c_int) function bndg_stepper_set_stage_hook(stepper, hook, context) bind(c)
      import
      type(c_ptr), value :: stepper, context
      type(c_funptr), value :: hook
    end function
    integer(c_int) function bndg_stepper_set_step_hook(stepper, hook, context) bind(c)
      import
      type(c_ptr), value :: stepper, context
      type(c_funptr), value :: hook
    end function
    integer(c_int) function bndg_stepper_advance(stepper, field, end_time) bind(c)
      import
      type(c_ptr), value :: stepper, field
      real(c_double), value :: end_time
    end function
    integer(c_int) function bndg_stepper_get_next_step(stepper, field, dt) bind(c)
      import
      type(c_ptr), value :: stepper, field
      real(c_double), intent(inout) :: dt
    end function
    integer(c_size_t) function bndg_stepper_count(stepper, counter) bind(c)
      import
      type(c_ptr), value :: stepper
      integer(c_int), value :: counter
    end function
  end interface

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

end module
