!> The Fortran module of releases 0.1.0 to 0.3.0. This list is frozen: a failure breaks a host.
module released_names
  use, intrinsic :: iso_c_binding, only: c_ptr
  use, intrinsic :: iso_fortran_env, only: int8, int64, real64
  use twocol, only: twocol_describe_parameter, twocol_envelope, twocol_equation_name, twocol_face, &
    twocol_log_callback, twocol_matter, twocol_matter_callback, twocol_name_length, &
    twocol_parameter_count, twocol_parameter_info, twocol_parameter_names, twocol_progress, &
    twocol_progress_callback, twocol_response, twocol_start_kokkos, twocol_unknown_name, &
    twocol_version, twocol_warning, twocol_cell, twocol_column, twocol_finding, twocol_preset_name
  implicit none
  private

  public :: make_every_call

  ! An overriding procedure must repeat the names, types and intents of the arguments.

  type, extends(twocol_matter_callback) :: host_law
    integer :: calls = 0
  contains
    procedure :: evaluate
  end type host_law

  type, extends(twocol_progress_callback) :: host_observer
    integer :: steps = 0
  contains
    procedure :: observe
  end type host_observer

  type, extends(twocol_log_callback) :: host_logger
    integer :: letters = 0
  contains
    procedure :: log
  end type host_logger

contains

  !> To be compiled and linked, not run.
  subroutine make_every_call(e, handle, any_law, any_observer, any_logger)
    type(twocol_envelope), intent(inout) :: e
    type(c_ptr), intent(out) :: handle
    class(twocol_matter_callback), intent(inout) :: any_law
    class(twocol_progress_callback), intent(inout) :: any_observer
    class(twocol_log_callback), intent(inout) :: any_logger
    integer :: i
    integer(int64) :: long
    integer(int8), allocatable :: bytes(:)
    logical :: l
    real(real64) :: r, a(1), table(1, 1), blocks(1, 1, 1, 1)
    character(twocol_name_length) :: text
    character(twocol_name_length), allocatable :: names(:)
    character(:), allocatable :: string
    type(twocol_parameter_info) :: info
    type(twocol_matter) :: cells
    type(twocol_response) :: response
    type(twocol_face) :: face
    type(twocol_progress) :: progress
    type(twocol_warning) :: warning
    type(twocol_warning), allocatable :: warnings(:)
    type(twocol_finding), allocatable :: findings(:)
    type(twocol_column) :: column
    type(twocol_cell) :: cell
    real(real64) :: place(4)
    character(twocol_name_length) :: texts(1, 1)
    type(host_law), target :: law
    type(host_observer), target :: observer
    type(host_logger), target :: logger

    handle = e%handle
    include "fortran_calls.inc"  ! from fortran_calls.txt
  end subroutine make_every_call

  subroutine evaluate(self, cells, stat)
    class(host_law), intent(inout) :: self
    type(twocol_matter), intent(inout) :: cells
    integer, intent(out) :: stat

    self%calls = self%calls + 1
    cells%opacity = 1
    stat = 0
  end subroutine evaluate

  subroutine observe(self, progress, stat)
    class(host_observer), intent(inout) :: self
    type(twocol_progress), intent(in) :: progress
    integer, intent(out) :: stat

    self%steps = progress%steps
    stat = 0
  end subroutine observe

  subroutine log(self, line)
    class(host_logger), intent(inout) :: self
    character(*), intent(in) :: line

    self%letters = len(line)
  end subroutine log

end module released_names

program fortran_names
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol, only: twocol_at_cell, twocol_at_cycle, twocol_at_face, twocol_at_mode, &
    twocol_at_mode_face, twocol_at_phase, twocol_at_phase_face, twocol_at_sample, &
    twocol_at_scalar, twocol_bad_input, twocol_block_bands, twocol_block_size, twocol_boolean, &
    twocol_callback_error, twocol_file_error, twocol_integer, twocol_internal_error, &
    twocol_name_length, twocol_not_converged, twocol_ok, twocol_out_of_memory, &
    twocol_out_of_order, twocol_real, twocol_solar_luminosity, twocol_solar_mass, &
    twocol_solar_radius, twocol_no_cycle, twocol_at_multiplier
  implicit none
  real(real64), parameter :: sun(3) = [1.3271244e26_real64/6.67430e-8_real64, 6.957e10_real64, &
                                       3.828e33_real64]

  if (any([twocol_ok, twocol_not_converged, twocol_bad_input, twocol_file_error, &
           twocol_out_of_order, twocol_out_of_memory, twocol_internal_error, &
           twocol_callback_error] /= [0, 1, 2, 3, 4, 5, 6, 7])) error stop "a status has changed"
  if (twocol_no_cycle /= 8) error stop "a status has changed"
  if (any([twocol_real, twocol_integer, twocol_boolean] /= [0, 1, 2])) then
    error stop "a type has changed"
  end if
  if (any([twocol_at_scalar, twocol_at_face, twocol_at_cell, twocol_at_mode, twocol_at_mode_face, &
           twocol_at_sample, twocol_at_cycle, twocol_at_phase, twocol_at_phase_face] &
          /= [0, 1, 2, 3, 4, 5, 6, 7, 8])) error stop "a location has changed"
  if (twocol_at_multiplier /= 9) error stop "a location has changed"
  if (any([twocol_block_size, twocol_block_bands, twocol_name_length] /= [13, 5, 64])) then
    error stop "a size has changed"
  end if
  if (any(abs([twocol_solar_mass, twocol_solar_radius, twocol_solar_luminosity] - sun) > 0)) then
    error stop "a solar unit has changed"
  end if
end program fortran_names
