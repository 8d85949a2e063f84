!> Linear modes and nonlinear pulsation. The base is rigid.
module twocol_pulsation
  use, intrinsic :: iso_c_binding, only: c_null_char, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_interface, only: twocol_find_cycle, twocol_find_modes, twocol_kick, &
    twocol_pulsate, twocol_set_band_table
  use twocol_c_structs, only: to_c
  use twocol_handle, only: report
  use twocol_equations, only: with_equations
  implicit none
  private

  public :: with_pulsation

  type, abstract, extends(with_equations) :: with_pulsation
  contains
    procedure :: find_modes, kick, pulsate, find_cycle, set_band_table
  end type with_pulsation

contains

  !> The slowest radial acoustic modes of a stationary envelope, as "mode_period" and others.
  subroutine find_modes(self, count, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_find_modes(self%live(), to_c(count)), stat, errmsg)
  end subroutine find_modes

  subroutine kick(self, mode, speed, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    integer, intent(in) :: mode  !< its order, not an index: 0 is the fundamental
    real(real64), intent(in) :: speed  !< cm/s, outward at the surface
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_kick(self%live(), to_c(mode), speed), stat, errmsg)
  end subroutine kick

  !> Follows a kicked envelope for this many more linear periods.
  subroutine pulsate(self, periods, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    integer, intent(in) :: periods
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_pulsate(self%live(), to_c(periods)), stat, errmsg)
  end subroutine pulsate

  !> Solves for the limit cycle of a stationary envelope, perhaps from that of a similar star.
  subroutine find_cycle(self, mode, neighbour, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    integer, intent(in) :: mode  !< 0 is the fundamental
    class(with_pulsation), intent(in), optional :: neighbour
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: other

    other = c_null_ptr
    if (present(neighbour)) other = neighbour%live()
    call report(self, twocol_find_cycle(self%live(), to_c(mode), other), stat, errmsg)
  end subroutine find_cycle

  !> Adds the bands of a table of bolometric corrections; a blank path removes them.
  subroutine set_band_table(self, path, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_set_band_table(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine set_band_table

end module twocol_pulsation
