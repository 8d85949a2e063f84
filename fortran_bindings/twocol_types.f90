!> The constants, records and callbacks of the module twocol.
module twocol_types
  use, intrinsic :: iso_c_binding, only: c_double
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private

  !> The values of `stat`.
  integer, parameter, public :: twocol_ok = 0, twocol_not_converged = 1, twocol_bad_input = 2, &
                                twocol_file_error = 3, twocol_out_of_order = 4, &
                                twocol_out_of_memory = 5, twocol_internal_error = 6, &
                                twocol_callback_error = 7, twocol_no_cycle = 8

  !> The type of a parameter, and the location of a result.
  integer, parameter, public :: twocol_real = 0, twocol_integer = 1, twocol_boolean = 2
  integer, parameter, public :: twocol_text = 3, twocol_empty = 4  !< what else a finding may be
  integer, parameter, public :: twocol_at_scalar = 0, twocol_at_face = 1, twocol_at_cell = 2, &
    twocol_at_mode = 3, twocol_at_mode_face = 4, twocol_at_sample = 5, twocol_at_cycle = 6, &
    twocol_at_phase = 7, twocol_at_phase_face = 8, twocol_at_multiplier = 9

  !> The unknowns of a zone, and the zones that its equations touch.
  integer, parameter, public :: twocol_block_size = 13, twocol_block_bands = 5

  real(real64), parameter, public :: twocol_solar_mass = 1.3271244e26_real64/6.67430e-8_real64
  real(real64), parameter, public :: twocol_solar_radius = 6.957e10_real64
  real(real64), parameter, public :: twocol_solar_luminosity = 3.828e33_real64

  !> Holds the name of any parameter or result.
  integer, parameter, public :: twocol_name_length = 64

  type, public :: twocol_parameter_info
    character(:), allocatable :: name, meaning, units
    character(:), allocatable :: command_units  !< on the command line and in run files
    real(real64) :: command_in_cgs = 0          !< one of command_units, in `units`
    real(real64) :: default_value = 0, minimum = 0, maximum = 0
    logical :: excludes_ends = .false.          !< whether minimum and maximum are refused
    integer :: type = twocol_real
  end type twocol_parameter_info

  !> A batch of cells. Derivatives by ln(density) are at fixed temperature, and the reverse.
  type, public :: twocol_matter
    real(real64), allocatable :: density(:)      !< g/cm^3
    real(real64), allocatable :: temperature(:)  !< K
    real(real64), allocatable :: x(:), z(:)      !< mass fractions of hydrogen and metals

    real(real64), allocatable :: pressure(:), dlnp_dlnrho(:), dlnp_dlnt(:)  !< dyn/cm^2
    real(real64), allocatable :: energy(:), dlne_dlnrho(:), dlne_dlnt(:)    !< erg/g, positive
    real(real64), allocatable :: entropy(:)      !< erg/g/K; optional, and only reported

    !> cm^2/g: the Rosseland mean, which also serves where the Planck mean is left at 0.
    real(real64), allocatable :: opacity(:), dlnkappa_dlnrho(:), dlnkappa_dlnt(:)
    real(real64), allocatable :: planck_opacity(:), dlnplanck_dlnrho(:), dlnplanck_dlnt(:)

    !> From evaluate_matter only. The heat capacity is at fixed pressure, in erg/g/K.
    real(real64), allocatable :: heat_capacity(:), nabla_ad(:), gamma1(:), mu(:)
  end type twocol_matter

  !> What the envelope answers at its base, and its surface. After a relax the derivatives are by
  !> the base's radius, luminosity and mass; after an advance, by its luminosity and by the one of
  !> radius and velocity that was given. Others are 0.
  type, public, bind(c) :: twocol_response
    real(c_double) :: mass = 0, radius = 0, velocity = 0, luminosity = 0
    real(c_double) :: pressure = 0  !< of gas and radiation
    real(c_double) :: temperature = 0, density = 0
    real(c_double) :: dlnp_dlnr = 0, dlnp_dlnl = 0, dlnp_dlnm = 0, dlnp_dv = 0
    real(c_double) :: dlnt_dlnr = 0, dlnt_dlnl = 0, dlnt_dlnm = 0, dlnt_dv = 0
    real(c_double) :: photosphere_radius = 0, surface_luminosity = 0, teff = 0

    ! These derivatives are known after a relax only.
    real(c_double) :: dlnteff_dlnr = 0, dlnteff_dlnl = 0, dlnteff_dlnm = 0
    real(c_double) :: dlnrphot_dlnr = 0, dlnrphot_dlnl = 0, dlnrphot_dlnm = 0
    real(c_double) :: heat_content = 0  !< erg: internal, gravitational and kinetic energy
    real(c_double) :: dheat_dlnr = 0, dheat_dlnl = 0, dheat_dlnm = 0
  end type twocol_response

  !> A reason not to trust the results. docs/warnings.md lists the names, and what to do.
  type, public :: twocol_warning
    character(:), allocatable :: name, text
  end type twocol_warning

  !> One cell of what a study has found. Its name ends in the units, unless they are cgs.
  type, public :: twocol_finding
    character(:), allocatable :: name, text
    real(real64) :: value = 0  !< of a real, an integer or a boolean
    integer :: type = twocol_empty
  end type twocol_finding

  !> Of a table of stars.
  type, public :: twocol_column
    character(:), allocatable :: heading
    character(:), allocatable :: parameter  !< the one that it sets, "preset", or none
    character(:), allocatable :: label      !< its heading beside results
  end type twocol_column

  type, public :: twocol_cell
    character(:), allocatable :: text
    real(real64) :: value = 0  !< in the command's units
    logical :: has_value = .false.
    integer :: line = 0
  end type twocol_cell

  !> The convection at one face. Near the gradient `nabla`, the total luminosity rises by
  !> (dlrad_dnabla + dlconv_dnabla) for each unit of gradient.
  type, public :: twocol_face
    logical :: inside = .false.                !< false below twocol's base, where all else is 0
    real(real64) :: total_luminosity = 0, radiative_luminosity = 0
    real(real64) :: convective_luminosity = 0  !< internal energy, kinetic energy and work
    real(real64) :: kinetic_luminosity = 0     !< that part of it
    real(real64) :: turbulent_pressure = 0, velocity_up = 0, velocity_down = 0
    real(real64) :: convective_velocity = 0    !< root mean square about the mean flow
    real(real64) :: mixing_coefficient = 0     !< cm^2/s
    real(real64) :: nabla = 0                  !< dln(T)/dln(P), with hydrostatic P
    real(real64) :: dlrad_dnabla = 0, dlconv_dnabla = 0
  end type twocol_face

  type, public :: twocol_progress
    character(:), allocatable :: stage
    integer :: points, steps, newton_iterations
    real(real64) :: time, time_step       !< s
    real(real64) :: peak_convective_flux  !< in units of the base luminosity
  end type twocol_progress

  ! To make a callback, extend one of these types with your data. The envelope keeps a pointer to
  ! the object, which must have the TARGET attribute and outlive it.

  type, public, abstract :: twocol_matter_callback
  contains
    procedure(evaluate_cells), deferred :: evaluate
  end type twocol_matter_callback

  type, public, abstract :: twocol_progress_callback
  contains
    procedure(observe_progress), deferred :: observe
  end type twocol_progress_callback

  type, public, abstract :: twocol_log_callback
  contains
    procedure(log_line), deferred :: log
  end type twocol_log_callback

  abstract interface
    !> Fills the gas's arrays or the opacity's, which arrive allocated and zeroed, and sets `stat`
    !> to 0. A positive `stat` means that a cell is out of range, and twocol tries a shorter step if
    !> it can. A negative one ends the call.
    subroutine evaluate_cells(self, cells, stat)
      import :: twocol_matter, twocol_matter_callback
      implicit none
      class(twocol_matter_callback), intent(inout) :: self
      type(twocol_matter), intent(inout) :: cells
      integer, intent(out) :: stat
    end subroutine evaluate_cells

    !> A nonzero `stat` ends the computation as unconverged.
    subroutine observe_progress(self, progress, stat)
      import :: twocol_progress, twocol_progress_callback
      implicit none
      class(twocol_progress_callback), intent(inout) :: self
      type(twocol_progress), intent(in) :: progress
      integer, intent(out) :: stat
    end subroutine observe_progress

    subroutine log_line(self, line)
      import :: twocol_log_callback
      implicit none
      class(twocol_log_callback), intent(inout) :: self
      character(*), intent(in) :: line
    end subroutine log_line
  end interface

end module twocol_types
