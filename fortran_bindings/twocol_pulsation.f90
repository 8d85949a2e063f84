!> Linear modes and nonlinear pulsation. The base is rigid.
module twocol_pulsation
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int, c_null_char, c_null_ptr, c_ptr, &
    c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_interface, only: twocol_find_cycle, twocol_find_modes, twocol_kick, &
    twocol_pulsate, twocol_set_band_table
  use twocol_c_structs, only: to_c
  use twocol_handle, only: report
  use twocol_equations, only: with_equations
  implicit none
  private

  public :: with_pulsation, pointer_to

  type, abstract, extends(with_equations) :: with_pulsation
  contains
    procedure :: find_modes, kick, kick_two, pulsate, find_cycle, differentiate_cycle, &
      find_threshold, set_band_table, evaluate_band
  end type with_pulsation

  interface
    integer(c_int) function twocol_evaluate_band(envelope, band, count, teff, log_g, metals, a_v, &
                                                 corrections, outside) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: band(*)
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: teff, log_g
      real(c_double), value :: metals, a_v
      real(c_double), intent(out) :: corrections
      integer(c_size_t), intent(inout) :: outside
    end function twocol_evaluate_band

    integer(c_int) function twocol_kick_two(envelope, mode, speed, second_mode, second_speed) &
      bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: mode, second_mode
      real(c_double), value :: speed, second_speed
    end function twocol_kick_two

    integer(c_int) function twocol_differentiate_cycle(envelope, mode, neighbour, parameters) &
      bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope, neighbour
      integer(c_int), value :: mode
      character(kind=c_char), intent(in) :: parameters(*)
    end function twocol_differentiate_cycle

    integer(c_int) function twocol_find_threshold(envelope, mode) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: mode
    end function twocol_find_threshold
  end interface

contains

  !> Null for a neighbour that is absent.
  type(c_ptr) function pointer_to(neighbour)
    class(with_pulsation), intent(in), optional :: neighbour

    pointer_to = c_null_ptr
    if (present(neighbour)) pointer_to = neighbour%live()
  end function pointer_to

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

  !> The same for two modes at once. The first sets the length of a period.
  subroutine kick_two(self, mode, speed, second_mode, second_speed, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    integer, intent(in) :: mode, second_mode
    real(real64), intent(in) :: speed, second_speed
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_kick_two(self%live(), to_c(mode), speed, to_c(second_mode), &
                                      second_speed), stat, errmsg)
  end subroutine kick_two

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

    call report(self, twocol_find_cycle(self%live(), to_c(mode), pointer_to(neighbour)), stat, &
                errmsg)
  end subroutine find_cycle

  !> The same, with derivatives such as "orbit_period_by_ln_mass".
  subroutine differentiate_cycle(self, mode, parameters, neighbour, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    integer, intent(in) :: mode
    character(*), intent(in) :: parameters  !< such as "mass luminosity teff"
    class(with_pulsation), intent(in), optional :: neighbour
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_differentiate_cycle(self%live(), to_c(mode), pointer_to(neighbour), &
                                                 trim(parameters)//c_null_char), stat, errmsg)
  end subroutine differentiate_cycle

  !> Solves for the unstable cycle that a kick must exceed, in a mode that decays while small.
  subroutine find_threshold(self, mode, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    integer, intent(in) :: mode
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_find_threshold(self%live(), to_c(mode)), stat, errmsg)
  end subroutine find_threshold

  !> Adds the bands of a table, or built-in ones as in "B,V,K"; a blank path removes them.
  subroutine set_band_table(self, path, stat, errmsg)
    class(with_pulsation), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_set_band_table(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine set_band_table

  !> M_bol - M in a built-in band, seen through an extinction a_v.
  subroutine evaluate_band(self, band, teff, log_g, metals, a_v, correction, is_inside, stat, &
                           errmsg)
    class(with_pulsation), intent(inout) :: self
    character(*), intent(in) :: band
    real(c_double), intent(in) :: teff, log_g, metals, a_v
    real(c_double), intent(out) :: correction
    logical, intent(out) :: is_inside
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: outside

    outside = 1
    call report(self, twocol_evaluate_band(self%live(), trim(band)//c_null_char, 1_c_size_t, teff, &
                                           log_g, metals, a_v, correction, outside), stat, errmsg)
    is_inside = outside == 0
  end subroutine evaluate_band

end module twocol_pulsation
