!> The outer boundary condition during one step of the host, with none of MESA's types.
!>
!> It is twocol's linear response, so the host's iterations cost no envelope. What the response got
!> wrong by the end of a step is kept as an offset, which fades during the next. The condition is
!> thus continuous in time, and a shorter step always changes it less.
module twocol_mesa_boundary
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_response
  implicit none
  private

  public :: base_point, boundary, linearise, set_mass_slope

  integer, parameter, public :: ln_p = 1, ln_t = 2
  integer, parameter, public :: by_radius = 1, by_luminosity = 2, by_mass_above = 3, by_mass = 4

  real(dp), parameter :: largest_fade = 0.03_dp  ! of ln P or ln T in one step

  !> In cgs. `mass` is that of the whole star.
  type :: base_point
    real(dp) :: radius = 1, luminosity = 1, mass_above = 1, mass = 1
  end type base_point

  type :: boundary
    type(base_point) :: about
    real(dp) :: value(2) = 0       !< twocol's ln P and ln T there
    real(dp) :: slope(2, 4) = 0    !< by the logarithms of a base_point
    real(dp) :: offset(2) = 0      !< the host's ln P and ln T, less twocol's
    real(dp) :: radius_ratio = 1   !< of the photosphere to the base
  contains
    procedure :: at, faded_offset
  end type boundary

contains

  pure type(boundary) function linearise(about, response) result(self)
    type(base_point), intent(in) :: about
    type(twocol_response), intent(in) :: response

    self%about = about
    self%value = log([response%pressure, response%temperature])
    self%radius_ratio = response%photosphere_radius/about%radius
    self%slope(:, by_radius) = [response%dlnp_dlnr, response%dlnt_dlnr]
    self%slope(:, by_luminosity) = [response%dlnp_dlnl, response%dlnt_dlnl]
    self%slope(:, by_mass_above) = -[response%dlnp_dlnm, response%dlnt_dlnm]* &
                                   about%mass_above/(about%mass - about%mass_above)
    call set_mass_slope(self)
  end function linearise

  !> From the other three: a thin envelope knows only M, L and its own mass, each over r^2.
  pure subroutine set_mass_slope(self)
    type(boundary), intent(inout) :: self

    self%slope(:, by_mass) = -self%slope(:, by_radius)/2 - self%slope(:, by_luminosity) - &
                             self%slope(:, by_mass_above)
  end subroutine set_mass_slope

  !> twocol's ln P and ln T at another base, to first order.
  pure function at(self, base)
    class(boundary), intent(in) :: self
    type(base_point), intent(in) :: base
    real(dp) :: at(2), change(4)

    change = log([base%radius/self%about%radius, base%luminosity/self%about%luminosity, &
                  base%mass_above/self%about%mass_above, base%mass/self%about%mass])
    at = self%value + matmul(self%slope, change)
  end function at

  !> The offset at the end of a step. `pace` runs from 0, for an instant, to 1.
  pure function faded_offset(self, pace)
    class(boundary), intent(in) :: self
    real(dp), intent(in) :: pace
    real(dp) :: faded_offset(2)

    faded_offset = self%offset*(1 - pace*largest_fade/max(largest_fade, maxval(abs(self%offset))))
  end function faded_offset

end module twocol_mesa_boundary
