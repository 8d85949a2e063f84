!> Lends twocol an opacity that is computed one point at a time, in decimal logarithms.
module twocol_yrec_opacity
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_matter, twocol_matter_callback
  implicit none
  private

  public :: opacity_routine, lent_opacity

  abstract interface
    !> The Rosseland mean in cm^2/g, from g/cm^3, K and the mass fractions of hydrogen and metals.
    subroutine opacity_routine(log_density, log_temperature, x, z, log_opacity)
      import :: dp
      implicit none
      real(dp), intent(in) :: log_density, log_temperature, x, z
      real(dp), intent(out) :: log_opacity
    end subroutine opacity_routine
  end interface

  type, extends(twocol_matter_callback) :: lent_opacity
    procedure(opacity_routine), pointer, nopass :: routine => null()
  contains
    procedure :: evaluate
  end type lent_opacity

  ! The range of log T in the Ferguson and OPAL tables. YREC stops the program above it.
  real(dp), parameter :: coolest = 2.7_dp, hottest = 8.7_dp

contains

  !> Newton's method needs the derivatives of the values. YREC's own leave out the blend between
  !> its two sets of tables, which lies in the hydrogen front, so differences take their place.
  subroutine evaluate(self, cells, stat)
    class(lent_opacity), intent(inout) :: self
    type(twocol_matter), intent(inout) :: cells
    integer, intent(out) :: stat
    real(dp), parameter :: nudge = 1.0e-7_dp
    real(dp) :: log_rho, log_t, here, denser, hotter
    integer :: k

    stat = 1
    do k = 1, size(cells%density)
      log_rho = log10(cells%density(k))
      log_t = log10(cells%temperature(k))
      if (log_t < coolest .or. log_t + nudge > hottest) return
      call self%routine(log_rho, log_t, cells%x(k), cells%z(k), here)
      call self%routine(log_rho + nudge, log_t, cells%x(k), cells%z(k), denser)
      call self%routine(log_rho, log_t + nudge, cells%x(k), cells%z(k), hotter)
      cells%opacity(k) = 10**here
      cells%dlnkappa_dlnrho(k) = (denser - here)/nudge
      cells%dlnkappa_dlnt(k) = (hotter - here)/nudge
    end do
    stat = 0
  end subroutine evaluate

end module twocol_yrec_opacity
